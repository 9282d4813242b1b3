"""An expanded uncertainty, from the unit that the lab states it in to the limit's."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import LARGEST
from limitline.engine.series import Series
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.units import UNITS, Unit, find_unit
from limitline.rulebook.format.rules import Rule

_DECIBELS_OF = {"power": 10, "voltage": 20, "field": 20, "current": 20}


def stated_uncertainty(
    series: Series, rule: Rule, equipment: Equipment
) -> tuple[float, Unit] | None:
    """U for this rule and its unit, if the measurement gives it."""
    amount, limit_unit = series.uncertainty, equipment.unit_of(rule.quantity)
    if isinstance(amount, dict):
        alike = series.uncertainty_unit or equipment.unit_of(series.quantity) == limit_unit
        amount = amount.get(rule.quantity, amount.get(series.quantity) if alike else None)
    unit = find_unit(series.uncertainty_unit or limit_unit or "")
    return None if amount is None or unit is None else (amount, unit)


def in_limit_unit(
    amount: float,
    unit: Unit,
    judged: Judged,
    index: int,
    beyond: bool,
    rule: Rule,
    equipment: Equipment,
) -> float:
    """How far from the limit a reading is exactly U from it: inside, or with `beyond` outside."""
    series, limit_unit = judged.series, UNITS[equipment.unit_of(rule.quantity) or "1"]
    if series.uncertainty_unit is None or (unit.decibels and limit_unit.decibels):
        return amount
    limit, is_upper = judged.limit_at(index)
    inward = -1 if is_upper != beyond else 1
    if rule.source and rule.source.operation == "formula" and series.origins:
        band = _through_formula(amount, unit, judged, index, -inward, rule, equipment)
    elif unit.dimension == limit_unit.dimension and not limit_unit.decibels and not unit.decibels:
        band = amount * unit.scale / limit_unit.scale
    else:
        band = abs(_moved(limit, limit_unit, inward * amount, unit) - limit)
        if np.isnan(band):
            band = _through_conversion(amount, unit, limit, inward, rule, equipment)
    if np.isnan(band):
        detail = say(
            "uncertainty_unit_unfit", unit=unit.name, quantity=rule.quantity, to=limit_unit.name
        )
        pointer = f"{series.pointer}/uncertainty_unit"
        raise Refusal(detail, pointer=pointer, field="uncertainty_unit")
    return float(min(band, LARGEST))


def _moved(value: float, unit: Unit, by: float, by_unit: Unit) -> float:
    """`value` with `by` added, or NaN where the two units have nothing to do with each other."""
    per_decade = unit.decibels or _DECIBELS_OF.get(unit.dimension) or np.nan
    with np.errstate(all="ignore"):
        linear = np.float_power(10, value / unit.decibels) if unit.decibels else value
        if by_unit.decibels:
            linear = linear * np.float_power(10, by / per_decade)
        elif by_unit.dimension == unit.dimension:
            linear = linear + by * by_unit.scale / unit.scale
        elif by_unit.dimension == "ratio" and unit.dimension != "relative level":
            linear = linear * (1 + by * by_unit.scale)
        else:
            return np.nan
        return float(unit.decibels * np.log10(max(linear, 1e-30)) if unit.decibels else linear)


def _through_formula(
    amount: float,
    unit: Unit,
    judged: Judged,
    index: int,
    sign: int,
    rule: Rule,
    equipment: Equipment,
) -> float:
    """By how much the derived value moves towards `sign` when its reading moves by U."""
    series = judged.series
    assert rule.source and series.working
    reading = float(series.working.inputs["reading"][index])
    reading_unit = UNITS[equipment.unit_of(series.quantity) or "1"]
    limit_unit = UNITS[equipment.unit_of(rule.quantity) or "1"]
    if unit.dimension == limit_unit.dimension != reading_unit.dimension:
        return amount * unit.scale / limit_unit.scale
    ends = np.array([_moved(reading, reading_unit, by, unit) for by in (-amount, amount)])
    variables = equipment.extended(equipment.variables(series.conditions), rule.let)
    derived = equipment.work_out(rule.source.formula or "", variables | {"reading": ends})
    return float(np.max(sign * (derived - series.values[index])))


def _through_conversion(
    amount: float, unit: Unit, limit: float, sign: int, rule: Rule, equipment: Equipment
) -> float:
    """For a quantity that is read in another unit, as VSWR is read as a return loss."""
    conversions = equipment.ruleset.quantities[rule.quantity].conversions
    formula = next((one.formula for one in conversions if one.unit == unit.name), None)
    if formula is None:
        return np.nan
    readings = np.geomspace(1e-3, 1e3, 20_000)  # The formula is inverted by a table.
    values = equipment.work_out(formula, equipment.attributes | {"reading": readings})
    order = np.argsort(values)
    at_limit = np.interp(limit, values[order], readings[order])
    ends = np.maximum([at_limit - amount, at_limit + amount], readings[0])
    moved = equipment.work_out(formula, equipment.attributes | {"reading": ends})
    return float(np.max(sign * (moved - limit)))
