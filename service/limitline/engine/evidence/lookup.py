"""Another quantity's reading, for a limit or a method that depends on it."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.numbers import edge, hertz
from limitline.engine.series import Series
from limitline.engine.validity import telling_apart
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.units import UNITS
from limitline.model.verdict import Conditions


def reading_of(
    quantity: str,
    conditions: Conditions,
    sample: str | None,
    posted: list[Series],
    equipment: Equipment,
) -> float | None:
    """Its reading under the same conditions and, if it has a frequency axis, frequency."""
    at_hz = pattern_frequency(conditions, equipment)
    by_frequency = equipment.ruleset.quantities[quantity].axis == "frequency" and at_hz is not None
    alike = [
        series
        for series in posted
        if series.quantity == quantity
        and series.sample in (None, sample)
        and all(conditions.get(name, v) == v for name, v in _that_matter(series, equipment).items())
    ]

    def readings(f: float | None) -> dict[float, Series]:
        return {
            value: series
            for series in alike
            for value in (_at(series, f, equipment) if f else series.values.tolist())
            if not np.isnan(value)
        }

    found = readings(at_hz if by_frequency else None)
    if not found and by_frequency and at_hz:
        for other_hz in _accepted_in_place_of(at_hz, quantity, equipment):
            found = found or readings(other_hz)
    if len(found) > 1:
        where = say("at_place", place=hertz(at_hz)) if by_frequency and at_hz else ""
        raise Refusal(
            say("reference_ambiguous", quantity=quantity, where=where),
            pointer=list(found.values())[-1].pointer,
        )
    for value, series in found.items():
        if series.broken_settings or any(value in bad.values for bad in series.impossible):
            causes = [*series.broken_settings, *(bad.cause for bad in series.impossible)]
            raise Refusal(
                say("reference_unusable", quantity=quantity, cause=causes[0]),
                pointer=series.pointer,
            )
    return next(iter(found), None)


def _accepted_in_place_of(at_hz: float, quantity: str, equipment: Equipment) -> list[float]:
    """The frequencies that meet the same requirement, as the forms' 12.20 GHz does 12.25 GHz."""
    others = []
    for rule in equipment.rules_fed_by(quantity):
        scale = UNITS[rule.frequency_unit or "Hz"].scale
        for options in (options for band in rule.bands for options in band.required):
            in_hertz = [edge(f * scale) for f in options]
            if at_hz in in_hertz:
                others += in_hertz
    return others


def _that_matter(series: Series, equipment: Equipment) -> Conditions:
    """Its conditions, less a logged temperature and the like that its limits do not depend on."""
    rules = equipment.rules_fed_by(series.quantity)
    telling = {name for rule in rules for name in telling_apart(series.conditions, rule, equipment)}
    return {name: v for name, v in series.conditions.items() if name in telling or not rules}


def pattern_frequency(conditions: Conditions, equipment: Equipment) -> float | None:
    for name, value in conditions.items():
        unit = equipment.ruleset.conditions[name].frequency_unit
        if unit and isinstance(value, float):
            return edge(value * UNITS[unit].scale)
    return None


def _at(series: Series, at_hz: float, equipment: Equipment) -> list[float]:
    exact: list[float] = series.values[np.abs(series.x - at_hz) <= 1].tolist()
    after = int(np.searchsorted(series.x, at_hz))
    tolerance_hz = equipment.ruleset.policy.frequency_tolerance * at_hz
    beside: list[float] = series.values[np.abs(series.x - at_hz) <= tolerance_hz].tolist()
    if exact or not 0 < after < series.x.size:
        return exact or beside
    steps = [sweep.max_step_hz for sweep in equipment.ruleset.sweeps.values() if sweep.max_step_hz]
    near = series.x[after] - series.x[after - 1] <= min(steps, default=0)
    if near:
        return [float(np.interp(at_hz, series.x, series.values))]
    return beside
