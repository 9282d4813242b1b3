"""Opening a campaign, and showing where it stands."""

import uuid
from dataclasses import dataclass
from datetime import date
from typing import Any

import orjson
from sqlalchemy import Connection

from limitline.judging.openings import read_opening
from limitline.judging.submission import Evaluation, Submission
from limitline.judging.unfinished import judge_so_far
from limitline.messages import say
from limitline.model.campaigns import Approval, Campaign, CampaignSummary, Remaining, StepSummary
from limitline.model.refusal import NotFound, Refusal, clip
from limitline.readers.json_text import parse_json
from limitline.records import (
    bench,
    campaign_events,
    definitions,
    ledger,
    pins,
    postings,
    standing,
)
from limitline.records.campaign_events import History
from limitline.records.database import Database
from limitline.records.errors import Conflict
from limitline.records.keys import Caller
from limitline.records.ledger import Entry
from limitline.records.library import StoredLibrary
from limitline.records.store import Store
from limitline.rulebook.catalogue import Rulebook

_CAMPAIGN_IDS = uuid.UUID("392669c6-1a34-4155-a19e-b37d7d69abe2")


@dataclass(frozen=True)
class JudgedCampaign:
    """A campaign at one moment, with its verdict."""

    opening: Entry
    history: History
    submission: Submission
    evaluation: Evaluation
    problem: Refusal | None


def open_campaign(
    store: Store,
    rulebook: Rulebook,
    by: Caller,
    submission: Submission,
    today: date,
    idempotency_key: str | None = None,
) -> str:
    """Gives its id. That follows from the key, if there is one, so a retry finds the first."""
    bench.check_size(submission)
    library = StoredLibrary(store.database, by.org)
    evaluation = read_opening(submission, rulebook, library, today)
    verdict, campaign_id = evaluation.verdict, str(uuid.uuid4())
    if idempotency_key:
        campaign_id = str(uuid.uuid5(_CAMPAIGN_IDS, f"{by.org}\n{idempotency_key}"))
    facts = {
        "tested_on": verdict.tested_on.isoformat(),
        "ruleset": verdict.ruleset.model_dump(),
        "equipment": verdict.equipment.model_dump(include={"type", "model", "serial", "lot"}),
        **pins.references(evaluation.pins),
    }
    with store.database.writing() as connection:
        first = definitions.latest(connection, by.org, "campaign", campaign_id)
        if first is None:
            definitions.add(
                connection, store.signer, by, "campaign", campaign_id, facts, submission
            )
        elif not postings.same_content(first["data"], postings.digests_of(submission)):
            raise Conflict(say("key_opened_another_campaign", id=campaign_id))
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
) -> tuple[Campaign, Evaluation]:
    judged = judge_campaign(database, rulebook, campaign_id, org, today, None, plots)
    history, verdict = judged.history, judged.evaluation.verdict
    issues = history.of_kind("issue")
    with database.reading() as connection:
        needs_amendment = _needs_amendment(connection, history)
    campaign = Campaign(
        **_heading(judged.opening, history) | {"equipment": verdict.equipment},
        revision=history.revision,
        document=parse_json(judged.evaluation.pins[0].submission.document),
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
    return campaign, judged.evaluation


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


def judge_campaign(
    database: Database,
    rulebook: Rulebook,
    campaign_id: str,
    org: str | None,
    today: date,
    approval: Approval | None,
    plots: bool = False,
) -> JudgedCampaign:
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
    evaluation, problem = judge_so_far(submission, rulebook, library, today=today, plots=plots)
    return JudgedCampaign(opening, history, submission, evaluation, problem)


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
