import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from limitline.records import evaluations, keys, publications, schema
from limitline.records.current import Current
from limitline.records.database import Database
from limitline.records.errors import Unavailable, Unusable
from limitline.records.store import open_store
from limitline.records.tables import METADATA
from limitline.records.verify import verify
from limitline.records.writer import Writer
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion
from tests.records import cable


def test_processes_that_start_together_make_one_store_and_one_key(location):
    def start(_):
        with closing(open_store(location)) as store:
            publications.adopt(store, cable.RULEBOOK)
            return store.signer.public.key_id, verify(store.database, store.signer.public)

    with ThreadPoolExecutor(6) as threads:
        started = list(threads.map(start, range(6)))
    assert len({key_id for key_id, _ in started}) == 1
    assert [(found.entries, found.faults) for _, found in started] == [(2, [])] * 6


def test_the_migrations_make_the_tables_that_a_new_store_gets(location):
    with closing(Database(location.database)) as database:
        database.prepare_file()
        with database.writing() as connection:
            schema.migrate(connection)
            assert schema.revision_of(connection) == schema.HEAD
            assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_a_store_from_a_later_release_is_left_alone(store, location):
    with store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(Unusable, match="later release"):
        open_store(location)


def test_commits_wait_for_the_disk(store):
    asked = {"PRAGMA journal_mode": "wal", "PRAGMA synchronous": 2}
    if not store.database.file:
        asked = {"SHOW synchronous_commit": "on"}
    with store.database.reading() as connection:
        assert {query: connection.exec_driver_sql(query).scalar() for query in asked} == asked


def test_a_machine_without_the_signing_key_is_told_to_fetch_it(store, location, tmp_path):
    with pytest.raises(Unusable, match=f"{store.signer.public.key_id}.*--signing-key"):
        open_store(replace(location, signing_key=tmp_path / "absent.pem"))
    assert not (tmp_path / "absent.pem").exists()


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_no_secret_is_in_the_database(store, location):
    secret = keys.create(store, "acme", "lab")
    store.close()
    stored = b"".join(file.read_bytes() for file in location.data_dir.glob("limitline.db*"))
    assert b"acme" in stored
    assert secret[-32:].encode() not in stored
    assert location.key_file.read_bytes().splitlines()[1] not in stored
    assert os.name == "nt" or location.key_file.stat().st_mode & 0o077 == 0


def test_a_shipped_version_that_changed_is_refused_with_a_way_out(store):
    changed = Rulebook([RuleVersion(cable.ruleset(limit=9))])
    with pytest.raises(Unusable, match=r"files were changed.*--keep-stored cable/2020\.1"):
        publications.adopt(store, changed)
    publications.adopt(store, changed, keep_stored=["cable/2020.1"])
    with closing(Current(store.database)) as current:
        assert [v.as_json() for v in current.view().rulebook] == [
            v.as_json() for v in cable.RULEBOOK
        ]


def test_a_release_that_ships_a_number_an_editor_used_names_the_editor(store):
    editor = keys.Caller("acme", "editor", "abc")
    publications.publish(store, RuleVersion(cable.ruleset("2020.2", 3)), "Ours", editor, None)
    release = cable.RULEBOOK.adding(RuleVersion(cable.ruleset("2020.2", 5)))
    with pytest.raises(
        Unusable, match=r"'acme' published that number.*--keep-stored cable/2020\.2"
    ):
        publications.adopt(store, release)


def test_a_version_that_is_no_longer_shipped_is_still_served(store):
    publications.adopt(store, Rulebook([RuleVersion(cable.ruleset("2022.1"))]))
    with closing(Current(store.database)) as current:
        assert [version.version for version in current.view().rulebook] == ["2020.1", "2022.1"]


def test_altered_rules_are_not_served(store):
    with store.database.writing() as connection:
        connection.execute(METADATA.tables["rule_versions"].update().values(content=b"{}"))
    with closing(Current(store.database)) as current, pytest.raises(Unavailable, match="altered"):
        current.view()


def test_deleting_the_keys_does_not_open_the_service(store):
    keys.create(store, "acme", "lab")
    with store.database.writing() as connection:
        connection.exec_driver_sql("DELETE FROM api_keys")
    with closing(Current(store.database)) as current:
        assert (current.view().open, current.view().callers) == (False, {})


def test_retries_within_one_commit_make_one_record(store):
    other = keys.Caller("other", "lab", "abc")
    first, retry, theirs = cable.keep(
        store, cable.draft(key="k"), cable.draft(key="k"), cable.draft(key="k", by=other)
    )
    assert retry == first
    assert theirs.id != first.id


def test_one_bad_draft_does_not_take_its_commit_down(store):
    [stored] = cable.keep(store, twice := cable.draft())
    with closing(Writer(store)) as writer, store.database.writing():
        futures = [writer.submit(d) for d in (cable.draft(), cable.draft(), twice, cable.draft())]
    assert [future.exception() is None for future in futures] == [True, True, False, True]
    with store.database.reading() as connection:
        assert evaluations.find(connection, stored.id, None) == stored
    assert (verify(store.database).entries, verify(store.database).faults) == (6, [])
