"""Storing what documents name: instruments, set-ups and the openings of campaigns."""

from typing import Any, Literal, TypeAlias

from sqlalchemy import Connection, Select, func, select, text

from limitline.judging.library import label_key
from limitline.judging.submission import Submission
from limitline.records import ledger, postings
from limitline.records.errors import Altered
from limitline.records.keys import Caller
from limitline.records.ledger import Entry
from limitline.records.signing import Signer
from limitline.records.tables import DEFINITION_FILES, DEFINITIONS, LEDGER, NOT_AN_EVALUATION

Kind: TypeAlias = Literal["instrument", "setup", "campaign"]

_ROW = DEFINITIONS.c
_ENTRIES = select(LEDGER).join(DEFINITIONS)


def add(
    connection: Connection,
    signer: Signer,
    by: Caller,
    kind: Kind,
    name: str,
    facts: dict[str, Any],
    submission: Submission,
) -> Entry:
    """The next revision under that name. The connection must hold the write lock."""
    before = latest(connection, by.org, kind, name)
    revision = before["data"]["revision"] + 1 if before else 1
    data = facts | {"revision": revision} | postings.digests_of(submission)
    (entry,) = ledger.append(
        connection, signer, [ledger.Event(kind, name, data, by.org, by.key_id)]
    )
    connection.execute(DEFINITIONS.insert(), row_of(entry, submission.document))
    if submission.files:
        connection.execute(DEFINITION_FILES.insert(), postings.file_rows(entry, submission))
    return entry


def row_of(entry: Entry, document: bytes) -> dict[str, Any]:
    return {
        "seq": entry["seq"],
        "kind": entry["kind"],
        "org": entry["org"],
        "name_key": label_key(entry["subject"]),
        "revision": entry["data"]["revision"],
        "document": document,
    }


def revisions(connection: Connection, org: str, kind: Kind, name: str) -> list[Entry]:
    """Oldest first."""
    newest = _newest_in_ledger(connection, org, kind, name)
    found = _select(connection, _ENTRIES.order_by(_ROW.seq), kind, org, name)
    _check_reaches(found, newest)
    for revision, entry in enumerate(found, start=1):
        if entry["data"]["revision"] != revision:
            raise Altered(entry["seq"])
    return found


def latest(
    connection: Connection, org: str | None, kind: Kind, name: str, revision: int | None = None
) -> Entry | None:
    """That revision, or else the latest. With no `org`, that of any organisation."""
    query = _ENTRIES.order_by(_ROW.seq.desc()).limit(1)
    if revision is not None:
        query = query.where(_ROW.revision == revision)
    is_revised = revision is None and kind != "campaign"
    newest = _newest_in_ledger(connection, org, kind, name) if is_revised else None
    found = _select(connection, query, kind, org, name)
    _check_reaches(found, newest)
    return found[0] if found else None


def page(
    connection: Connection, org: str | None, kind: Kind, limit: int, before: int | None = None
) -> tuple[list[Entry], str | None]:
    """The latest revision under each name, newest first; and the cursor of the next page."""
    other = DEFINITIONS.alias().c
    same_name = (other.kind == _ROW.kind, other.name_key == _ROW.name_key, other.org == _ROW.org)
    highest = select(func.max(other.revision)).where(*same_name).scalar_subquery()
    query = _ENTRIES.where(_ROW.revision == highest).order_by(_ROW.seq.desc()).limit(limit + 1)
    if before is not None:
        query = query.where(_ROW.seq < before)
    found = _select(connection, query, kind, org)
    return found[:limit], str(found[limit - 1]["seq"]) if len(found) > limit else None


def _newest_in_ledger(connection: Connection, org: str | None, kind: Kind, name: str) -> int | None:
    """The ledger's own word, so that removing a row does not bring an old calibration back."""
    query = (
        select(LEDGER.c.subject, func.max(LEDGER.c.seq))
        .where(text(NOT_AN_EVALUATION), LEDGER.c.kind == kind, LEDGER.c.org.concat("") == org)
        .group_by(LEDGER.c.subject)
    )
    key = label_key(name)
    spellings = connection.execute(query).all()
    return max((seq for subject, seq in spellings if label_key(subject) == key), default=None)


def _check_reaches(found: list[Entry], newest: int | None) -> None:
    if newest is not None and (not found or found[-1]["seq"] < newest):
        raise Altered(newest)


def _select(
    connection: Connection, query: Select[Any], kind: Kind, org: str | None, name: str | None = None
) -> list[Entry]:
    if name is not None and "\0" in name:
        return []
    columns = {"kind": kind, "org": org, "name_key": None if name is None else label_key(name)}
    wanted = {column: value for column, value in columns.items() if value is not None}
    rows = connection.execute(query.where(*(_ROW[c] == value for c, value in wanted.items())))
    entries = [ledger.signed_entry(connection, row) for row in rows.all()]
    for entry in entries:
        if entry["kind"] != kind or not wanted.items() <= row_of(entry, b"").items():
            raise Altered(entry["seq"])
    return entries
