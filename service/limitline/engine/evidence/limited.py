"""The frequencies at which a type has a limit on a quantity, under any conditions."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.numbers import edge
from limitline.model.refusal import Refusal
from limitline.model.traces import Flags, Floats
from limitline.model.units import UNITS
from limitline.rulebook.format.rules import Band, Rule


def limited_bands(quantity: str, equipment: Equipment) -> list[tuple[float, float, bool]]:
    """Each band's edges in hertz, and whether the signal runs from output to input there."""

    def work_out() -> list[tuple[float, float, bool]]:
        if equipment.ruleset.quantities[quantity].axis != "frequency":
            return []
        rules = equipment.rules_fed_by(quantity)
        bands = {
            (*_edges(band, rule, equipment), band.reverse) for rule in rules for band in rule.bands
        }
        upstream = {(low, high) for low, high, reverse in bands if reverse}
        return sorted({(low, high, (low, high) in upstream) for low, high, _ in bands})

    return equipment.remember(("limited bands", quantity), work_out)


def _edges(band: Band, rule: Rule, equipment: Equipment) -> tuple[float, float]:
    """An edge that depends on a measurement's conditions could be anywhere."""
    scale = UNITS[rule.frequency_unit or "Hz"].scale

    def in_hertz(amount: float | str | None, otherwise: float) -> float:
        if amount is None:
            return otherwise
        if isinstance(amount, float):
            return edge(amount * scale)
        try:
            variables = equipment.extended(equipment.variables({}), rule.let)
            return edge(equipment.number(amount, variables) * scale)
        except Refusal:
            return otherwise

    return in_hertz(band.low, 0.0), in_hertz(band.high, np.inf)


def whole_range(quantity: str, equipment: Equipment) -> tuple[float, float] | None:
    bands = limited_bands(quantity, equipment)
    return (bands[0][0], max(high for _, high, _ in bands)) if bands else None


def in_a_band(
    x: Floats, quantity: str, equipment: Equipment, upstream: bool | None = None
) -> Flags:
    """Which of the positions a limit covers; with `upstream`, a limit in that direction only."""
    if equipment.ruleset.quantities[quantity].axis != "frequency":
        return np.full(x.size, bool(equipment.rules_fed_by(quantity)))
    inside = np.zeros(x.size, dtype=bool)
    for low, high, reverse in limited_bands(quantity, equipment):
        if upstream in (None, reverse):
            inside[x.searchsorted(low) : x.searchsorted(high, "right")] = True
    return inside
