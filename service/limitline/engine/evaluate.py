"""From a document and a rule version to a verdict."""

from collections.abc import Sequence
from datetime import date

from limitline import __version__
from limitline.engine.accounting.assumptions import of_the_document, once_each
from limitline.engine.accounting.closing import Function, close
from limitline.engine.conditions import FUNCTION, spread_worst
from limitline.engine.equipment import Equipment, equipment_for
from limitline.engine.evidence.collection import Gathered
from limitline.engine.evidence.gathering import PostedDocument, gather
from limitline.engine.lines.declared import Mask
from limitline.engine.sweeps.ambient import without_ambient
from limitline.engine.sweeps.claims import claim
from limitline.engine.verdicts.decision import ORDER, first_of
from limitline.engine.verdicts.drafts import Scope, draft_results
from limitline.engine.verdicts.groups import Evidence
from limitline.engine.verdicts.plots import plot_of
from limitline.engine.verdicts.readings import readings_of
from limitline.engine.verdicts.sample import check_size
from limitline.messages import say, together
from limitline.model.document import Document
from limitline.model.names import listed, match, unknown
from limitline.model.plots import Plot, Readings
from limitline.model.refusal import Refusal
from limitline.model.verdict import Verdict
from limitline.rulebook.version import RuleVersion

_MOST_UNITS = 200


class NothingToJudge(Refusal):
    """No rule applies to what was posted. That is an error, never a pass."""


def evaluate(
    posted_document: PostedDocument,
    version: RuleVersion,
    day: date,
    earlier: Sequence[PostedDocument] = (),
    with_plots: bool = False,
    today: date | None = None,
) -> tuple[Verdict, list[Plot], list[Readings]]:
    """Judges the posting as tested on `day`; `earlier` are first samples that join it."""
    document = posted_document.document
    scope = _scope(document, version)
    as_each_type = _as_each_type(document, version, day)
    types = [equipment.type for equipment in as_each_type]
    documents = {"/measurements": posted_document}
    documents |= {f"/first_sample/{number}": first for number, first in enumerate(earlier)}
    notices = [n.text for n in version.ruleset.notices if n.from_ is None or n.from_ <= day]
    functions = []
    for equipment in as_each_type:
        gathered = Gathered(equipment, types)
        gather(gathered, documents)
        notices += [*equipment.notices, *gathered.notices]
        evidence = _evidence(gathered, document)
        drafts = draft_results(evidence, scope, document.statistics is not None)
        functions.append(Function(gathered, evidence, drafts))
    closing = close(functions, {at: one.document for at, one in documents.items()}, scope)
    done = [(a, function.evidence) for function in functions for a in function.drafts]
    for draft, evidence in done if len(as_each_type) > 1 else []:
        draft.result.conditions |= {FUNCTION: evidence.equipment.type}
    counted = [pair for pair in done if pair[0].counts] or done
    if not counted:
        reasons = list(dict.fromkeys(item.detail for item in closing.recorded))[:3]
        cause = together(*reasons) or say("no_measurement_in_scope")
        raise NothingToJudge(say("nothing_to_judge", cause=cause), pointer="/measurements")
    drafts = [draft for draft, _ in counted]
    status = first_of([draft.result.status for draft in drafts])
    extremes = {
        first_of([pick(a.statuses, key=ORDER.index) for a in drafts]) for pick in (min, max)
    }
    assumed = [*closing.assumptions, *of_the_document(document, day, today or day)]
    verdict = Verdict(
        verdict=status,
        provisional=extremes != {status} or (status == "pass" and closing.breached),
        scope=scope,
        ruleset=version.ref,
        engine_version=__version__,
        tested_on=day,
        equipment=document.equipment.model_copy(update={"type": types[0], "functions": types[1:]}),
        decision_rule=document.decision_rule,
        statistics=document.statistics,
        small_sample_reason=document.small_sample_reason,
        first_sample=document.first_sample,
        results=[draft.result for draft in drafts],
        optional_results=[a.result for a, _ in done if a not in drafts],
        recorded=closing.recorded,
        inputs=closing.inputs,
        assumptions=once_each(assumed),
        notices=list({notice.en: notice for notice in notices}.values()),
        report=document.report,
        note=document.note,
    )
    if not with_plots:
        return verdict, [], []
    drawn = (plot_of(n, a.rule, a.rule_status, evidence) for n, (a, evidence) in enumerate(counted))
    posted = (one for f in functions for one in (*f.evidence.series, *f.gathered.asides))
    return verdict, [plot for plot in drawn if plot], readings_of(posted, drafts)


def _scope(document: Document, version: RuleVersion) -> Scope:
    if isinstance(document.scope, str):
        return document.scope
    groups = []
    for index, spelling in enumerate(document.scope):
        name = match(spelling, version.ruleset.groups)
        if name is None:
            raise Refusal(
                unknown("group", spelling, version.ruleset.groups), pointer=f"/scope/{index}"
            )
        groups.append(name)
    return list(dict.fromkeys(groups))


def _as_each_type(document: Document, version: RuleVersion, day: date) -> list[Equipment]:
    stated = document.equipment
    if stated.functions and not version.ruleset.several_functions:
        raise Refusal(say("one_type_at_a_time", ruleset=version.id), pointer="/equipment/functions")
    as_each_type = [
        equipment_for(version, spelling, stated.attributes, day)
        for spelling in (stated.type, *stated.functions)
    ]
    return list({equipment.type: equipment for equipment in as_each_type}.values())


def _evidence(gathered: Gathered, document: Document) -> Evidence:
    equipment = gathered.equipment
    samples = list(dict.fromkeys(s.sample for s in gathered.series if s.sample is not None))
    if len(samples) > _MOST_UNITS:
        raise Refusal(say("too_many_units", most=_MOST_UNITS), pointer="/measurements")
    if document.statistics:
        if equipment.ruleset.statistics is None:
            raise Refusal(
                say("no_statistical_rule", ruleset=equipment.version.id), pointer="/statistics"
            )
        for series in gathered.series:
            if series.sample is None and equipment.ruleset.quantities[series.quantity].per_unit:
                raise Refusal(
                    say("name_each_unit", statistics=document.statistics),
                    pointer=f"{series.pointer}/sample",
                )
        check_size(equipment.ruleset.statistics, len(samples), document.small_sample_reason)
    masks = [
        Mask(stated, equipment, f"/declared_limits/{index}")
        for index, stated in enumerate(document.declared_limits)
    ]
    if len({mask.quantity for mask in masks}) < len(masks):
        twice = listed(mask.quantity for mask in masks)
        raise Refusal(say("declare_each_limit_once", quantities=twice), pointer="/declared_limits")
    spread = without_ambient(spread_worst(gathered.series, equipment), equipment)
    spread += claim(spread, equipment, gathered.functions)
    return Evidence(
        equipment, spread, document.decision_rule, {m.quantity: m for m in masks}, samples
    )
