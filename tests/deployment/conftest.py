import os

import pytest


@pytest.fixture(scope="session")
def workshop(tmp_path_factory):
    """A folder outside the checkout, for the tests that install."""
    if not os.environ.get("LIMITLINE_TEST_INSTALL"):
        pytest.skip("LIMITLINE_TEST_INSTALL is not set")
    return tmp_path_factory.mktemp("installs")
