"""From a document and a rule version to a verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from limitline import __version__
from limitline.engine.conditions import FUNCTION, spread_worst
from limitline.engine.evidence.collection import Evidence
from limitline.engine.evidence.gathering import gather
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.lines.declared import Mask
from limitline.engine.subject import Subject, subject_for
from limitline.engine.sweeps.claims import claim
from limitline.engine.verdicts.assessment import Assessment, Scope, assess_all
from limitline.engine.verdicts.decision import ORDER, first_of
from limitline.engine.verdicts.groups import Bench
from limitline.engine.verdicts.plots import plot_of
from limitline.engine.verdicts.readings import readings_of
from limitline.engine.verdicts.recorded import judged_keys, record_of
from limitline.engine.verdicts.sample import check_size
from limitline.model.document import Document
from limitline.model.names import listed, match, unknown
from limitline.model.plots import Plot, Readings
from limitline.model.refusal import Refusal
from limitline.model.verdict import Input, Recorded, Verdict
from limitline.rulebook.version import RuleVersion

_MOST_UNITS = 200


class NothingToJudge(Refusal):
    """No rule applies to what was posted. That is an error, never a pass."""


@dataclass(frozen=True)
class Posting:
    """A document, with the way to its files."""

    document: Document
    read_file: ReadFile
    invalid: Mapping[int, str] = field(default_factory=dict)
    """Why the test behind a measurement is invalid, such as a lapsed calibration, by its index."""


def evaluate(
    posting: Posting,
    version: RuleVersion,
    day: date,
    earlier: Sequence[Posting] = (),
    with_plots: bool = False,
) -> tuple[Verdict, list[Plot], list[Readings]]:
    """Judges the posting as tested on `day`; `earlier` are first samples that join it."""
    document = posting.document
    scope = _scope(document, version)
    subjects = _subjects(document, version, day)
    functions = [subject.type for subject in subjects]
    done: list[tuple[Assessment, Bench]] = []
    inputs: dict[tuple[int, str | None, str | None], Input] = {}
    benches = []
    notices = [n.text for n in version.ruleset.notices if n.from_ is None or n.from_ <= day]
    for subject in subjects:
        evidence = Evidence(subject, functions)
        gather(evidence, document.measurements, posting.read_file, "/measurements")
        inputs |= {(read.measurement, read.quantity, read.trace): read for read in evidence.inputs}
        for number, first in enumerate(earlier):
            gather(
                evidence, first.document.measurements, first.read_file, f"/first_sample/{number}"
            )
        notices += [*subject.notices, *evidence.notices]
        benches.append(bench := _bench(evidence, document))
        for assessment in assess_all(bench, scope, document.statistics is not None):
            if len(subjects) > 1:
                assessment.result.conditions |= {FUNCTION: subject.type}
            done.append((assessment, bench))
    recorded = _recorded(benches, [assessment for assessment, _ in done], scope)
    counted = [pair for pair in done if pair[0].rule.need != "optional"] or done
    if not counted:
        reasons = " ".join(list(dict.fromkeys(item.detail for item in recorded))[:3])
        cause = reasons or "The document has no measurement that a rule in its scope applies to."
        raise NothingToJudge(f"There is nothing to judge. {cause}", pointer="/measurements")
    assessments = [assessment for assessment, _ in counted]
    status = first_of([assessment.result.status for assessment in assessments])
    extremes = {
        first_of([pick(a.statuses, key=ORDER.index) for a in assessments]) for pick in (min, max)
    }
    verdict = Verdict(
        verdict=status,
        provisional=extremes != {status},
        scope=scope,
        ruleset=version.ref,
        engine_version=__version__,
        tested_on=day,
        equipment=document.equipment.model_copy(
            update={"type": functions[0], "functions": functions[1:]}
        ),
        decision_rule=document.decision_rule,
        statistics=document.statistics,
        small_sample_reason=document.small_sample_reason,
        first_sample=document.first_sample,
        results=[assessment.result for assessment in assessments],
        optional_results=[a.result for a, _ in done if all(a is not b for b in assessments)],
        recorded=recorded,
        inputs=sorted(inputs.values(), key=lambda read: read.measurement),
        notices=list({notice.en: notice for notice in notices}.values()),
        report=document.report,
        note=document.note,
    )
    if not with_plots:
        return verdict, [], []
    drawn = (plot_of(n, a.rule, a.outcome, bench) for n, (a, bench) in enumerate(counted))
    posted = (series for bench in benches for series in bench.evidence)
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
        raise Refusal(f"{version.id} judges one type at a time.", pointer="/equipment/functions")
    subjects = [
        subject_for(version, spelling, equipment.attributes, day)
        for spelling in (equipment.type, *equipment.functions)
    ]
    return list({subject.type: subject for subject in subjects}.values())


def _bench(evidence: Evidence, document: Document) -> Bench:
    subject = evidence.subject
    samples = list(dict.fromkeys(s.sample for s in evidence.series if s.sample is not None))
    if len(samples) > _MOST_UNITS:
        raise Refusal(f"A document may hold at most {_MOST_UNITS} units.", pointer="/measurements")
    if document.statistics:
        if subject.ruleset.statistics is None:
            raise Refusal(f"{subject.version.id} has no statistical rule.", pointer="/statistics")
        for series in evidence.series:
            if series.sample is None and subject.ruleset.quantities[series.quantity].per_unit:
                raise Refusal(
                    f"Under {document.statistics}, each measurement names its unit with `sample`.",
                    pointer=f"{series.pointer}/sample",
                )
        check_size(subject.ruleset.statistics, len(samples), document.small_sample_reason)
    masks = [
        Mask(stated, subject, f"/declared_limits/{index}")
        for index, stated in enumerate(document.declared_limits)
    ]
    if len({mask.quantity for mask in masks}) < len(masks):
        twice = listed(mask.quantity for mask in masks)
        raise Refusal(f"Declare each limit once: {twice}.", pointer="/declared_limits")
    spread = spread_worst(evidence.series, subject)
    spread += claim(spread, subject, evidence.functions)
    return Bench(subject, spread, document.decision_rule, {m.quantity: m for m in masks}, samples)


def _recorded(benches: list[Bench], assessments: list[Assessment], scope: Scope) -> list[Recorded]:
    seen = judged_keys(assessments)
    recorded = []
    for bench in benches:
        for series in bench.evidence:
            key = series.pointer, series.quantity
            if key not in seen and not series.borrowed and key[0].startswith("/measurements"):
                seen.add(key)
                recorded.append(record_of(series, bench.subject, scope))
    return recorded
