"""PostgreSQL as operators really set it up."""

import os
import uuid
from contextlib import closing
from dataclasses import replace

import psycopg
import pytest
from sqlalchemy import event, make_url

from limitline.records.database import Database
from limitline.records.errors import Unavailable
from limitline.records.readiness import rehearse_writing
from limitline.records.store import open_store
from tests.api.server import free_port
from tests.records.test_commands import limitline

only_postgresql = pytest.mark.parametrize("location", ["postgresql"], indirect=True)
CREATE = ("keys", "create", "--org", "acme", "--role", "lab")


def as_admin(location, *statements):
    with psycopg.connect(location.database_url, autocommit=True) as admin:
        for statement in statements:
            admin.execute(statement)


def changed(location, **parts):
    url = make_url(location.database_url).set(**parts)
    return replace(location, database_url=url.render_as_string(hide_password=False))


def one_line(result):
    assert result.exit_code == 2
    [line] = result.output.splitlines()
    return line


@pytest.fixture
def limited(location):
    """The same place, for a user who has no rights yet."""
    user = f"bench_{uuid.uuid4().hex}"
    as_admin(
        location,
        f"CREATE ROLE {user} LOGIN PASSWORD 'x'",
        "REVOKE CREATE ON SCHEMA public FROM PUBLIC",
    )
    yield user, changed(location, username=user, password="x")
    as_admin(location, f"DROP OWNED BY {user}", f"DROP ROLE {user}")


@only_postgresql
def test_a_missing_right_is_named_and_is_not_taken_for_damage(location, limited):
    user, theirs = limited
    assert "permission denied for schema public. GRANT" in one_line(limitline(*CREATE, at=theirs))
    open_store(location).close()
    as_admin(
        location, f"GRANT SELECT ON alembic_version, ledger, evaluations, files, margins TO {user}"
    )
    assert "permission denied for table" in one_line(limitline("verify", at=theirs))
    with closing(open_store(theirs)) as store:
        with pytest.raises(Unavailable, match="permission denied for table ledger"):
            rehearse_writing(store, needing_room=False)
        as_admin(location, f"GRANT INSERT ON ledger, evaluations, files, margins TO {user}")
        rehearse_writing(store, needing_room=True)


@only_postgresql
def test_a_database_that_is_not_utf8_is_not_begun(location):
    name = f"latin_{os.getpid()}"
    as_admin(location, f"CREATE DATABASE {name} ENCODING LATIN1 LOCALE 'C' TEMPLATE template0")
    try:
        said = one_line(limitline(*CREATE, at=changed(location, database=name)))
    finally:
        as_admin(location, f"DROP DATABASE {name} WITH (FORCE)")
    assert "LATIN1. Limitline needs UTF-8" in said


@pytest.mark.parametrize("table", ["alembic_version", "files"])
def test_another_applications_tables_are_left_alone(location, table):
    with closing(Database(location.database)) as database:
        database.prepare_file()
        with database.writing() as connection:
            connection.exec_driver_sql(f"CREATE TABLE {table} (version_num text)")
            connection.exec_driver_sql(f"INSERT INTO {table} VALUES ('0001')")
    assert f"another application's table `{table}`" in one_line(limitline(*CREATE, at=location))


@only_postgresql
def test_of_several_hosts_the_one_that_answers_is_taken(location):
    urls = location.database_url.replace("@", f"@127.0.0.1:{free_port()},")
    assert limitline(*CREATE, at=replace(location, database_url=urls)).exit_code == 0
    assert "acme" in limitline("keys", "list", at=location).output


@only_postgresql
def test_the_lock_timeout_holds_when_a_pooler_changes_the_session(store):
    @event.listens_for(store.database.engine, "checkout")
    def another_session(connection, *_):
        connection.execute("RESET ALL; SET synchronous_commit = off")
        connection.commit()

    database = store.database
    for transaction in (database.reading, database.snapshot, database.writing):
        with transaction() as connection:
            assert connection.exec_driver_sql("SHOW lock_timeout").scalar() == "5s"
    with database.writing() as connection:
        assert connection.exec_driver_sql("SHOW synchronous_commit").scalar() == "on"
