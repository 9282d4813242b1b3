"""Decision rules: how measurement uncertainty moves the line between pass and fail."""

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import NOISE, hertz
from limitline.engine.subject import Subject
from limitline.model.base import DecisionRule, Status
from limitline.model.refusal import Refusal
from limitline.rulebook.format.rules import Rule

ORDER: tuple[Status, ...] = ("fail", "inconclusive", "incomplete", "pass")
"""The verdict is the first of these that any result has."""


def guard_band(judged: Judged, rule: Rule, decision: DecisionRule, subject: Subject) -> float:
    """By how much the decision rule moves the limit inward for this series."""
    series, spec = judged.series, subject.ruleset.quantities[rule.quantity]
    declared = rule.source is not None and rule.source.operation == "declared"
    if decision == "simple" or spec.exact or declared or not judged.line.held:
        return 0.0
    x = series.x[judged.cell >= 0]
    if not x.size:
        return 0.0
    stated = series.uncertainty
    if isinstance(stated, dict):
        same_unit = subject.unit_of(series.quantity) == subject.unit_of(rule.quantity)
        stated = stated.get(rule.quantity, stated.get(series.quantity) if same_unit else None)
    if stated is None:
        raise Refusal(
            f"The decision rule {decision} needs the expanded `uncertainty` of {rule.quantity}, "
            f"in {subject.unit_of(rule.quantity)}.",
            pointer=f"{series.pointer}/uncertainty",
            field="uncertainty",
        )
    if decision != "cispr_16_4_2":
        return stated
    held = spec.u_cispr
    beyond = held and held.up_to_hz and np.any(x > held.up_to_hz)
    reference = series.u_cispr or (held.value if held and not beyond else None)
    if reference is None:
        where = f" above {hertz(held.up_to_hz)}" if held and held.up_to_hz else ""
        raise Refusal(
            f"No U_cispr is held for {rule.quantity}{where}. State the `u_cispr` that the lab is "
            "accredited against, or choose another decision rule.",
            pointer=f"{series.pointer}/u_cispr",
            field="u_cispr",
        )
    return max(stated - reference, 0.0)


def decide(margin: float, guard: float, decision: DecisionRule) -> tuple[Status, str | None]:
    """ILAC-G8:09/2019, 4.2, with the guard band equal to the expanded uncertainty."""
    if margin >= guard * (1 - NOISE):
        return "pass", None
    if decision != "non_binary" or margin < -guard * (1 + NOISE):
        return "fail", None
    return "inconclusive", "conditional_pass" if margin >= 0 else "conditional_fail"


def first_of(statuses: list[Status]) -> Status:
    return min(statuses, key=ORDER.index)
