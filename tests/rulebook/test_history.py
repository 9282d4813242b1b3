import pytest

from limitline.model.refusal import NotFound
from limitline.rulebook.history import history
from tests.rulebook.widgets import FIRST, TITLE, revised

CORRECTED = revised(
    changes="The warranty was misread.",
    tables={"main": {"rules": {"warranty": {"limit": {"min": 3}}}}},
)
SECOND = revised(
    "2.1",
    of=CORRECTED,
    effective_from="2023-01-01",
    types={"B": None, "C": {"title": TITLE, "introduced": "2023-01-01"}},
    absent_types={"B": {"withdrawn": "2023-01-01"}},
    tables={"main": {"types": ["A", "C"]}},
)
VERSIONS = [FIRST, CORRECTED, SECOND]


def story(**only):
    return [(e.event, str(e.effective_from), e.version) for e in history(VERSIONS, **only)]


def test_each_version_is_compared_with_the_one_before():
    first, corrected, second = history(VERSIONS)
    assert (first.event, first.previous, first.changes) == ("first_held", None, [])
    assert (corrected.previous, corrected.summary) == ("1.1", "The warranty was misread.")
    assert [(c.name, c.kind, c.by) for c in corrected.changes] == [("warranty", "tightened", 1)]
    assert (second.types_added, second.types_removed, second.changes) == (["C"], ["B"], [])


def test_a_type_older_than_the_editions_held_starts_with_its_arrival():
    assert story(type_name="ａ") == [
        ("introduced", "2015-06-01", None),
        ("first_held", "2020-01-01", "1.1"),
        ("changed", "2020-01-01", "1.2"),
        ("unchanged", "2023-01-01", "2.1"),
    ]


def test_an_arrival_or_withdrawal_in_an_edition_held_is_told_once():
    assert story(type_name="C") == [("introduced", "2023-01-01", "2.1")]
    assert story(type_name="B")[2:] == [("withdrawn", "2023-01-01", "2.1")]


def test_a_type_that_no_edition_holds_has_its_two_dates():
    assert story(type_name="old") == [
        ("introduced", "2001-04-01", None),
        ("withdrawn", "2012-04-01", None),
    ]


def test_a_rules_history_leaves_out_other_rules():
    assert story(rule_id="loss")[1] == ("unchanged", "2020-01-01", "1.2")
    assert story(rule_id="warranty")[1] == ("changed", "2020-01-01", "1.2")


def test_an_unknown_type_is_refused():
    with pytest.raises(NotFound, match="Unknown widgets type"):
        history(VERSIONS, type_name="Z")
