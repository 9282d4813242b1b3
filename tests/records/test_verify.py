from contextlib import contextmanager

import pytest
from sqlalchemy import select

from limitline.records import ledger
from limitline.records.errors import Unavailable
from limitline.records.signing import Signer
from limitline.records.tables import LEDGER, METADATA
from limitline.records.verify import verify
from tests.records import cable


def run(store, *statements):
    with store.database.writing() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def faults(store, checkpoint=None):
    return " ".join(verify(store.database, store.signer.public, checkpoint).faults)


def checkpoint_of(store):
    with store.database.reading() as connection:
        return ledger.checkpoint(connection, store.signer)


def remove(seq):
    tables = ("files", "margins", "evaluations", "ledger")
    return [f"DELETE FROM {table} WHERE seq = {seq}" for table in tables]


@contextmanager
def edited(store, table, row, name):
    old = row[name]
    new = "x" if old is None else old + {int: 100, str: " ", bytes: b" "}[type(old)]
    keys = {column.name: row[column.name] for column in table.primary_key}

    def put(value, where):
        with store.database.writing() as connection:
            if not store.database.file:
                connection.exec_driver_sql("SET LOCAL session_replication_role = replica")
            connection.execute(table.update().filter_by(**where).values({name: value}))

    put(new, keys)
    yield
    put(old, keys | ({name: new} if name in keys else {}))


def test_an_edit_to_any_stored_value_is_found(filled):
    cable.run_campaign(filled)
    for table in METADATA.sorted_tables:
        with filled.database.reading() as connection:
            rows = connection.execute(select(table)).mappings().all()
        assert rows, table.name
        for row in rows:
            for name in set(table.columns.keys()) - {"seal"}:
                with edited(filled, table, row, name):
                    assert faults(filled), (table.name, row["seq"], name)
    assert faults(filled) == ""


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (remove(6), "Entry 7 follows entry 5"),
        (["DELETE FROM files"], "`files` has 0 rows"),
        (["DELETE FROM api_keys"], "api_keys"),
        (["DELETE FROM rule_versions"], "`rule_versions` has 0 rows"),
        (["INSERT INTO api_keys VALUES (4, 'sha256:0')"], "No entry vouches"),
        (["UPDATE ledger SET data = '{' WHERE seq = 6"], "cannot be read"),
        (
            [
                "DELETE FROM margins WHERE seq > 5",
                "DELETE FROM evaluations WHERE seq > 5",
                *(
                    f"UPDATE ledger SET seq = {b} WHERE seq = {a}"
                    for a, b in [(6, 9), (7, 6), (9, 7)]
                ),
            ],
            "Entry 6 does not follow",
        ),
    ],
)
def test_removed_added_and_reordered_rows_are_found(filled, statements, words):
    run(filled, *statements)
    assert words in faults(filled)


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE evaluations SET verdict_json = replace(verdict_json, 'fail', 'pass')",
        "UPDATE evaluations SET document = 7",
        "UPDATE ledger SET org = x'00ff'",
        "UPDATE ledger SET org = CAST(x'ff' AS TEXT)",
        "DROP TABLE files",
    ],
)
def test_a_value_of_the_wrong_type_is_a_fault_and_not_a_crash(filled, statement):
    run(filled, statement)
    assert faults(filled)


def test_a_cut_tail_shows_only_against_a_checkpoint(filled):
    earlier = checkpoint_of(filled)
    [receipt] = cable.keep(filled, cable.draft())
    assert faults(filled, earlier) == faults(filled, receipt.entry) == ""
    run(filled, *remove(8), *remove(7))
    assert faults(filled) == ""
    assert "tail was cut" in faults(filled, earlier)
    assert "tail was cut" in faults(filled, receipt.entry)
    cable.keep(filled, cable.draft(), cable.draft())
    assert "rewritten" in faults(filled, earlier)
    assert "checkpoint was altered" in faults(filled, earlier | {"seq": 1})


def test_a_tail_signed_with_another_key_is_found(filled):
    with filled.database.writing() as connection:
        ledger.introduce(connection, Signer.generate(), "Not the operator's doing")
    assert f"not {filled.signer.public.key_id}" in faults(filled)
    with pytest.raises(Unavailable, match="signing key was replaced"):
        cable.keep(filled, cable.draft())


def test_no_checkpoint_is_signed_over_an_altered_head(filled):
    with filled.database.writing() as connection:
        connection.execute(LEDGER.update().filter_by(seq=7).values(org="other"))
    with pytest.raises(Unavailable, match="limitline verify"):
        checkpoint_of(filled)
