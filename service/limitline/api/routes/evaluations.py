"""Posting measurements, and finding evaluations."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from fastapi import Query, Request, Response
from sqlalchemy import Connection

from limitline.api import metrics, shapes
from limitline.api.filters import Matching
from limitline.api.multipart import submission_in
from limitline.api.posting import IdempotencyKey, created, takes
from limitline.api.query import Cursor, Limit
from limitline.api.replies import as_json, gives, refuses, router_for
from limitline.api.service import Admitted, Call
from limitline.judging.clock import today
from limitline.judging.submission import Evaluation, Submission
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.refusal import NotFound, Refusal
from limitline.model.verdict import Verdict
from limitline.records import campaign_events, evaluations, listing, postings, standing
from limitline.records.evaluations import Draft, Record
from limitline.records.ledger import Entry
from limitline.records.library import judge_posted

router = router_for("Evaluations")

T = TypeVar("T")

_LISTED = ("created_at", "verdict", "provisional", "tested_on", "ruleset", "equipment")


@router.post(
    "/v1/evaluations",
    status_code=201,
    responses={
        201: gives(Verdict, "Judged and stored; `Location` is its address."),
        200: gives(Verdict, "Judged and not stored."),
        **refuses(409),
    },
    openapi_extra=takes(Document, with_files=True),
)
async def create_evaluation(
    request: Request,
    call: Admitted,
    store: Annotated[bool, Query(description="False judges without storing.")] = True,
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Judges a document, with any files that it names. The record is on disk before the reply."""
    if store:
        call.require("lab", "editor", to=say("to_store_evaluations"))
    service, content_type = call.service, request.headers.get("content-type", "")
    async with service.intake.body_of(request) as body:
        if not store:
            return await _run(call, body, content_type, lambda s: as_json(_judge(call, s).verdict))
        key = idempotency_key or None
        try:
            draft = await _run(call, body, content_type, lambda s: _draft(call, s, key))
        except Refusal:
            # A retry gets its first answer even if the rules have changed and now refuse it.
            look_up = service.lookups.run
            if key and (first := await look_up(lambda: _first(call, key, body, content_type))):
                return created(first, retried=True)
            raise
        record = await service.commit(draft)
    if retried := record.id != draft.event.subject:
        evaluations.check_retry(record, draft.event.data)
    else:
        metrics.count_evaluation(record.entry["data"]["verdict"])
    return created(record, retried=retried)


@router.get("/v1/evaluations", responses={200: gives(shapes.EvaluationPage, "One page.")})
def list_evaluations(
    call: Admitted,
    filters: Matching,
    limit: Limit = 50,
    cursor: Cursor = None,
) -> Response:
    """Newest first: by test day when a day is among the filters, else in the order stored."""
    with call.database.reading() as connection:
        entries, following = listing.page(connection, filters, limit, cursor)
        notices = standing.notices_of(connection, [entry["seq"] for entry in entries])
        items = [_listed(connection, entry, notices.get(entry["seq"])) for entry in entries]
    return as_json({"items": items, "next": following})


def _listed(connection: Connection, entry: Entry, notice: Entry | None) -> dict[str, Any]:
    data = entry["data"]
    return {
        "id": entry["subject"],
        "org": entry["org"],
        **{key: data[key] for key in _LISTED},
        "standing": standing.name_of(notice),
        "needs_amendment": not notice and bool(standing.voided_evidence(connection, entry)),
        "campaign": data.get("campaign", {}).get("id"),
        "issued": campaign_events.event_in(entry) == "issue",
    }


async def _run(call: Call, body: bytes, content_type: str, work: Callable[[Submission], T]) -> T:
    service = call.service
    if submission := service.express.admitted(body, content_type, call.view.rulebook):
        with service.express.timed():
            return work(submission)
    return await service.lane_for(len(body)).run(lambda: work(submission_in(body, content_type)))


def _judge(call: Call, submission: Submission) -> Evaluation:
    rulebook, org = call.view.rulebook, call.caller.org
    try:
        return judge_posted(submission, call.database, rulebook, org, today=today())
    except NotFound as missing:  # Named in the content, not in the address.
        raise Refusal.of(missing.faults) from None


def _draft(call: Call, submission: Submission, key: str | None) -> Draft:
    evaluation = _judge(call, submission)
    return evaluations.draft(submission, evaluation.verdict, call.caller, key, evaluation.pins)


def _first(call: Call, key: str, body: bytes, content_type: str) -> Record | None:
    with call.database.reading() as connection:
        first = evaluations.find_by_key(connection, call.caller.org, key)
    if first:
        evaluations.check_retry(first, postings.digests_of(submission_in(body, content_type)))
    return first
