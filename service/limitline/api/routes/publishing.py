"""Publishing a rule version, and seeing first what it would change."""

from typing import Annotated

from fastapi import Query, Request, Response

from limitline.api import shapes
from limitline.api.query import Cursor, Limit, Text
from limitline.api.replies import JSON, as_json, gives, refuses, router_for
from limitline.api.routes.rulesets import summary_of
from limitline.api.service import Admitted, Call
from limitline.judging.drafts import MOST_REASON, check_draft, read_draft, reason_for, warnings_on
from limitline.messages import say
from limitline.model.names import fold
from limitline.model.refusal import Refusal, clip
from limitline.records import publications
from limitline.records.impact import Impact, impact_of
from limitline.rulebook.version import RuleVersion

router = router_for("Rule sets", "/v1/rulesets")

_VERSION = {
    "type": "object",
    "additionalProperties": True,
    "description": "A RuleSet as GET returns it, or `id`, `version`, `base` and what differs.",
}
_BODY = {JSON: {"schema": _VERSION}}


@router.post(
    "",
    status_code=201,
    responses={
        201: gives(shapes.Published, "Published, and live on every worker."),
        200: gives(shapes.Published, "This very version was published before."),
        **refuses(409),
    },
    openapi_extra={"requestBody": {"required": True, "content": _BODY}},
)
async def publish_version(
    request: Request,
    call: Admitted,
    reason: Annotated[
        str | None, Query(max_length=MOST_REASON, description="Why. It may stand in the body.")
    ] = None,
) -> Response:
    """Publishes a version for good, if its schema, checks and own cases pass."""
    call.require("editor", to=say("to_publish_rules"))
    async with call.service.intake.body_of(request) as body:
        return await call.service.slow.run(lambda: _publish(call, body, reason))


@router.post(
    "/{id}/impact",
    responses={200: gives(Impact, "The changes among one page of records.")},
    openapi_extra={"requestBody": {"required": False, "content": _BODY}},
)
async def get_impact(
    request: Request,
    call: Admitted,
    id: str,
    version: Text = None,
    limit: Limit = 100,
    cursor: Cursor = None,
    reason: Annotated[str | None, Query(include_in_schema=False)] = None,
) -> Response:
    """Which stored verdicts the posted version, or a held `version`, would change."""
    async with call.service.intake.body_of(request) as body:

        def work_out() -> Response:
            rulebook = call.view.rulebook
            candidate = _draft(call, body, id) if body or not version else rulebook.get(id, version)
            owner = call.service.settings.standards_org
            on_base = fold(id) != fold(candidate.id)
            impact = impact_of(
                candidate, call.database, rulebook, call.caller, limit, cursor, owner, on_base
            )
            return as_json(impact)

        return await call.service.slow.run(work_out)


def _publish(call: Call, body: bytes, reason: str | None) -> Response:
    rulebook = call.view.rulebook
    version, stated_reason = read_draft(body, rulebook, call.caller.org)
    if held := call.view.published.get(publications.name_of(version)):
        publications.check_unchanged(held.entry, version)
        return as_json(shapes.Published(**dict(summary_of(held))))
    check_draft(version, rulebook, run_cases=True)
    why = reason_for(version, reason or stated_reason, rulebook)
    store, owner = call.service.store, call.service.settings.standards_org
    publication, new = publications.publish(store, version, why, call.caller, owner)
    summary = dict(summary_of(publication), warnings=warnings_on(version, rulebook))
    reply = as_json(shapes.Published(**summary), 201 if new else 200)
    reply.headers["Location"] = f"/v1/rulesets/{version.id}/versions/{version.version}"
    return reply


def _draft(call: Call, body: bytes, ruleset_id: str) -> RuleVersion:
    """Its cases are not run, so that a limit can be tried before they are rewritten."""
    version, _ = read_draft(body, call.view.rulebook, call.caller.org)
    check_draft(version, call.view.rulebook, run_cases=False)
    if fold(ruleset_id) not in (fold(version.id), version.base and fold(version.base.id)):
        detail = say("draft_of_another_set", ruleset=version.id, name=clip(ruleset_id))
        raise Refusal(detail, pointer="/id")
    return version
