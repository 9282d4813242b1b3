"""An evaluation's links to others: its campaign, and the record that it supersedes."""

from collections.abc import Sequence

from sqlalchemy import Connection

from limitline.judging.library import label_key
from limitline.messages import say
from limitline.model.refusal import NotFound, Refusal
from limitline.model.verdict import Verdict
from limitline.records import campaign_events, evaluations, standing
from limitline.records.database import Database
from limitline.records.evaluations import Draft, Record
from limitline.records.signing import Signer


def check(database: Database, org: str, verdict: Verdict) -> None:
    """Refuses a posted document whose links could not be made. `store` has the last word."""
    if verdict.supersedes is None and verdict.supersedes_reason is not None:
        raise Refusal(say("reason_without_supersedes"), pointer="/supersedes")
    if verdict.campaign is None and verdict.supersedes is None:
        return
    with database.reading() as connection:
        if verdict.campaign is not None:
            campaign_events.check_open(connection, verdict.campaign)
        if verdict.supersedes is not None:
            _check_successor(connection, org, verdict)


def store(connection: Connection, signer: Signer, drafts: Sequence[Draft]) -> list[Record]:
    """Stores evaluations with their links, all or none. The connection must hold the write lock."""
    records = evaluations.insert(connection, signer, drafts)
    for draft, record in zip(drafts, records, strict=True):
        if record.id == draft.event.subject:  # Otherwise it is a retry.
            _link(connection, signer, record)
    return records


def _link(connection: Connection, signer: Signer, record: Record) -> None:
    entry, data = record.entry, record.entry["data"]
    if "campaign" in data:
        campaign_events.add(connection, entry)
    for pin in data.get("pins", ()):
        if pin["kind"] == "first_sample" and standing.notice_of(connection, pin["seq"]):
            raise Refusal(say("first_sample_is_void", id=pin["name"]), pointer="/first_sample")
    if "supersedes" in data:
        earlier = evaluations.find(connection, data["supersedes"], entry["org"])
        is_issue = campaign_events.event_in(entry) == "issue"
        # An amendment names the issue before it even if that has been voided meanwhile.
        if not (is_issue and standing.notice_of(connection, earlier.entry["seq"])):
            reason = data["supersedes_reason"]
            standing.void(connection, signer, earlier, reason, entry["actor"], record.id)


def _check_successor(connection: Connection, org: str, verdict: Verdict) -> None:
    if not (verdict.supersedes_reason or "").strip():
        raise Refusal(say("supersedes_needs_reason"), pointer="/supersedes_reason")
    try:
        record = evaluations.find(connection, verdict.supersedes or "", org)
    except NotFound as missing:
        raise Refusal(missing.faults[0].detail, pointer="/supersedes") from None
    earlier = Verdict.model_validate_json(record.verdict_json)
    if earlier.steps is not None:
        raise Refusal(say("supersedes_an_issue", id=earlier.campaign), pointer="/supersedes")
    if record.id == (verdict.first_sample or "").strip().lower():
        raise Refusal(say("first_sample_is_void", id=record.id), pointer="/first_sample")
    own = _identity(verdict)
    for name, value in _identity(earlier).items():
        if own[name] != value:
            raise Refusal(say("successor_differs", name=name), pointer="/supersedes")
    standing.check_valid(connection, record)


def _identity(verdict: Verdict) -> dict[str, object]:
    equipment = verdict.equipment
    return {
        "ruleset": verdict.ruleset.id,
        "campaign": verdict.campaign,
        "equipment.type": equipment.type,
        "equipment.functions": set(equipment.functions),
        "equipment.model": label_key(equipment.model),
        "equipment.serial": label_key(equipment.serial),
    }
