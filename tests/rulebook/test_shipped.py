import pytest

from limitline.judging.vetting import faults_of
from limitline.rulebook.files import shipped_rulebook


@pytest.mark.parametrize("version", list(shipped_rulebook()), ids=lambda v: f"{v.id}-{v.version}")
def test_a_shipped_version_passes_its_schema_its_checks_and_its_cases(version):
    assert faults_of(version, run_cases=True, rulebook=shipped_rulebook()) == []
