"""The limits that hold for a type, with their numbers worked out."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np

from limitline.engine.conditions import fixed_by
from limitline.engine.equipment import Equipment, quantity_named
from limitline.engine.lines.line import Cell, Line, Side, bands_of, level_at, line_for
from limitline.engine.lines.margins import bandwidth_range
from limitline.engine.numbers import snap, tidy
from limitline.engine.sweeps.steps import Steps
from limitline.messages import say
from limitline.model.names import match
from limitline.model.plan import LimitBand, RuleLimits
from limitline.model.refusal import Refusal
from limitline.rulebook.format.rules import Band, Rule
from limitline.rulebook.format.terms import When, values_of
from limitline.rulebook.version import RuleVersion


def limits_in_force(
    version: RuleVersion,
    type_spelling: str,
    *,
    on: date,
    quantity: str | None = None,
    frequency_hz: float | None = None,
    attributes: Mapping[str, Any] | None = None,
) -> list[RuleLimits]:
    """With `frequency_hz`, the rules that have a limit there or that know no frequency."""
    equipment, assumed = equipment_with_examples(version, type_spelling, attributes or {}, on)
    wanted = None if quantity is None else quantity_named(quantity, equipment, "")
    found = []
    for rule_id, rule in equipment.rules.items():
        follows = rule.source and rule.source.operation == "formula" and rule.source.quantity
        if rule.alternative_of or wanted not in (None, rule.quantity, follows):
            continue
        limits = limits_of(rule_id, rule, equipment, frequency_hz)
        if assumed and any(isinstance(band.low, str) for band in rule.bands):
            limits.depends_on = say("bands_assumed", assumed=assumed)
        if frequency_hz is None or not rule.bands or limits.frequency_hz is not None:
            found.append(limits)
    return found


def equipment_with_examples(
    version: RuleVersion, type_spelling: str, attributes: Mapping[str, Any], day: date
) -> tuple[Equipment, dict[str, Any]]:
    """For browsing only: a required attribute that is not given takes its example value."""
    assumed = {
        name: spec.example
        for name, spec in version.ruleset.attributes.items()
        if (spec.required or spec.asked)
        and spec.example is not None
        and not match(name, attributes)
    }
    return Equipment(version, type_spelling, {**assumed, **attributes}, day), assumed


def limits_of(
    rule_id: str, rule: Rule, equipment: Equipment, at_hz: float | None = None
) -> RuleLimits:
    unit = equipment.unit_of(rule.quantity)
    limits = RuleLimits(
        rule=rule_id,
        title=rule.title or equipment.ruleset.quantities[rule.quantity].title,
        quantity=rule.quantity,
        group=rule.group,
        need=rule.need,
        kind="attestation" if unit is None else "not_held" if rule.not_held else "limit",
        unit=unit,
        conditions=_listed(rule.when) | ({"detector": [rule.detector]} if rule.detector else {}),
        clause=equipment.version.cite(rule.clause),
        basis=rule.basis or "printed",
        note=rule.not_held or rule.note,
    )
    if unit is None:
        return limits
    try:
        line = line_for(
            rule, equipment, equipment.variables(fixed_by(rule.when)), any_conditions=True
        )
        limits.bands = [_band(cell, line, rule, equipment) for cell in line.cells]
    except Refusal as refusal:
        uses = " and ".join(rule.uses.values())
        limits.depends_on = (
            say("limit_depends_on_reading", uses=uses) if uses else refusal.faults[0].detail
        )
        limits.bands = [_unworked(band, rule) for band in bands_of(rule)]
        return limits
    if not rule.bands or (at_hz is not None and line.axis == "frequency"):
        _add_limit_at(limits, line, snap([at_hz if rule.bands else 0]))
        limits.frequency_hz = at_hz if rule.bands and limits.bands else None
    return limits


def _add_limit_at(limits: RuleLimits, line: Line, x: Any) -> None:
    """Narrows the bands to those over `x`, and takes the strictest of their limits."""
    over = [x[cell.span(x)].size > 0 for cell in line.cells]
    limits.bands = [band for band, inside in zip(limits.bands, over, strict=True) if inside]
    cells = [cell for cell, inside in zip(line.cells, over, strict=True) if inside and line.held]
    lowers = [(_level(c.lower, x), c) for c in cells if c.lower is not None]
    uppers = [(_level(c.upper, x), c) for c in cells if c.upper is not None]
    if lowers:
        limits.min, cell = max(lowers, key=lambda pair: pair[0])
        limits.limit, limits.bound, limits.basis = limits.min, "min", cell.basis
    if uppers:
        limits.max, cell = min(uppers, key=lambda pair: pair[0])
        limits.limit, limits.bound, limits.basis = limits.max, "max", cell.basis


def _level(side: Side, x: Any) -> float:
    return tidy(float(np.asarray(level_at(side, np.atleast_1d(x))).item()))


def _band(cell: Cell, line: Line, rule: Rule, equipment: Equipment) -> LimitBand:
    band = _unworked(cell.band, rule)
    band.basis, band.required_hz = cell.basis, [list(options) for options in cell.at]
    band.rbw_hz = bandwidth_range(cell)
    start, stop = (x if np.isfinite(x) else None for x in (cell.start, cell.stop))
    steps = Steps(rule, line, equipment)
    step = None
    if steps.is_swept(cell) and start is not None and not rule.listed:
        largest = steps.at_lower_edge(cell)
        step = tidy(largest, 6) if np.isfinite(largest) else None
    if line.axis == "angle":
        band.from_deg, band.to_deg, band.largest_step_deg = start, stop, step
    else:
        band.from_hz, band.to_hz, band.largest_step_hz = start, stop, step
    if line.held:
        band.min, band.max = (
            None if side is None else (_level(side, start or 0.0), _level(side, stop or 0.0))
            for side in (cell.lower, cell.upper)
        )
        if band.slope == "formula" and not any(map(callable, (cell.lower, cell.upper))):
            band.slope = "flat"
    return band


def _unworked(band: Band, rule: Rule) -> LimitBand:
    levels = (band.min, band.max, band.nominal)
    formula = next((level for level in levels if isinstance(level, str)), None)
    sloped = any(isinstance(level, tuple) for level in levels)
    return LimitBand(
        slope="formula" if formula else band.slope if sloped else "flat",
        formula=formula,
        strict=band.strict,
        when=_listed(band.when),
        only_at_required=band.only_at,
        basis=band.basis or rule.basis or "printed",
        alternatives=band.alternatives,
        note=band.note,
    )


def _listed(when: When) -> dict[str, list[str | float]]:
    return {name: values_of(wanted) for name, wanted in when.items()}
