"""Void and superseded records. A signed notice says so, and the record itself never changes."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import Connection, select, text

from limitline.messages import say
from limitline.model.approvals import Standing, StandingName
from limitline.records import ledger, pins
from limitline.records.errors import Altered, Conflict
from limitline.records.evaluations import Record
from limitline.records.ledger import Entry
from limitline.records.signing import Signer
from limitline.records.store import Store
from limitline.records.tables import EVALUATIONS, LEDGER, NOT_AN_EVALUATION, VOIDS

_NOTICES = select(LEDGER, VOIDS.c.evaluation).join(VOIDS, VOIDS.c.seq == LEDGER.c.seq)
# The ledger's own word on which notices there are, so that a row of `voids` cannot go unmissed.
_IN_LEDGER = select(LEDGER.c.seq).where(text(NOT_AN_EVALUATION), LEDGER.c.kind == "void")


def void(
    connection: Connection,
    signer: Signer,
    record: Record,
    reason: str,
    key_id: str | None,
    superseded_by: str | None = None,
) -> None:
    """The connection must hold the write lock."""
    check_valid(connection, record)
    data = {
        "evaluation": {"seq": record.entry["seq"], "hash": record.entry["hash"]},
        "reason": reason,
        "superseded_by": superseded_by,
    }
    event = ledger.Event("void", record.id, data, record.entry["org"], key_id)
    (entry,) = ledger.append(connection, signer, [event])
    connection.execute(VOIDS.insert(), row_of(entry))


def void_once(store: Store, record: Record, reason: str, key_id: str | None) -> bool:
    """False if it is already void for that reason, as when a request is sent again."""
    with store.database.writing() as connection:
        notice = notice_of(connection, record.entry["seq"])
        if notice and name_of(notice) == "void" and notice["data"]["reason"] == reason:
            return False
        void(connection, store.signer, record, reason, key_id)
    return True


def check_valid(connection: Connection, record: Record) -> None:
    if notice := notice_of(connection, record.entry["seq"]):
        if successor := notice["data"]["superseded_by"]:
            raise Conflict(say("already_superseded", id=record.id, successor=successor))
        raise Conflict(say("already_void", id=record.id))


def row_of(notice: Entry) -> dict[str, Any]:
    return {"seq": notice["seq"], "evaluation": notice["data"]["evaluation"]["seq"]}


def notice_of(connection: Connection, seq: int) -> Entry | None:
    return notices_of(connection, [seq]).get(seq)


def notices_of(connection: Connection, seqs: Collection[int]) -> dict[int, Entry]:
    """The void notices of those evaluations that have one, by the evaluation's number."""
    ids = select(EVALUATIONS.c.id).where(EVALUATIONS.c.seq.in_(seqs))
    # Asked first, as a notice may be committed between the two questions.
    in_ledger = connection.scalars(_IN_LEDGER.where(LEDGER.c.subject.in_(ids))).all()
    notices = {}
    for row in connection.execute(_NOTICES.where(VOIDS.c.evaluation.in_(seqs))).all():
        notice = ledger.signed_entry(connection, row)
        if notice["kind"] != "void" or row_of(notice)["evaluation"] != row.evaluation:
            raise Altered(notice["seq"])
        notices[row.evaluation] = notice
    if unlisted := set(in_ledger) - {notice["seq"] for notice in notices.values()}:
        raise Altered(min(unlisted))
    return notices


def check_notices(connection: Connection) -> None:
    """For a query that joins `voids`: its rows are the ledger's notices, no more and no fewer."""
    agreeing = (
        _IN_LEDGER.join(VOIDS, VOIDS.c.seq == LEDGER.c.seq)
        .join(EVALUATIONS, EVALUATIONS.c.seq == VOIDS.c.evaluation)
        .where(EVALUATIONS.c.id == LEDGER.c.subject)
    )
    for listed in (_IN_LEDGER, select(VOIDS.c.seq)):
        if (seq := connection.scalar(listed.except_(agreeing).limit(1))) is not None:
            raise Altered(seq)


def name_of(notice: Entry | None) -> StandingName:
    if notice is None:
        return "valid"
    return "superseded" if notice["data"]["superseded_by"] else "void"


def standing_of(connection: Connection, record: Record) -> Standing:
    data = record.entry["data"]
    links = {
        "id": record.id,
        "supersedes": data.get("supersedes"),
        "campaign": data.get("campaign", {}).get("id"),
    }
    notice = notice_of(connection, record.entry["seq"])
    if notice is None:
        voided = voided_evidence(connection, record.entry)
        return Standing(**links, needs_amendment=bool(voided), voided_evidence=voided)
    return Standing(
        **links,
        standing=name_of(notice),
        reason=notice["data"]["reason"],
        at=notice["at"],
        by=notice["org"],
        key_id=notice["actor"],
        superseded_by=notice["data"]["superseded_by"],
    )


def voided_evidence(connection: Connection, entry: Entry) -> list[str]:
    """The ids of the steps and first samples that the record counts, and that are void now."""
    counted = _counted_by(entry)
    for pin in entry["data"].get("pins", ()):
        if pin["kind"] == "first_sample":  # It may be an issued campaign, with steps of its own.
            counted |= _counted_by(pins.entry_at(connection, pin["seq"]))
    return [counted[seq] for seq in sorted(notices_of(connection, counted))] if counted else []


def _counted_by(entry: Entry) -> dict[int, str]:
    pinned = entry["data"].get("pins", ())
    known = {pin["name"] for pin in pinned if pin["kind"] == "void"}
    return {
        pin["seq"]: pin["name"]
        for pin in pinned
        if pin["kind"] in ("step", "first_sample") and pin["name"] not in known
    }
