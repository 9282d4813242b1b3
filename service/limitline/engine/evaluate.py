"""From a document and a rule version to a verdict."""

from collections.abc import Sequence
from datetime import date

from limitline import __version__
from limitline.engine.accounting.assumptions import of_the_document, once_each
from limitline.engine.accounting.closing import Function, close
from limitline.engine.conditions import FUNCTION, spread_worst
from limitline.engine.evidence.collection import Evidence
from limitline.engine.evidence.gathering import Posting, gather
from limitline.engine.lines.declared import Mask
from limitline.engine.subject import Subject, subject_for
from limitline.engine.sweeps.ambient import without_ambient
from limitline.engine.sweeps.claims import claim
from limitline.engine.verdicts.assessment import Scope, assess_all
from limitline.engine.verdicts.decision import ORDER, first_of
from limitline.engine.verdicts.groups import Bench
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
    posting: Posting,
    version: RuleVersion,
    day: date,
    earlier: Sequence[Posting] = (),
    with_plots: bool = False,
    today: date | None = None,
) -> tuple[Verdict, list[Plot], list[Readings]]:
    """Judges the posting as tested on `day`; `earlier` are first samples that join it."""
    document = posting.document
    scope = _scope(document, version)
    subjects = _subjects(document, version, day)
    types = [subject.type for subject in subjects]
    postings = {"/measurements": posting}
    postings |= {f"/first_sample/{number}": first for number, first in enumerate(earlier)}
    notices = [n.text for n in version.ruleset.notices if n.from_ is None or n.from_ <= day]
    functions = []
    for subject in subjects:
        evidence = Evidence(subject, types)
        gather(evidence, postings)
        notices += [*subject.notices, *evidence.notices]
        bench = _bench(evidence, document)
        assessments = assess_all(bench, scope, document.statistics is not None)
        functions.append(Function(evidence, bench, assessments))
    closing = close(functions, {at: one.document for at, one in postings.items()}, scope)
    done = [(a, function.bench) for function in functions for a in function.assessments]
    for assessment, bench in done if len(subjects) > 1 else []:
        assessment.result.conditions |= {FUNCTION: bench.subject.type}
    counted = [pair for pair in done if pair[0].counts] or done
    if not counted:
        reasons = list(dict.fromkeys(item.detail for item in closing.recorded))[:3]
        cause = together(*reasons) or say("no_measurement_in_scope")
        raise NothingToJudge(say("nothing_to_judge", cause=cause), pointer="/measurements")
    assessments = [assessment for assessment, _ in counted]
    status = first_of([assessment.result.status for assessment in assessments])
    extremes = {
        first_of([pick(a.statuses, key=ORDER.index) for a in assessments]) for pick in (min, max)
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
        results=[assessment.result for assessment in assessments],
        optional_results=[a.result for a, _ in done if a not in assessments],
        recorded=closing.recorded,
        inputs=closing.inputs,
        assumptions=once_each(assumed),
        notices=list({notice.en: notice for notice in notices}.values()),
        report=document.report,
        note=document.note,
    )
    if not with_plots:
        return verdict, [], []
    drawn = (plot_of(n, a.rule, a.outcome, bench) for n, (a, bench) in enumerate(counted))
    posted = (one for f in functions for one in (*f.bench.evidence, *f.evidence.asides))
    return verdict, [plot for plot in drawn if plot], readings_of(posted, assessments)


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


def _subjects(document: Document, version: RuleVersion, day: date) -> list[Subject]:
    equipment = document.equipment
    if equipment.functions and not version.ruleset.several_functions:
        raise Refusal(say("one_type_at_a_time", ruleset=version.id), pointer="/equipment/functions")
    subjects = [
        subject_for(version, spelling, equipment.attributes, day)
        for spelling in (equipment.type, *equipment.functions)
    ]
    return list({subject.type: subject for subject in subjects}.values())


def _bench(evidence: Evidence, document: Document) -> Bench:
    subject = evidence.subject
    samples = list(dict.fromkeys(s.sample for s in evidence.series if s.sample is not None))
    if len(samples) > _MOST_UNITS:
        raise Refusal(say("too_many_units", most=_MOST_UNITS), pointer="/measurements")
    if document.statistics:
        if subject.ruleset.statistics is None:
            raise Refusal(
                say("no_statistical_rule", ruleset=subject.version.id), pointer="/statistics"
            )
        for series in evidence.series:
            if series.sample is None and subject.ruleset.quantities[series.quantity].per_unit:
                raise Refusal(
                    say("name_each_unit", statistics=document.statistics),
                    pointer=f"{series.pointer}/sample",
                )
        check_size(subject.ruleset.statistics, len(samples), document.small_sample_reason)
    masks = [
        Mask(stated, subject, f"/declared_limits/{index}")
        for index, stated in enumerate(document.declared_limits)
    ]
    if len({mask.quantity for mask in masks}) < len(masks):
        twice = listed(mask.quantity for mask in masks)
        raise Refusal(say("declare_each_limit_once", quantities=twice), pointer="/declared_limits")
    spread = without_ambient(spread_worst(evidence.series, subject), subject)
    spread += claim(spread, subject, evidence.functions)
    return Bench(subject, spread, document.decision_rule, {m.quantity: m for m in masks}, samples)
