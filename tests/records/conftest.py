from contextlib import closing

import pytest

from limitline.records import keys, publications
from limitline.records.store import open_store
from tests.records import cable


@pytest.fixture
def store(location):
    with closing(open_store(location)) as opened:
        publications.adopt(opened, cable.RULEBOOK)
        yield opened


@pytest.fixture
def filled(store):
    """Seven entries: a signing key, a rule version, an access key and three evaluations."""
    keys.revoke(store, keys.create(store, "acme", "lab", "Bench 1"))
    cable.keep(store, cable.draft(key="first", file="scan"), cable.draft(4.5), cable.draft(2))
    return store
