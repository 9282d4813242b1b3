"""Reading the rules: what exists, what to measure, the limits on a day, and what changed."""

from contextlib import suppress
from datetime import date
from typing import Annotated, Any, TypeAlias

from fastapi import Query, Response
from pydantic import ValidationError

from limitline.api import shapes
from limitline.api.query import Moment, Text
from limitline.api.replies import JSON, as_json, gives, ref, router_for
from limitline.api.service import Admitted
from limitline.engine.plans.limits import limits_in_force
from limitline.engine.plans.plan import plan_for
from limitline.judging.clock import today
from limitline.judging.opinions import notice
from limitline.messages import say
from limitline.model.dates import Day
from limitline.model.document import Equipment
from limitline.model.plan import Plan
from limitline.model.refusal import NotFound, Refusal, faults_in
from limitline.readers.json_text import parse_json
from limitline.records.current import View
from limitline.records.publications import Publication, name_of
from limitline.rulebook.catalogue import NotInForce, Rulebook
from limitline.rulebook.changes import Diff
from limitline.rulebook.diff import diff, versions_to_compare
from limitline.rulebook.history import history
from limitline.rulebook.house.wording import newer_bases
from limitline.rulebook.version import RuleVersion

router = router_for("Rule sets", "/v1/rulesets")

AsOf: TypeAlias = Annotated[
    Day | None, Query(description="The day on which it is in force. Default: today in Japan.")
]
Attributes: TypeAlias = Annotated[
    str | None, Query(max_length=4000, description="The equipment's attributes, as a JSON object.")
]


@router.get("", responses={200: gives(shapes.RulesetList, "Every rule set.")})
def list_rulesets(call: Admitted) -> Response:
    items = [_summary(call.view, name) for name in call.view.rulebook.ids]
    return as_json(shapes.RulesetList(items=items))


@router.get("/{id}", responses={200: gives(shapes.RulesetSummary, "Its types and versions.")})
def get_ruleset(call: Admitted, id: str) -> Response:
    return as_json(_summary(call.view, id))


@router.get(
    "/{id}/versions/{version}",
    responses={200: {"description": "Resolved.", "content": {JSON: {"schema": ref("RuleSet")}}}},
)
def get_version(call: Admitted, id: str, version: str) -> Response:
    """One version as one object, which `POST /v1/rulesets` accepts."""
    return as_json(call.view.rulebook.get(id, version).as_json())


@router.get("/{id}/types/{type:path}", responses={200: gives(Plan, "The type's requirements.")})
def get_type(
    call: Admitted,
    id: str,
    type: str,
    version: Text = None,
    as_of: AsOf = None,
    attributes: Attributes = None,
) -> Response:
    """What to measure, and a document to fill in."""
    chosen, day = _choose(call.view.rulebook, id, version, as_of)
    return as_json(plan_for(chosen, type, _attributes(attributes), on=day))


@router.get("/{id}/limits", responses={200: gives(shapes.Limits, "Each rule's bands.")})
def get_limits(
    call: Admitted,
    id: str,
    type: Text = None,
    quantity: Text = None,
    frequency_hz: Annotated[float | None, Query(ge=0, allow_inf_nan=False)] = None,
    as_of: AsOf = None,
    known_at: Annotated[
        Moment | None,
        Query(description="Use only versions published by then. A day means its end in Japan."),
    ] = None,
    version: Text = None,
    attributes: Attributes = None,
) -> Response:
    """The limits in force on a day, as they were known on a day."""
    rulebook = call.view.as_known_at(known_at, id) if known_at else call.view.rulebook
    chosen, day = _choose(rulebook, id, version, as_of)
    name = chosen.find_type(type or _only_type(chosen))
    limits = limits_in_force(
        chosen,
        name,
        on=day,
        quantity=quantity,
        frequency_hz=frequency_hz,
        attributes=_attributes(attributes),
    )
    return as_json(
        shapes.Limits(ruleset=chosen.ref, type=name, as_of=day, known_at=known_at, limits=limits)
    )


@router.get("/{id}/history", responses={200: gives(shapes.History, "Oldest first.")})
def get_history(call: Admitted, id: str, type: Text = None, rule: Text = None) -> Response:
    """What changed, when, by whom and why."""
    versions = call.view.rulebook.versions(id)
    credits = {v.version: call.view.published[name_of(v)].credit for v in versions}
    items = [
        shapes.HistoryItem(**dict(entry), **credits.get(entry.version or "", {}))
        for entry in history(versions, type_name=type, rule_id=rule)
    ]
    return as_json(shapes.History(items=items))


@router.get("/{id}/diff", responses={200: gives(Diff, "Only what changed.")})
def get_diff(
    call: Admitted,
    id: str,
    old: Annotated[
        str | None,
        Query(
            alias="from",
            max_length=200,
            description="A version, or ID/VERSION of another set. Default: a house set's base.",
        ),
    ] = None,
    new: Annotated[
        str | None, Query(alias="to", max_length=200, description="Default: the latest version.")
    ] = None,
    type: Text = None,
    rule: Text = None,
) -> Response:
    return as_json(diff(*versions_to_compare(call.view.rulebook, id, old, new), type, rule))


def summary_of(publication: Publication) -> shapes.VersionSummary:
    stated, base = publication.version.content, publication.version.base
    return shapes.VersionSummary(
        **dict(publication.version.ref),
        **{key: stated.get(key) for key in ("effective_from", "effective_to", "changes")},
        **publication.credit,
        base=base.ref if base else None,
    )


def _summary(view: View, ruleset_id: str) -> shapes.RulesetSummary:
    versions, current = view.rulebook.versions(ruleset_id), None
    with suppress(NotInForce):
        current = view.rulebook.in_force(ruleset_id, today())
    latest = current or versions[-1]
    shown = latest.content
    return shapes.RulesetSummary(
        id=shown["id"],
        title=shown["title"],
        document=shown["document"],
        current=current.version if current else None,
        types=[shapes.TypeSummary(name=n, title=t["title"]) for n, t in shown["types"].items()],
        versions=[summary_of(view.published[name_of(version)]) for version in versions],
        visibility="private" if latest.is_private else "public",
        base=latest.base.ref if latest.base else None,
        notices=[notice(sentence) for sentence in newer_bases(latest, view.rulebook)],
    )


def _choose(
    rulebook: Rulebook, ruleset_id: str, version: str | None, as_of: date | None
) -> tuple[RuleVersion, date]:
    day = as_of or today()
    try:
        chosen = (
            rulebook.get(ruleset_id, version) if version else rulebook.in_force(ruleset_id, day)
        )
    except NotInForce as refusal:
        raise NotFound(refusal.faults[0].detail) from None
    return chosen, day


def _only_type(version: RuleVersion) -> str:
    names = list(version.ruleset.types)
    if len(names) > 1:
        raise Refusal(say("type_parameter_needed", name=names[0]), field="type", choices=names)
    return names[0]


def _attributes(text: str | None) -> dict[str, Any] | None:
    if text is None:
        return None
    equipment = {"type": "", "attributes": parse_json(text.encode(), "attributes")}
    try:
        return dict(Equipment.model_validate(equipment).attributes)
    except ValidationError as error:
        raise Refusal.of(faults_in(error, equipment)) from None
