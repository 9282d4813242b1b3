import pytest


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """An open service that tests share: create no key on it, and revise no shipped rule set."""
    from tests.api.server import running

    with running(tmp_path_factory.mktemp("service")) as started:
        yield started


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request, tmp_path):
    """Where to make a new store, once on each database."""
    from tests.records.databases import new_location

    with new_location(request.param, tmp_path / "data") as made:
        yield made
