"""Publishing a rule version, and seeing first what it would change."""

from typing import Annotated, Any

from fastapi import Query, Request, Response

from limitline.api import shapes
from limitline.api.query import Cursor, Limit, Text
from limitline.api.replies import JSON, as_json, gives, refuses, router_for
from limitline.api.routes.rulesets import summary_of
from limitline.api.service import Admitted, Call
from limitline.judging.vetting import faults_of, vet
from limitline.model.names import fold
from limitline.model.refusal import NotFound, Refusal, TooLarge, clip
from limitline.readers.json_text import parse_json
from limitline.records import publications
from limitline.records.impact import Impact, impact_of
from limitline.rulebook.bases import resolve
from limitline.rulebook.version import RuleVersion

router = router_for("Rule sets", "/v1/rulesets")

_MOST_BYTES = 16 * 1024 * 1024
_MOST_REASON = 4000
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
        201: gives(shapes.VersionSummary, "Published, and live on every worker."),
        200: gives(shapes.VersionSummary, "This very version was published before."),
        **refuses(409),
    },
    openapi_extra={"requestBody": {"required": True, "content": _BODY}},
)
async def publish_version(
    request: Request,
    call: Admitted,
    reason: Annotated[
        str | None, Query(max_length=_MOST_REASON, description="Why. It may stand in the body.")
    ] = None,
) -> Response:
    """Publishes a version for good, if its schema, checks and own cases pass."""
    call.require("editor", to="publish rules")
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
            impact = impact_of(
                candidate, call.database, rulebook, call.caller, limit, cursor, owner
            )
            return as_json(impact)

        return await call.service.slow.run(work_out)


def _publish(call: Call, body: bytes, reason: str | None) -> Response:
    version, stated_reason = _read(call, body)
    if held := call.view.published.get(publications.name_of(version)):
        publications.check_unchanged(held.entry, version)
        return as_json(summary_of(held))
    try:
        vet(version, rulebook=call.view.rulebook)
    except NotFound as missing:
        raise Refusal.of(missing.faults) from None
    why = _reason(call, version, reason or stated_reason)
    store, owner = call.service.store, call.service.settings.standards_org
    publication, new = publications.publish(store, version, why, call.caller, owner)
    reply = as_json(summary_of(publication), 201 if new else 200)
    reply.headers["Location"] = f"/v1/rulesets/{version.id}/versions/{version.version}"
    return reply


def _draft(call: Call, body: bytes, ruleset_id: str) -> RuleVersion:
    """Its cases are not run, so that a limit can be tried before they are rewritten."""
    version, _ = _read(call, body)
    if faults := faults_of(version, run_cases=False, rulebook=call.view.rulebook):
        raise Refusal.of(faults)
    base = version.ruleset.derived_from
    if fold(ruleset_id) not in (fold(version.id), base and fold(base.id)):
        raise Refusal(
            f"This is a version of {version.id}, not '{clip(ruleset_id)}'.", pointer="/id"
        )
    return version


def _read(call: Call, body: bytes) -> tuple[RuleVersion, Any]:
    """The version, and the reason that stands in it or beside it in an envelope."""
    if len(body) > _MOST_BYTES:
        raise TooLarge(f"A rule version is at most {_MOST_BYTES >> 20} MB.")
    stated = parse_json(body)
    reason = None
    if isinstance(stated, dict):
        reason = stated.pop("reason", None)
        stated = stated["ruleset"] if stated.keys() == {"ruleset"} else stated
    if not isinstance(stated, dict):
        raise Refusal("A rule version is a JSON object, as GET …/versions/{version} returns it.")
    return resolve(stated, call.view.rulebook.get), reason


def _reason(call: Call, version: RuleVersion, given: Any) -> str:
    changes = version.ruleset.changes
    # `changes` will do, unless it was only copied along with an earlier version.
    if given is None and all(held.content.get("changes") != changes for held in call.view.rulebook):
        given = changes
    if not isinstance(given, str) or not given.strip() or len(given) > _MOST_REASON:
        raise Refusal(
            "Say why this version is published, with ?reason= or a `reason` key of at most "
            f"{_MOST_REASON} characters.",
            pointer="/reason",
        )
    return given.strip()
