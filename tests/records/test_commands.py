import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from typer.testing import CliRunner

from limitline.cli import app
from limitline.records import evaluations, keys
from limitline.records.store import open_store
from limitline.records.verify import verify
from tests.records import cable
from tests.records.databases import new_location


def limitline(*words, at=None):
    where = {"LIMITLINE_DATA_DIR": at and str(at.data_dir), "LIMITLINE_SIGNING_KEY": None}
    where["LIMITLINE_DATABASE_URL"] = at and at.database_url
    return CliRunner().invoke(app, [str(word) for word in words], env=where, catch_exceptions=False)


def test_a_key_is_printed_alone_then_listed_and_revoked(location):
    key = limitline(
        "keys", "create", "--org", "Ａｃｍｅ 試験所", "--role", "lab", at=location
    ).output
    assert len(key.split()) == 1
    key_id = key.split("_")[1]
    assert f"{key_id}\tAcme 試験所\tlab" in limitline("keys", "list", at=location).output
    assert limitline("keys", "revoke", key_id, at=location).exit_code == 0
    assert "revoked" in limitline("keys", "list", at=location).output
    assert limitline("keys", "revoke", "nonesuch", at=location).exit_code == 2
    assert limitline("keys", "create", "--org", " ", "--role", "lab", at=location).exit_code == 2


def test_verify_exits_by_what_it_finds(filled, location):
    assert limitline("verify", at=location).output.startswith("Intact: 7 entries")
    with filled.database.writing() as connection:
        connection.exec_driver_sql("UPDATE evaluations SET verdict = 'pass'")
    result = limitline("verify", at=location)
    assert result.exit_code == 1
    assert "`evaluations.verdict` was altered" in result.output


def test_a_mistyped_store_is_not_intact_and_is_not_made(location):
    result = limitline("verify", at=location)
    assert result.exit_code == 2
    assert "no Limitline store" in result.output
    assert not location.data_dir.exists()


@pytest.mark.parametrize(
    "url", ["mysql://me:hunter2@db/x", "hunter2", "sqlite://", "postgresql://me:hunter2@a,b/x?no=1"]
)
def test_a_bad_database_url_is_explained_without_its_password(url):
    result = limitline("verify", "--database-url", url)
    assert result.exit_code == 2
    assert "postgresql://USER" in result.output
    assert "hunter2" not in result.output


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_a_receipt_is_checked_with_the_public_key_alone(store, location, tmp_path):
    [record] = cable.keep(store, cable.draft(4.5))
    key, receipt, verdict = (tmp_path / name for name in ("key.pem", "receipt", "verdict"))
    key.write_text(limitline("keys", "public", at=location).output, encoding="utf-16")

    def check(entry, verdict_json):
        receipt.write_text(json.dumps(entry, indent=2))
        verdict.write_bytes(verdict_json)
        return limitline("verify-receipt", receipt, "--public-key", key, "--verdict", verdict)

    assert "verdict fail under cable 2020.1" in check(record.entry, record.verdict_json).output
    assert check(record.entry, record.verdict_json.replace(b"fail", b"pass")).exit_code == 1
    flattering = record.entry | {"data": record.entry["data"] | {"verdict": "pass"}}
    assert check(flattering, record.verdict_json).exit_code == 1


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_backup_taken_under_writes_restores_into_either_database(
    filled, location, tmp_path, kind
):
    file = tmp_path / "backups" / "monday.db"
    [kept] = cable.keep(filled, cable.draft(file="scan"))
    with new_location(kind, tmp_path / "restored") as target:
        with ThreadPoolExecutor(1) as thread:
            backup = thread.submit(limitline, "backup", file, at=location)
            while not backup.done():
                cable.keep(filled, cable.draft())
        assert backup.result().exit_code == 0
        assert [path.name for path in file.parent.iterdir()] == ["monday.db"]
        assert limitline("backup", file, at=location).exit_code == 2
        assert limitline("restore", file, at=target).exit_code == 0
        assert "holds records already" in limitline("restore", file, at=target).output
        filled.signer.save(target.key_file)
        with closing(open_store(target)) as restored:
            cable.keep(restored, cable.draft())
            assert verify(restored.database, filled.signer.public, kept.entry).faults == []
            with restored.database.reading() as connection:
                assert evaluations.find(connection, kept.id, None) == kept
                assert evaluations.file_of(connection, kept, 0).data == cable.SCAN


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_a_restore_names_the_keys_that_it_makes_valid(store, location, tmp_path):
    def restored(name):
        limitline("backup", tmp_path / f"{name}.db", at=location)
        return limitline("restore", tmp_path / f"{name}.db", "--data-dir", tmp_path / name).output

    assert "runs open" in restored("keyless")
    before = keys.revoke(store, keys.create(store, "acme", "lab")).holder.key_id
    since = keys.create(store, "acme", "editor", "A laptop").split("_")[1]
    said = restored("monday")
    assert "revoked after this backup" in said
    assert f"{since}\tacme\teditor\tA laptop" in said
    assert before not in said


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_an_altered_backup_is_not_restored(filled, location, tmp_path):
    file = tmp_path / "backup.db"
    limitline("backup", file, at=location)
    file.write_bytes(file.read_bytes().replace(b"[1, 4.5]", b"[1, 3.5]"))
    assert limitline("restore", file, "--data-dir", tmp_path / "new").exit_code == 1
    assert not (tmp_path / "new").exists()


def test_a_lost_signing_key_is_replaced_and_old_receipts_still_hold(filled, location):
    [old] = cable.keep(filled, cable.draft())
    location.key_file.unlink()
    assert limitline("keys", "replace-signing-key", "--reason", "Lost", at=location).exit_code == 0
    with closing(open_store(location)) as store:
        [new] = cable.keep(store, cable.draft())
        assert new.entry["key_id"] != old.entry["key_id"]
        assert verify(store.database, store.signer.public, old.entry).faults == []
