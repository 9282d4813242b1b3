import pytest

from limitline.judging.documents import as_document


@pytest.mark.parametrize(
    ("typed", "meant"),
    [(" Submitted", "submitted"), ("ＦＵＬＬ", "full"), ("electrical", ["electrical"])],
)
def test_a_scope_is_read_as_people_type_it(typed, meant):
    document = as_document({"ruleset": "bls-tv", "equipment": {"type": "SH-D2"}, "scope": typed})
    assert document.scope == meant
