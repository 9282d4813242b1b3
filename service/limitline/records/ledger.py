"""The append-only chain of signed entries."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal, TypeAlias

import orjson
from sqlalchemy import Connection, Row, func, select, text

from limitline.messages import say
from limitline.records.errors import Altered, Unavailable
from limitline.records.signing import (
    CHECKPOINT_FORMAT,
    ENTRY_FORMAT,
    PublicKey,
    Signer,
    canonical,
    digest_of,
    signed_part,
)
from limitline.records.tables import LEDGER, NOT_AN_EVALUATION
from limitline.records.trust import Signers, Term

Kind: TypeAlias = Literal[
    "signing_key",
    "publication",
    "key_created",
    "key_revoked",
    "evaluation",
    "instrument",
    "setup",
    "campaign",
    "campaign_reopened",
    "void",
]
Entry: TypeAlias = dict[str, Any]

_COLUMNS = tuple(LEDGER.columns.keys())
_HEAD = select(LEDGER).order_by(LEDGER.c.seq.desc()).limit(1)
_INSERT = LEDGER.insert()


@dataclass(frozen=True)
class Event:
    """What an entry says, before it has a place in the chain."""

    kind: Kind
    subject: str
    data: dict[str, Any]
    org: str | None = None
    actor: str | None = None
    """The id of the key that was used; None for the command line and for an open service."""


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


def append(connection: Connection, signer: Signer, events: Sequence[Event]) -> list[Entry]:
    """Chains and signs the events. The connection must hold the write lock."""
    head = head_for(connection, None if events[0].kind == "signing_key" else signer)
    seq, previous, at = 0, None, stamp(datetime.now(UTC))
    if head:
        # A clock that steps back must not make a later entry look earlier.
        seq, previous, at = head.seq, head.hash, max(at, head.at)
    entries = []
    for event in events:
        seq += 1
        place = {"format": ENTRY_FORMAT, "seq": seq, "at": at, "previous": previous}
        entries.append(signer.sign(place | vars(event)))
        previous = entries[-1]["hash"]
    connection.execute(_INSERT, [row_of(entry) for entry in entries])
    return entries


def head_for(connection: Connection, signer: Signer | None) -> Row[Any] | None:
    """The newest entry's row. Given a signer, it must still be the one that signs the ledger."""
    head = connection.execute(_HEAD).first()
    if head and signer and head.key_id != signer.public.key_id:
        raise Unavailable(say("signing_key_replaced"))
    return head


def row_of(entry: Entry) -> dict[str, Any]:
    return {name: entry[name] for name in _COLUMNS} | {"data": canonical(entry["data"]).decode()}


def entry_of(row: Row[Any]) -> Entry:
    """From a row that begins with the ledger's columns, unchecked. See `signed_entry`."""
    entry: Entry = {"format": ENTRY_FORMAT, **dict(zip(_COLUMNS, row, strict=False))}
    try:
        return entry | {"data": orjson.loads(entry["data"])}
    except orjson.JSONDecodeError:
        raise Altered(entry["seq"]) from None


def signed_entry(connection: Connection, row: Row[Any]) -> Entry:
    """The entry in a row that begins with the ledger's columns, if it is what was signed."""
    entry = entry_of(row)
    if not signers_of(connection).signed(entry):
        raise Altered(entry["seq"])
    return entry


def signers_of(connection: Connection) -> Signers:
    """Those that `Database.trust` was given when the store was opened."""
    signers: Signers = connection.get_execution_options()["signers"]
    return signers


def find_signers(connection: Connection) -> Signers:
    """The newest signing key, and each earlier one that the key after it vouches for.

    A key signs its own introduction, so anybody could insert one. But that entry also holds the
    hash of the entry before it, which names the key that signed until then.
    """
    terms: list[Term] = []
    vouched_for = None
    for row in reversed(change_rows(connection, "signing_key")):
        try:
            entry = entry_of(row)
            key = PublicKey.from_pem(entry["data"]["public_key"])
        except (Altered, ValueError, LookupError, TypeError, AttributeError):
            continue
        if key.signed(entry) and (not terms or key.key_id == vouched_for):
            terms.insert(0, Term(key, entry["seq"]))
            vouched_for = _key_before(connection, entry)
    return Signers(terms)


def _key_before(connection: Connection, entry: Entry) -> str | None:
    row = connection.execute(select(LEDGER).where(LEDGER.c.seq == entry["seq"] - 1)).first()
    with suppress(Altered, TypeError):
        if row and digest_of(signed_part(entry_of(row))) == entry["previous"]:
            return str(row.key_id)
    return None


def check_whole(connection: Connection) -> None:
    """Refuses a ledger with a gap, as the entry that is gone may have revoked a key."""
    count, last = connection.execute(select(func.count(), func.max(LEDGER.c.seq))).one()
    if count != last:
        raise Altered


def check_since(connection: Connection, first: Entry) -> None:
    """Follows the chain from a checked entry to the signed head, so nothing between is hidden."""
    previous, last = first["hash"], None
    for last in rows_after(connection, first["seq"]):
        if last.previous != previous:
            raise Altered
        previous = digest_of(signed_part(entry_of(last)))
        if last.hash != previous:
            raise Altered(last.seq)
    if last:
        signed_entry(connection, last)


def rows_after(connection: Connection, seq: int | None) -> Iterator[Row[Any]]:
    """Oldest first and unchecked, a few at a time. None is for all."""
    query = select(LEDGER).order_by(LEDGER.c.seq).limit(1000)
    rows = connection.execute(query if seq is None else query.where(LEDGER.c.seq > seq)).all()
    while rows:
        yield from rows
        rows = connection.execute(query.where(LEDGER.c.seq > rows[-1].seq)).all()


def entries(
    connection: Connection,
    *,
    after: int | None,
    limit: int,
    org: str | None,
    kind: Kind | None,
    newest_first: bool = False,
) -> list[Entry]:
    """Those that follow entry `after` in the order asked for."""
    seq = LEDGER.c.seq
    query = select(LEDGER).order_by(seq.desc() if newest_first else seq).limit(limit)
    if after is not None:
        query = query.where(seq < after if newest_first else seq > after)
    if org is not None:
        query = query.where(LEDGER.c.org == org)
    if kind:
        query = query.where(LEDGER.c.kind == kind)
    if kind and kind != "evaluation":
        query = query.where(text(NOT_AN_EVALUATION))
    return [signed_entry(connection, row) for row in connection.execute(query)]


def changes(connection: Connection, *kinds: Kind) -> list[Entry]:
    """Every entry of these kinds, which are the few that are not evaluations. Oldest first."""
    return [signed_entry(connection, row) for row in change_rows(connection, *kinds)]


def change_rows(connection: Connection, *kinds: Kind) -> Sequence[Row[Any]]:
    """The rows of `changes`, unchecked."""
    query = select(LEDGER).where(text(NOT_AN_EVALUATION), LEDGER.c.kind.in_(kinds))
    return connection.execute(query.order_by(LEDGER.c.seq)).all()


def public_keys(connection: Connection) -> list[PublicKey]:
    """The keys that have signed this ledger; the last signs it now."""
    if terms := signers_of(connection).terms:
        return [term.key for term in terms]
    raise Altered(1)


def introduce(connection: Connection, signer: Signer, reason: str) -> None:
    """Makes this key the one that signs from here on."""
    data = {"public_key": signer.public.pem, "reason": reason}
    append(connection, signer, [Event("signing_key", signer.public.key_id, data)])


def checkpoint(connection: Connection, signer: Signer) -> dict[str, Any]:
    """A signed statement of the newest entry, for an auditor to keep elsewhere."""
    head = connection.execute(_HEAD).first()
    if head is None or not signer.public.signed(entry_of(head)):
        raise Unavailable(say("head_not_signed"))
    at = stamp(datetime.now(UTC))
    return signer.sign({"format": CHECKPOINT_FORMAT, "seq": head.seq, "head": head.hash, "at": at})
