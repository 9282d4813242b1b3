"""Checking that a store holds exactly what its ledger says, and that the ledger is whole."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from sqlalchemy import Connection, LargeBinary, Row, Table, bindparam, exc, func, select

from limitline.messages import say
from limitline.records import keys, ledger, margins
from limitline.records.database import Database, cure_for
from limitline.records.errors import Unavailable
from limitline.records.signing import PublicKey, digest_of
from limitline.records.tables import API_KEYS, EVALUATIONS, LEDGER, MARGINS, METADATA
from limitline.records.vouching import rows_vouched_by

_MOST_FAULTS = 100
_ROWS_OF = {
    table: select(table).where(table.c.seq == bindparam("seq")).order_by(*table.primary_key)
    for table in METADATA.sorted_tables
    if table is not LEDGER
}
# What reading an edited value can raise, since SQLite lets any column hold any type.
_UNREADABLE = (ValueError, TypeError, KeyError, AttributeError, Unavailable)


@dataclass
class Findings:
    entries: int = 0
    head: str | None = None
    signers: list[PublicKey] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Empty when the store is intact."""


def verify(
    database: Database,
    trusted: PublicKey | None = None,
    checkpoint: Mapping[str, Any] | None = None,
) -> Findings:
    """Reads one snapshot, so it is safe while the service runs."""
    found = Findings()
    with database.snapshot() as connection:
        try:
            for fault in islice(_faults(connection, found, trusted, checkpoint), _MOST_FAULTS):
                found.faults.append(fault)
        except exc.DBAPIError as error:
            if cure_for(error) or (not database.file and isinstance(error, exc.OperationalError)):
                raise  # A lost connection or a missing right says nothing about the store.
            found.faults.append(say("store_unreadable", cause=str(error.orig).splitlines()[0]))
    return found


def _faults(
    connection: Connection,
    found: Findings,
    trusted: PublicKey | None,
    checkpoint: Mapping[str, Any] | None,
) -> Iterator[str]:
    if connection.dialect.name == "sqlite":
        # An index that was edited apart from its table would hide records from searches.
        damage = connection.exec_driver_sql("PRAGMA integrity_check").scalars().all()
        yield from (say("database_damaged", text=line) for line in damage if line != "ok")
    vouched: Counter[Table] = Counter()
    seq = 0
    for row in ledger.rows_after(connection, None):
        found.entries += 1
        try:
            if row.seq != seq + 1:
                yield say("entries_removed", seq=row.seq, previous=seq)
            elif row.previous != found.head:
                yield say("entry_out_of_chain", seq=row.seq)
            seq, found.head = int(row.seq), row.hash
            entry = ledger.entry_of(row)
            if entry["kind"] == "signing_key":
                found.signers.append(PublicKey.from_pem(entry["data"]["public_key"]))
            signed = found.signers and found.signers[-1].signed(entry)
            if not signed or ledger.row_of(entry) != row._asdict():
                yield say("entry_not_as_signed", seq=seq)
            for altered in _altered(connection, entry, vouched):
                yield say(
                    "entry_subject_altered",
                    seq=seq,
                    kind=entry["kind"],
                    name=entry["subject"],
                    altered=altered,
                )
        except _UNREADABLE:
            yield say("entry_unreadable", seq=row.seq)
    for table in _ROWS_OF:
        held = connection.execute(select(func.count()).select_from(table)).scalar_one()
        if held > vouched[table]:
            yield say("rows_unvouched", count=held - vouched[table], name=table.name)
    if not found.signers:
        yield say("ledger_lacks_beginning")
    elif trusted and found.signers[-1].pem != trusted.pem:
        # The newest signature covers all that came before, whichever key signed that.
        yield say("ledger_of_other_key", found=found.signers[-1].key_id, expected=trusted.key_id)
    if checkpoint is not None:
        yield from _against(checkpoint, connection, found.signers)


def _altered(connection: Connection, entry: ledger.Entry, vouched: Counter[Table]) -> Iterator[str]:
    """How the rows that belong to an entry differ from what it says."""

    def rows(table: Table) -> list[Row[Any]]:
        found = list(connection.execute(_ROWS_OF[table], {"seq": entry["seq"]}))
        vouched[table] += len(found)
        return found

    for table, expected in rows_vouched_by(entry).items():
        held = rows(table)
        faults = list(_compare(table, held, expected))
        yield from faults
        if table is EVALUATIONS:
            # The margins follow from the verdict, and can be checked only against a sound one.
            held_margins = rows(MARGINS)
            if held_margins and not faults:  # Without them, a summary reads the verdict.
                row = margins.row_of(held[0].verdict_json)
                row |= {"seq": entry["seq"], "figures": digest_of(row["figures"])}
                yield from _compare(MARGINS, held_margins, [row])
    if entry["kind"] == "key_created":
        hashes = [row.secret_hash for row in rows(API_KEYS)]
        if len(hashes) != 1 or not keys.vouches_for(entry, hashes[0]):
            yield say("key_row_altered")


def _compare(table: Table, rows: list[Row[Any]], expected: list[dict[str, Any]]) -> Iterator[str]:
    """`expected` holds a digest wherever the table holds bytes."""
    if len(rows) != len(expected):
        yield say("row_count_differs", name=table.name, count=len(rows), expected=len(expected))
    for row, values in zip(rows, expected, strict=False):
        # A seal that does not fit does no harm, and is the one value that nothing vouches for.
        for name in values:
            value = row._mapping[name]
            if isinstance(table.c[name].type, LargeBinary):
                value = isinstance(value, bytes) and digest_of(value)
            if value != values[name]:
                yield say("column_altered", table=table.name, column=name)


def _against(
    checkpoint: Mapping[str, Any], connection: Connection, signers: list[PublicKey]
) -> Iterator[str]:
    """A receipt serves as well: it too is a signed statement of what stood at one place."""
    if not any(key.signed(checkpoint) for key in signers):
        yield say("checkpoint_altered")
        return
    seq, at = checkpoint["seq"], checkpoint["at"]
    held = connection.scalar(select(LEDGER.c.hash).where(LEDGER.c.seq == seq))
    if held is None:
        yield say("ledger_tail_cut", seq=seq, at=at)
    elif held != checkpoint.get("head", checkpoint["hash"]):
        yield say("ledger_rewritten", seq=seq, at=at)
