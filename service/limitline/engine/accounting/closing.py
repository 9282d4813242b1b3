"""The last stage: every reading is accounted for, and whatever stops a pass does so."""

from dataclasses import dataclass

from limitline.engine.accounting import assumptions
from limitline.engine.accounting.accounts import accounts_of
from limitline.engine.accounting.asides import breaches
from limitline.engine.accounting.recorded import recorded_in
from limitline.engine.accounting.stops import (
    stop_for_holds,
    stop_for_invalid_tests,
    stop_for_unaccounted,
)
from limitline.engine.evidence.collection import Evidence
from limitline.engine.verdicts.assessment import Assessment, Scope
from limitline.engine.verdicts.groups import Bench
from limitline.model.document import Document
from limitline.model.verdict import Assumption, Input, Recorded


@dataclass
class Function:
    """One type that the equipment is judged as. Most equipment has one."""

    evidence: Evidence
    bench: Bench
    assessments: list[Assessment]


@dataclass
class Closing:
    inputs: list[Input]
    recorded: list[Recorded]
    assumptions: list[Assumption]
    breached: bool
    """A reading that the lab set aside breaks a limit."""


def close(functions: list[Function], documents: dict[str, Document], scope: Scope) -> Closing:
    """`documents` has each one under the pointer to its measurements, the posted one first."""
    accepted = {
        f"{pointer}/{index}": m.accept
        for pointer, document in documents.items()
        for index, m in enumerate(document.measurements)
        if m.accept
    }
    accounts = accounts_of([(one.evidence, one.bench) for one in functions], scope)
    recorded = list(recorded_in(accounts, [a for one in functions for a in one.assessments]))
    attributes = list(next(iter(documents.values())).equipment.attributes)
    assumed: list[Assumption] = []
    shown: list[Assumption] = []
    for function in functions:
        assessments, bench = function.assessments, function.bench
        for account in accounts:
            if account.bench is bench:
                assumed += assumptions.of_a_trace(account.trace, bench.subject)
                assessments += stop_for_unaccounted(account, assessments) if account.holds else []
        stop_for_invalid_tests(assessments, bench)
        for assessment in assessments:
            stop_for_holds(assessment, accepted)
            assessment.name_what_stops_it()
        assumed += assumptions.of_the_results(assessments, bench.subject, attributes)
        shown += _show_breaches(function, scope)
    assumed += assumptions.of_several_functions([one.evidence for one in functions])
    inputs = [
        account.trace.input
        for account in accounts
        if account.trace.input and account.trace.pointer.startswith("/measurements")
    ]
    inputs.sort(key=lambda read: read.measurement)
    return Closing(inputs, recorded, [*shown, *assumed], breached=bool(shown))


def _show_breaches(function: Function, scope: Scope) -> list[Assumption]:
    results = {one.result.rule: one.result for one in function.assessments}
    shown = []
    for breach in breaches(function.evidence.asides, function.bench, scope):
        shown.append(Assumption(code="breach", detail=breach.detail, pointer=breach.pointer))
        if (result := results.get(breach.rule_id)) and result.status == "pass":
            result.provisional = True
            result.notes.append(breach.detail)
    return shown
