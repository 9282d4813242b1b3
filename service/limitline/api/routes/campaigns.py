"""Campaigns. A step is posted as any evaluation is, with the campaign's id."""

from fastapi import Request, Response

from limitline.api import metrics
from limitline.api.posting import IdempotencyKey, created, takes, with_submission
from limitline.api.query import Cursor, Limit, Text
from limitline.api.replies import as_json, gives, refuses, router_for
from limitline.api.routes.bench import page_of
from limitline.api.service import Admitted, Call
from limitline.judging.clock import today
from limitline.judging.submission import Submission
from limitline.judging.validation import as_model
from limitline.messages import say
from limitline.model.base import Open
from limitline.model.campaigns import Approval, Campaign, CampaignSummary, Explanation
from limitline.model.document import Document
from limitline.model.verdict import Verdict
from limitline.readers.json_text import parse_json
from limitline.records import campaigns, issuing

router = router_for("Campaigns", "/v1/campaigns")


class CampaignPage(Open):
    items: list[CampaignSummary]
    next: str | None


@router.post(
    "",
    status_code=201,
    responses={201: gives(Campaign, "Opened; `Location` is its address."), **refuses(409)},
    openapi_extra=takes(Document, with_files=True),
)
async def open_campaign(request: Request, call: Admitted, key: IdempotencyKey = None) -> Response:
    """Takes a document without measurements. Its edition, scope and decision rule then govern."""
    call.require("lab", "editor", to=say("to_run_campaigns"))

    def open_it(submission: Submission) -> Response:
        store, rulebook = call.service.store, call.view.rulebook
        campaign_id = campaigns.open_campaign(
            store, rulebook, call.caller, submission, today(), key or None
        )
        reply = _shown(call, campaign_id, 201)
        reply.headers["Location"] = f"/v1/campaigns/{campaign_id}"
        return reply

    return await with_submission(request, call, open_it)


@router.get("", responses={200: gives(CampaignPage, "Newest first.")})
def list_campaigns(
    call: Admitted, org: Text = None, limit: Limit = 50, cursor: Cursor = None
) -> Response:
    with call.database.reading() as connection:
        openings, following = page_of(call, connection, "campaign", org, limit, cursor)
        items = [campaigns.summary_of(connection, opening) for opening in openings]
    return as_json(CampaignPage(items=items, next=following))


@router.get("/{id}", responses={200: gives(Campaign, "Its verdict so far, and what remains.")})
async def get_campaign(call: Admitted, id: str) -> Response:
    return await call.service.slow.run(lambda: _shown(call, id))


@router.post(
    "/{id}/issue",
    status_code=201,
    responses={
        201: gives(Verdict, "The signed record; `Location` is its address."),
        **refuses(409),
    },
    openapi_extra=takes(Approval),
)
async def issue_campaign(
    request: Request, call: Admitted, id: str, key: IdempotencyKey = None
) -> Response:
    """Stores the campaign's verdict as one evaluation. The campaign then takes no more steps."""
    call.require("lab", "editor", to=say("to_run_campaigns"))

    def issue(body: bytes) -> Response:
        approval = as_model(Approval, parse_json(body))
        store, rulebook = call.service.store, call.view.rulebook
        record, is_new = issuing.issue(
            store, rulebook, call.caller, id, approval, today(), key or None
        )
        if is_new:
            metrics.count_evaluation(record.entry["data"]["verdict"])
        return created(record, retried=not is_new)

    async with call.service.intake.body_of(request) as body:
        return await call.service.slow.run(lambda: issue(body))


@router.post(
    "/{id}/reopen",
    responses={200: gives(Campaign, "Open again."), **refuses(409)},
    openapi_extra=takes(Explanation),
)
async def reopen_campaign(
    request: Request, call: Admitted, id: str, key: IdempotencyKey = None
) -> Response:
    """Starts an amendment. The issued record stands until the next issue supersedes it."""
    call.require("lab", "editor", to=say("to_run_campaigns"))

    def reopen(body: bytes) -> Response:
        reason = as_model(Explanation, parse_json(body)).reason
        issuing.reopen(call.service.store, call.caller, id, reason, key or None)
        return _shown(call, id)

    async with call.service.intake.body_of(request) as body:
        return await call.service.slow.run(lambda: reopen(body))


def _shown(call: Call, campaign_id: str, status: int = 200) -> Response:
    rulebook, org = call.view.rulebook, call.caller.sees
    campaign, _ = campaigns.whole(call.database, rulebook, campaign_id, org, today=today())
    return as_json(campaign, status)
