import pytest

from limitline.judging.vetting import Vetting
from limitline.rulebook.files import shipped_rulebook


@pytest.mark.parametrize("version", list(shipped_rulebook()), ids=lambda v: f"{v.id}-{v.version}")
def test_a_shipped_version_passes_its_schema_its_checks_and_its_cases(version):
    # A superseded revision of an older edition has only the cases of its base, which are run.
    superseded = shipped_rulebook().latest_revision(version) is not version
    run_cases = not (superseded and version.ruleset.derived_from)
    vetting = Vetting(version, shipped_rulebook())

    assert vetting.faults(run_cases=run_cases) == []
    # Its whole content can then be published again, as the start of another standard.
    assert vetting.outdated == set()
