"""Checking a trace against the settings that its test method prescribes."""

import math
from typing import Any

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.messages import say, together
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.rulebook.format.vocabulary import Check
from limitline.rulebook.formula import TRACE_NAMES, Unstated, Variables, parse


def trace_facts(
    x: Floats, values: Floats, rbw_hz: float | None, detector: str | None
) -> dict[str, Any]:
    points = float(values.size - np.count_nonzero(np.isnan(values)))
    facts = {"rbw_hz": rbw_hz, "detector": detector, "points": points}
    if points:
        facts["highest_reading"] = float(np.fmax.reduce(values))
    if x.size and not math.isnan(x[0]):
        first, last = float(x[0]), float(x[-1])
        facts |= {"first_hz": first, "last_hz": last}
        facts |= {"covers_from_hz": first, "covers_to_hz": last}
        facts |= {"span_hz": last - first, "centre_hz": (first + last) / 2}
    return facts


def broken(checks: list[Check], variables: Variables, equipment: Equipment) -> list[str]:
    """What each check that does not hold says, with the trace's own figures."""
    faults = []
    for check in checks:
        try:
            if equipment.holds(check.holds, variables):
                continue
        except Refusal as refusal:
            cause = refusal.__cause__
            if not (isinstance(cause, Unstated) and cause.name in TRACE_NAMES):
                raise
        found = [
            say("setting_is", name=name, value=_shown(variables.get(name)))
            for name in sorted(parse(check.holds).names & TRACE_NAMES)
        ]
        faults.append(together(check.says, *found))
    return faults


def _shown(value: object) -> str:
    if value is None:
        return say("not_stated")
    return f"{value:.10g}" if isinstance(value, float) else str(value)
