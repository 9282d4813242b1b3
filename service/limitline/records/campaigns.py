"""Opening a campaign, showing where it stands, issuing it and reopening it."""

import uuid
from dataclasses import dataclass
from datetime import date
from typing import Any

import orjson
from sqlalchemy import Connection

from limitline.judging.openings import read_opening
from limitline.judging.submission import Judgement, Submission
from limitline.judging.unfinished import judge_so_far
from limitline.messages import say
from limitline.model.campaigns import Approval, Campaign, CampaignSummary, Remaining, StepSummary
from limitline.model.refusal import NotFound, Refusal, clip
from limitline.readers.json_text import parse_json
from limitline.records import (
    bench,
    campaign_events,
    definitions,
    evaluations,
    ledger,
    links,
    pins,
    standing,
)
from limitline.records.campaign_events import History
from limitline.records.database import Database
from limitline.records.errors import Conflict
from limitline.records.evaluations import Record
from limitline.records.keys import Caller
from limitline.records.ledger import Entry
from limitline.records.library import StoredLibrary
from limitline.records.store import Store
from limitline.rulebook.catalogue import Rulebook

_ATTEMPTS_TO_ISSUE = 5


@dataclass(frozen=True)
class _Judged:
    """A campaign at one moment, with its verdict."""

    opening: Entry
    history: History
    submission: Submission
    judgement: Judgement
    problem: Refusal | None


def open_campaign(
    store: Store, rulebook: Rulebook, by: Caller, submission: Submission, today: date
) -> str:
    bench.check_size(submission)
    library = StoredLibrary(store.database, by.org)
    judgement = read_opening(submission, rulebook, library, today)
    verdict, campaign_id = judgement.verdict, str(uuid.uuid4())
    facts = {
        "tested_on": verdict.tested_on.isoformat(),
        "ruleset": verdict.ruleset.model_dump(),
        "equipment": verdict.equipment.model_dump(include={"type", "model", "serial", "lot"}),
        **pins.references(judgement.pins),
    }
    with store.database.writing() as connection:
        definitions.add(connection, store.signer, by, "campaign", campaign_id, facts, submission)
    return campaign_id


def find(connection: Connection, campaign_id: str, org: str | None) -> Entry:
    """Another organisation's campaign is refused in the same words as one that does not exist."""
    if opening := definitions.latest(connection, org, "campaign", campaign_id):
        return opening
    raise NotFound(say("no_such_campaign", id=clip(campaign_id)))


def whole(
    database: Database,
    rulebook: Rulebook,
    campaign_id: str,
    org: str | None,
    *,
    today: date,
    plots: bool = False,
) -> tuple[Campaign, Judgement]:
    judged = _judge(database, rulebook, campaign_id, org, today, None, plots)
    history, verdict = judged.history, judged.judgement.verdict
    issues = history.of_kind("issue")
    with database.reading() as connection:
        needs_amendment = _needs_amendment(connection, history)
    campaign = Campaign(
        **_heading(judged.opening, history) | {"equipment": verdict.equipment},
        revision=history.revision,
        document=parse_json(judged.judgement.pins[0].submission.document),
        verdict=verdict,
        problem=None if judged.problem is None else judged.problem.faults[0].detail,
        remaining=[
            Remaining.model_validate(result, from_attributes=True)
            for result in verdict.results
            if result.status != "pass"
        ],
        evaluations=[_step(entry, history) for entry in history.of_kind("step")],
        issued=[entry["subject"] for entry in issues],
        needs_amendment=needs_amendment,
        amendment_reason=_amendment_reason(history),
    )
    return campaign, judged.judgement


def summary_of(connection: Connection, opening: Entry) -> CampaignSummary:
    history = campaign_events.history_of(connection, opening["subject"])
    issue = next(reversed(history.of_kind("issue")), None)
    return CampaignSummary(
        **_heading(opening, history),
        steps=len(history.of_kind("step")),
        issued=issue["subject"] if issue else None,
        verdict=issue["data"]["verdict"] if issue else None,
        standing=standing.name_of(history.notices.get(issue["seq"])) if issue else None,
        needs_amendment=_needs_amendment(connection, history),
    )


def issue(
    store: Store, rulebook: Rulebook, by: Caller, campaign_id: str, approval: Approval, today: date
) -> Record:
    """Judges outside the write lock, and starts again if the campaign has moved on meanwhile."""
    for _ in range(_ATTEMPTS_TO_ISSUE):
        judged = _judge(store.database, rulebook, campaign_id, by.org, today, approval)
        campaign_id, seen = judged.opening["subject"], judged.history.revision
        if judged.history.is_issued:
            raise Conflict(say("campaign_is_issued", id=campaign_id))
        if approval.revision not in (None, seen):
            break
        if judged.problem:
            raise judged.problem
        verdict = judged.judgement.verdict
        draft = evaluations.draft(judged.submission, verdict, by, pinned=judged.judgement.pins)
        with store.database.writing() as connection:
            if campaign_events.history_of(connection, campaign_id).revision == seen:
                return links.store(connection, store.signer, [draft])[0]
    raise Conflict(say("campaign_has_changed"))


def reopen(store: Store, by: Caller, campaign_id: str, reason: str) -> None:
    with store.database.writing() as connection:
        campaign_id = find(connection, campaign_id, by.org)["subject"]
        if campaign_events.last_event(connection, campaign_id) != "issue":
            raise Conflict(say("campaign_is_open"))
        data = {"campaign": {"id": campaign_id, "event": "reopen"}, "reason": reason}
        event = ledger.Event("campaign_reopened", campaign_id, data, by.org, by.key_id)
        campaign_events.add(connection, ledger.append(connection, store.signer, [event])[0])


def _judge(
    database: Database,
    rulebook: Rulebook,
    campaign_id: str,
    org: str | None,
    today: date,
    approval: Approval | None,
    plots: bool = False,
) -> _Judged:
    with database.snapshot() as connection:
        opening = find(connection, campaign_id, org)
        history = campaign_events.history_of(connection, opening["subject"])
        campaign_events.check_complete(connection, opening, history)
        if approval:  # The service is about to sign that these are all the steps.
            ledger.check_since(connection, opening)
        assembler, pinned = pins.Assembler(pins.fetcher(connection)), []
        for step in history.of_kind("step"):
            pinned.append(assembler.pin("step", step["seq"]))
            if notice := history.notices.get(step["seq"]):
                pinned.append(pins.pin_of("void", notice, Submission(b"")))
    document = orjson.dumps(_issuing_document(opening, history, approval))
    submission = Submission(document, pins=pinned, issues_campaign=True)
    library = StoredLibrary(database, opening["org"])
    judgement, problem = judge_so_far(submission, rulebook, library, today=today, plots=plots)
    return _Judged(opening, history, submission, judgement, problem)


def _issuing_document(
    opening: Entry, history: History, approval: Approval | None
) -> dict[str, Any]:
    """What an issued record keeps as its document. Its readings are in the steps that it pins."""
    document = {
        "ruleset": opening["data"]["ruleset"]["id"],
        "equipment": {"type": opening["data"]["equipment"]["type"]},
        "campaign": opening["subject"],
    }
    if approval is None:
        return document
    stated = approval.model_dump(mode="json", exclude_none=True, exclude_unset=True)
    document["report"] = stated.get("report", {}) | {"approved_by": approval.approved_by}
    if approval.small_sample_reason:
        document["small_sample_reason"] = approval.small_sample_reason
    if reason := _amendment_reason(history):
        document["supersedes"] = history.of_kind("issue")[-1]["subject"]
        document["supersedes_reason"] = reason
    return document


def _amendment_reason(history: History) -> str | None:
    reopenings = history.of_kind("reopen")
    return reopenings[-1]["data"]["reason"] if reopenings and not history.is_issued else None


def _needs_amendment(connection: Connection, history: History) -> bool:
    return any(standing.voided_evidence(connection, e) for e in history.of_kind("issue")[-1:])


def _heading(opening: Entry, history: History) -> dict[str, Any]:
    return {
        "id": opening["subject"],
        "org": opening["org"],
        "created_at": opening["at"],
        "state": "issued" if history.is_issued else "open",
        "ruleset": opening["data"]["ruleset"],
        "equipment": opening["data"]["equipment"],
    }


def _step(entry: Entry, history: History) -> StepSummary:
    data, notice = entry["data"], history.notices.get(entry["seq"])
    return StepSummary(
        id=entry["subject"],
        created_at=data["created_at"],
        tested_on=data["tested_on"],
        verdict=data["verdict"],
        standing=standing.name_of(notice),
        reason=notice["data"]["reason"] if notice else None,
        superseded_by=notice["data"]["superseded_by"] if notice else None,
        files=[file["filename"] for file in data["files"]],
    )
