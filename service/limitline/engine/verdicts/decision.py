"""Decision rules: how measurement uncertainty moves the line between pass and fail."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import NOISE
from limitline.engine.verdicts.uncertainty import in_limit_unit, stated_uncertainty
from limitline.messages import say
from limitline.model.base import DecisionRule, Status
from limitline.model.refusal import Refusal
from limitline.model.verdict import Result
from limitline.rulebook.format.rules import Rule

ORDER: tuple[Status, ...] = ("fail", "inconclusive", "incomplete", "pass")
"""The verdict is the first of these that any result has."""


def guard_band(judged: Judged, rule: Rule, decision: DecisionRule, equipment: Equipment) -> float:
    """By how much the decision rule moves the limit inward for this series."""
    if decision == "simple" or not _is_measured(judged, rule, equipment):
        return 0.0
    allowance = _u_cispr(judged, rule, equipment) if decision == "cispr_16_4_2" else 0.0
    if allowance is None:
        return 0.0
    stated = stated_uncertainty(judged.series, rule, equipment)
    if stated is None:
        unit = equipment.unit_of(rule.quantity)
        raise Refusal(
            say("uncertainty_needed", decision=decision, quantity=rule.quantity, unit=unit),
            pointer=f"{judged.series.pointer}/uncertainty",
            field="uncertainty",
        )
    worst = int(judged.margin.argmin())
    # `non_binary` has a second band beyond the limit, which is wider for a U in decibels.
    beyond = decision == "non_binary" and judged.margin[worst] < 0 and not judged.rank[worst]
    amount, unit_of_u = stated
    if unit_of_u.decibels:
        excess = max(amount - allowance, 0.0)
        return in_limit_unit(excess, unit_of_u, judged, worst, beyond, rule, equipment)
    whole = in_limit_unit(amount, unit_of_u, judged, worst, beyond, rule, equipment)
    return max(whole - allowance, 0.0)


def too_uncertain(judged: Judged, rule: Rule, equipment: Equipment) -> list[str]:
    """Says so if the stated U is more than the test method allows."""
    if rule.most_uncertainty is None or not stated_uncertainty(judged.series, rule, equipment):
        return []
    if guard_band(judged, rule, "guard_band", equipment) <= rule.most_uncertainty * (1 + NOISE):
        return []
    most = f"{rule.most_uncertainty:g} {equipment.unit_of(rule.quantity)}"
    return [say("if_the_accuracy_counted", most=most)]


def show_uncertainty(
    result: Result, judged: Judged, rule: Rule, decision: DecisionRule, equipment: Equipment
) -> None:
    """Adds U and U_cispr of the series that decides."""
    if not _is_measured(judged, rule, equipment):
        return
    if stated := stated_uncertainty(judged.series, rule, equipment):
        result.uncertainty = stated[0]
        result.uncertainty_unit = "dB" if stated[1].decibels else stated[1].name
    if decision == "cispr_16_4_2":
        result.u_cispr = _u_cispr(judged, rule, equipment)
        if result.u_cispr is None:
            result.notes.append(say("simple_acceptance_stands_in", quantity=rule.quantity))


def _is_measured(judged: Judged, rule: Rule, equipment: Equipment) -> bool:
    declared = rule.source is not None and rule.source.operation == "declared"
    exact = equipment.ruleset.quantities[rule.quantity].exact
    return not (exact or declared) and judged.line.held and bool((judged.cell >= 0).any())


def _u_cispr(judged: Judged, rule: Rule, equipment: Equipment) -> float | None:
    held = equipment.ruleset.quantities[rule.quantity].u_cispr
    if judged.series.u_cispr or held is None:
        return judged.series.u_cispr
    beyond = held.up_to_hz and np.all(judged.series.x[judged.cell >= 0] > held.up_to_hz)
    return None if beyond else held.value


def decide(margin: float, guard: float, decision: DecisionRule) -> tuple[Status, str | None]:
    """ILAC-G8:09/2019, 4.2, with the guard band equal to the expanded uncertainty."""
    if margin >= guard * (1 - NOISE):
        return "pass", None
    if decision != "non_binary" or margin < -guard * (1 + NOISE):
        return "fail", None
    return "inconclusive", "conditional_pass" if margin >= 0 else "conditional_fail"


def first_of(statuses: list[Status]) -> Status:
    return min(statuses, key=ORDER.index)
