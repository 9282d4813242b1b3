"""The append-only chain of signed entries."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal, TypeAlias

import orjson
from sqlalchemy import Connection, Row, select, text

from limitline.records.errors import Unavailable
from limitline.records.signing import (
    CHECKPOINT_FORMAT,
    ENTRY_FORMAT,
    PublicKey,
    Signer,
    canonical,
)
from limitline.records.tables import LEDGER, NOT_AN_EVALUATION

Kind: TypeAlias = Literal["signing_key", "publication", "key_created", "key_revoked", "evaluation"]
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
    head = connection.execute(_HEAD).first()
    seq, previous, at = 0, None, stamp(datetime.now(UTC))
    if head:
        if head.key_id != signer.public.key_id and events[0].kind != "signing_key":
            raise Unavailable("the signing key was replaced; restart this worker with the new one")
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


def row_of(entry: Entry) -> dict[str, Any]:
    return {name: entry[name] for name in _COLUMNS} | {"data": canonical(entry["data"]).decode()}


def entry_of(row: Row[Any]) -> Entry:
    """From a row that begins with the ledger's columns."""
    entry: Entry = {"format": ENTRY_FORMAT, **dict(zip(_COLUMNS, row, strict=False))}
    try:
        return entry | {"data": orjson.loads(entry["data"])}
    except orjson.JSONDecodeError:
        raise Unavailable(f"entry {entry['seq']} was altered; run `limitline verify`") from None


def entries(
    connection: Connection, *, after: int, limit: int, org: str | None, kind: Kind | None
) -> list[Entry]:
    """Oldest first."""
    query = select(LEDGER).where(LEDGER.c.seq > after).order_by(LEDGER.c.seq).limit(limit)
    if org is not None:
        query = query.where(LEDGER.c.org == org)
    if kind:
        query = query.where(LEDGER.c.kind == kind)
    if kind and kind != "evaluation":
        query = query.where(text(NOT_AN_EVALUATION))
    return [entry_of(row) for row in connection.execute(query)]


def changes(connection: Connection, *kinds: Kind) -> list[Entry]:
    """Every entry of these kinds, which are the few that are not evaluations. Oldest first."""
    query = select(LEDGER).where(text(NOT_AN_EVALUATION), LEDGER.c.kind.in_(kinds))
    return [entry_of(row) for row in connection.execute(query.order_by(LEDGER.c.seq))]


def public_keys(connection: Connection) -> list[PublicKey]:
    """The keys that have signed this ledger; the last signs it now."""
    introduced = changes(connection, "signing_key")
    return [PublicKey.from_pem(entry["data"]["public_key"]) for entry in introduced]


def introduce(connection: Connection, signer: Signer, reason: str) -> None:
    """Makes this key the one that signs from here on."""
    data = {"public_key": signer.public.pem, "reason": reason}
    append(connection, signer, [Event("signing_key", signer.public.key_id, data)])


def checkpoint(connection: Connection, signer: Signer) -> dict[str, Any]:
    """A signed statement of the newest entry, for an auditor to keep elsewhere."""
    head = connection.execute(_HEAD).first()
    if head is None or not signer.public.signed(entry_of(head)):
        raise Unavailable("the newest entry was not signed with this key; run `limitline verify`")
    at = stamp(datetime.now(UTC))
    return signer.sign({"format": CHECKPOINT_FORMAT, "seq": head.seq, "head": head.hash, "at": at})
