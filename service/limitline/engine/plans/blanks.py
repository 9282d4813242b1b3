"""The measurements of a document to fill in, with null for each reading."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from limitline.engine.conditions import fixed_by, required_combinations
from limitline.engine.equipment import Equipment
from limitline.engine.lines.line import Cell, line_for
from limitline.engine.lines.margins import bandwidth_range
from limitline.engine.numbers import tidy
from limitline.engine.series import key_of
from limitline.engine.sweeps.steps import Steps
from limitline.model.verdict import Conditions
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.format.terms import values_of

_MOST_POINTS = 5000


def posted_for(rule: Rule) -> list[str]:
    """The quantities that a rule is judged from, the usual one first."""
    source = rule.source and rule.source.quantity
    return [source, rule.quantity] if source else [rule.quantity]


def each_required(rule: Rule, equipment: Equipment) -> Iterator[Conditions]:
    when = rule.source.when if rule.source else rule.when
    for combination in required_combinations(rule, equipment):
        first = {name: values_of(wanted)[0] for name, wanted in when.items()}
        # Of several settings that would do, the default lets one sweep serve the most rules.
        usual = {n: v for n, v in equipment.defaults.items() if v in values_of(when.get(n, []))}
        yield first | usual | {name: options[0] for name, options in combination.items()}


def blank_measurements(rules: list[Rule], equipment: Equipment) -> list[dict[str, Any]]:
    """One for each quantity and set of conditions, on a grid that covers all their rules."""
    blanks: dict[object, tuple[dict[str, Any], set[float]]] = {}
    for rule in rules:
        if rule.need != "required" or (rule.source and rule.source.operation == "declared"):
            continue
        quantity = posted_for(rule)[0]
        spec = equipment.ruleset.quantities[quantity]
        defaults = {n: v for n, v in equipment.defaults.items() if n in spec.conditions}
        reference = rule.source.reference if rule.source else {}
        for conditions in each_required(rule, equipment):
            for stated in (conditions, conditions | reference):
                stated = stated | ({"detector": rule.detector} if rule.detector else {})
                for keys, x in _grids(rule, conditions, equipment):
                    blank = {"quantity": quantity, "unit": equipment.unit_of(quantity)}
                    key = quantity, key_of(defaults | stated), str(keys)
                    made = blank | {"conditions": stated} | keys
                    blanks.setdefault(key, (made, set()))[1].update(x)
    return [_with_nulls(blank, sorted(x), equipment) for blank, x in blanks.values()]


def _grids(
    rule: Rule, conditions: Conditions, equipment: Equipment
) -> Iterator[tuple[dict[str, Any], list[float]]]:
    """The positions to read in each band, with the keys that their measurement needs."""
    if not rule.bands:
        yield {}, []
    elif rule.uses:  # The bands move with a reading that is yet to be taken.
        sweep = equipment.ruleset.sweeps.get(rule.sweep or "")
        step = min((b.step for b in rule.bands if b.step), default=sweep and sweep.max_step_deg)
        yield {}, [tidy(x) for x in np.linspace(-180, 180, int(np.ceil(360 / (step or 1))) + 1)]
    else:
        line = line_for(rule, equipment, equipment.variables(fixed_by(rule.when) | conditions))
        steps = Steps(rule, line, equipment)
        for cell in line.cells:
            rbw = bandwidth_range(cell)
            keys: dict[str, Any] = {"rbw_hz": rbw[1]} if rbw else {}
            if not cell.bounded:
                yield keys, []
            elif steps.emission and (cell.step is None or rbw):
                # One null keeps the list from claiming that a search found nothing.
                near = line.cells if not rbw else [cell]
                low, high = min(c.start for c in near), max(c.stop for c in near)
                searched = [tidy(low / 1e6), tidy(high / 1e6)]
                yield keys | {"searched": searched}, [round((low + high) / 2)]
            else:
                yield keys, _points_in(cell, steps)


def _points_in(cell: Cell, steps: Steps) -> list[float]:
    width = cell.stop - cell.start
    if cell.at:
        return [options[0] for options in cell.at]
    if not steps.is_swept(cell) or not width:
        return [cell.start + width / 2]
    step = min(steps.at_lower_edge(cell), width / (cell.band.min_points or 1))
    if cell.step is None or cell.band.min_points:
        digit = 10 ** np.floor(np.log10(step))
        step = np.floor(step / digit) * digit
    x = np.arange(cell.start, cell.stop, max(step, width / _MOST_POINTS))
    return [*x.round(3).tolist(), cell.stop]


def _with_nulls(blank: dict[str, Any], x: list[float], equipment: Equipment) -> dict[str, Any]:
    axis = equipment.ruleset.quantities[blank["quantity"]].axis
    blank = {key: value for key, value in blank.items() if value}
    if axis == "none" or not x:
        return blank | {"value": None}
    if axis == "frequency":
        blank |= {"frequency_unit": "MHz", "frequencies": [tidy(f / 1e6) for f in x]}
    else:
        blank["angles"] = x
    return blank | {"values": [None] * len(x)}
