"""Empty databases to test on. PostgreSQL joins in when LIMITLINE_TEST_POSTGRES_URL is set."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from sqlalchemy import make_url

from limitline.records.location import Location


@contextmanager
def new_location(kind: str, data_dir: Path) -> Iterator[Location]:
    if kind == "sqlite":
        yield Location(data_dir)
        return
    url = os.environ.get("LIMITLINE_TEST_POSTGRES_URL")
    if not url:
        pytest.skip("LIMITLINE_TEST_POSTGRES_URL is not set")
    import psycopg

    name = f"limitline_test_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield Location(data_dir, make_url(url).set(database=name).render_as_string(False))
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
