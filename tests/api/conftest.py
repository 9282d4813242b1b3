import pytest

from limitline.records.location import Location
from tests.api.in_process import serving


@pytest.fixture
def service(location):
    """A new open service with the cable standard, once on each database."""
    with serving(location) as started:
        yield started


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """The same on SQLite, for the tests of one module that leave its keys and rules alone."""
    with serving(Location(tmp_path_factory.mktemp("shared"))) as started:
        yield started
