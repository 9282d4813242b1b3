import pytest

from limitline.records.location import Location
from tests.api.in_process import serving
from tests.approvals.lab import RULEBOOK, Lab


@pytest.fixture
def service(location):
    """A new open service, once on each database."""
    with serving(location, RULEBOOK) as started:
        yield started
        started.entries()


@pytest.fixture(scope="package")
def shared(tmp_path_factory):
    with serving(Location(tmp_path_factory.mktemp("approvals")), RULEBOOK) as started:
        yield started
        started.entries()


@pytest.fixture
def lab(shared, request):
    """An organisation of its own on the shared service."""
    return Lab(shared.http, shared.key(request.node.name[:60], "lab"))
