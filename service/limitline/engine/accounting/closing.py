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
from limitline.engine.evidence.collection import Gathered
from limitline.engine.verdicts.drafts import DraftResult, Scope
from limitline.engine.verdicts.groups import Evidence
from limitline.model.document import Document
from limitline.model.verdict import Assumption, Input, Recorded


@dataclass
class Function:
    """One type that the equipment is judged as. Most equipment has one."""

    gathered: Gathered
    evidence: Evidence
    drafts: list[DraftResult]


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
    accounts = accounts_of([(one.gathered, one.evidence) for one in functions], scope)
    recorded = list(recorded_in(accounts, [a for one in functions for a in one.drafts]))
    attributes = list(next(iter(documents.values())).equipment.attributes)
    assumed: list[Assumption] = []
    shown: list[Assumption] = []
    for function in functions:
        drafts, evidence = function.drafts, function.evidence
        for account in accounts:
            if account.evidence is evidence:
                assumed += assumptions.of_a_trace(account.trace, evidence.equipment)
                drafts += stop_for_unaccounted(account, drafts) if account.holds else []
        stop_for_invalid_tests(drafts, evidence)
        for draft in drafts:
            stop_for_holds(draft, accepted)
            draft.name_what_stops_it()
        assumed += assumptions.of_the_results(drafts, evidence.equipment, attributes)
        shown += _show_breaches(function, scope)
    assumed += assumptions.of_several_functions([one.gathered for one in functions])
    inputs = [
        account.trace.input
        for account in accounts
        if account.trace.input and account.trace.pointer.startswith("/measurements")
    ]
    inputs.sort(key=lambda read: read.measurement)
    return Closing(inputs, recorded, [*shown, *assumed], breached=bool(shown))


def _show_breaches(function: Function, scope: Scope) -> list[Assumption]:
    results = {one.result.rule: one.result for one in function.drafts}
    shown = []
    for breach in breaches(function.gathered.asides, function.evidence, scope):
        shown.append(Assumption(code="breach", detail=breach.detail, pointer=breach.pointer))
        if (result := results.get(breach.rule_id)) and result.status == "pass":
            result.provisional = True
            result.notes.append(breach.detail)
    return shown
