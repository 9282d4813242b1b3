import pytest

from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion
from tests.api.in_process import serving
from tests.lots import units


@pytest.fixture
def service(location):
    """A new open service with the standard of `units`, once on each database."""
    with serving(location, Rulebook([RuleVersion(units.ruleset())])) as started:
        yield started
