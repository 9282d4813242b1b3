"""Storing an evaluation, and reading it back as it was posted and answered."""

import unicodedata
import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Row, bindparam, select

from limitline.judging.submission import Pin, Submission, Upload
from limitline.messages import say
from limitline.model.refusal import NotFound, clip
from limitline.model.verdict import Verdict
from limitline.records import ledger, margins, pins, postings
from limitline.records.errors import Altered, Conflict
from limitline.records.keys import Caller
from limitline.records.seals import Summarised
from limitline.records.signing import Signer, digest_of
from limitline.records.tables import EVALUATIONS, FILES, LEDGER, MARGINS
from limitline.records.trust import as_signed

_SEARCHED = [c for c in EVALUATIONS.c if c.name not in ("seq", "verdict_json", "document")]
ENTRIES = select(LEDGER, *(c.label(f"row_{c.name}") for c in _SEARCHED)).join(EVALUATIONS)
"""Each evaluation's entry with the columns that it is searched by, as `entry_in` takes them."""
_RECORDS = ENTRIES.add_columns(EVALUATIONS.c.verdict_json)
_BY_ID = _RECORDS.where(EVALUATIONS.c.id == bindparam("id"))
_BY_KEY = _RECORDS.where(
    EVALUATIONS.c.org == bindparam("org"), EVALUATIONS.c.idempotency_key == bindparam("key")
)
_INSERT, _INSERT_MARGINS = EVALUATIONS.insert(), MARGINS.insert()


@dataclass(frozen=True)
class Draft:
    """An evaluation with the slow work done, so that the write lock is held briefly."""

    event: ledger.Event
    verdict_json: bytes
    submission: Submission
    margins: dict[str, Any]

    @property
    def size(self) -> int:
        return self.submission.size


@dataclass(frozen=True)
class Record:
    entry: ledger.Entry
    """Its receipt."""
    verdict_json: bytes

    @property
    def id(self) -> str:
        return str(self.entry["subject"])


def draft(
    submission: Submission,
    verdict: Verdict,
    by: Caller,
    idempotency_key: str | None = None,
    pinned: Sequence[Pin] = (),
) -> Draft:
    verdict.id, verdict.created_at = str(uuid.uuid4()), datetime.now(UTC)
    verdict_json = serialise(verdict)
    equipment = verdict.equipment
    data: dict[str, Any] = {
        "created_at": verdict.created_at.isoformat().replace("+00:00", "Z"),
        "verdict": verdict.verdict,
        "provisional": verdict.provisional,
        "tested_on": verdict.tested_on.isoformat(),
        "ruleset": verdict.ruleset.model_dump(),
        "equipment": {"type": equipment.type, "model": equipment.model, "serial": equipment.serial},
        "verdict_digest": digest_of(verdict_json),
        "idempotency_key": idempotency_key,
        **postings.digests_of(submission),
        **pins.references(pinned),
    }
    if equipment.lot is not None:
        data["equipment"]["lot"] = equipment.lot
    if verdict.campaign is not None:
        role = "issue" if submission.issues_campaign else "step"
        data["campaign"] = {"id": verdict.campaign, "event": role, "size": submission.size}
    if verdict.supersedes is not None:
        data |= {"supersedes": verdict.supersedes, "supersedes_reason": verdict.supersedes_reason}
    event = ledger.Event("evaluation", verdict.id, data, by.org, by.key_id)
    return Draft(event, verdict_json, submission, margins.row_of(verdict_json))


def serialise(verdict: Verdict) -> bytes:
    return verdict.model_dump_json(by_alias=True).encode()


def insert(connection: Connection, signer: Signer, drafts: Sequence[Draft]) -> list[Record]:
    """One record for each draft: a new one, or the first that was stored under its key.

    The connection must hold the write lock, which is what makes racing retries safe.
    """
    names = [(d.event.org, d.event.data["idempotency_key"] or d.event.subject) for d in drafts]
    records: dict[tuple[str | None, str], Record] = {}
    new: dict[tuple[str | None, str], Draft] = {}
    for name, item in zip(names, drafts, strict=True):
        if item.event.data["idempotency_key"] and (first := find_by_key(connection, *name)):
            records[name] = first
        else:
            new.setdefault(name, item)
    if new:
        entries = ledger.append(connection, signer, [item.event for item in new.values()])
        rows, margin_rows, files = [], [], []
        for (name, item), entry in zip(new.items(), entries, strict=True):
            records[name] = Record(entry, item.verdict_json)
            rows.append(row_of(entry, item.verdict_json, item.submission.document))
            seal = Summarised.of(entry, rows[-1] | item.margins).sealed_by(signer)
            margin_rows.append(item.margins | {"seq": entry["seq"], "seal": seal})
            files += postings.file_rows(entry, item.submission)
        connection.execute(_INSERT, rows)
        connection.execute(_INSERT_MARGINS, margin_rows)
        if files:
            connection.execute(FILES.insert(), files)
    return [records[name] for name in names]


def check_retry(first: Record, posted: dict[str, Any]) -> None:
    if not postings.same_content(first.entry["data"], posted):
        raise Conflict(say("idempotency_key_reused", id=first.id))


def row_of(entry: ledger.Entry, verdict_json: bytes, document: bytes) -> dict[str, Any]:
    data = entry["data"]
    return {
        "seq": entry["seq"],
        "id": entry["subject"],
        "org": entry["org"],
        "idempotency_key": data["idempotency_key"],
        "tested_on": data["tested_on"],
        "ruleset": data["ruleset"]["id"],
        "type": data["equipment"]["type"],
        "model_key": search_key(data["equipment"]["model"]),
        "serial_key": search_key(data["equipment"]["serial"]),
        "lot_key": search_key(data["equipment"].get("lot")),
        "verdict": data["verdict"],
        "verdict_json": verdict_json,
        "document": document,
    }


def search_key(text: str | None) -> str | None:
    """Without width or case. Stored rows hold its results, so it must never change."""
    return text and unicodedata.normalize("NFKC", text).casefold().strip()[:200]


def find(connection: Connection, evaluation_id: str, org: str | None) -> Record:
    """Another organisation's record is refused in the same words as one that does not exist."""
    row = None
    if evaluation_id.isprintable():
        row = connection.execute(_BY_ID, {"id": evaluation_id.strip().lower()}).first()
    if row is None or org not in (None, row.org):
        raise NotFound(say("no_such_evaluation", id=clip(evaluation_id)))
    return _record(connection, row)


def find_by_key(connection: Connection, org: str | None, key: str) -> Record | None:
    row = connection.execute(_BY_KEY, {"org": org, "key": key}).first()
    return None if row is None else _record(connection, row)


def document_of(connection: Connection, record: Record) -> bytes:
    return postings.document_of(connection, record.entry)


def file_of(connection: Connection, record: Record, position: int) -> Upload:
    return postings.file_of(connection, record.entry, position)


def submission_of(connection: Connection, record: Record) -> Submission:
    """What was posted, with all that it pinned."""
    posted = postings.posted_for(connection, record.entry)
    return pins.Assembler(pins.fetcher(connection)).completed(record.entry, posted)


def entry_in(connection: Connection, row: Row[Any]) -> ledger.Entry:
    """The signed entry in a row of `ENTRIES`, if the columns that found it agree with it."""
    entry = ledger.signed_entry(connection, row)
    signed = row_of(entry, b"", b"") if entry["kind"] == "evaluation" else None
    if not signed or any(getattr(row, f"row_{c.name}") != signed[c.name] for c in _SEARCHED):
        raise Altered(entry["seq"])
    return entry


def _record(connection: Connection, row: Row[Any]) -> Record:
    entry = entry_in(connection, row)
    return Record(entry, as_signed(entry, row.verdict_json, entry["data"]["verdict_digest"]))
