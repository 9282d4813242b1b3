"""Converting readings between units."""

import numpy as np

from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.model.units import UNITS, Unit, find_unit


def unit_named(spelling: str, pointer: str, key: str = "unit") -> Unit:
    if unit := find_unit(spelling):
        return unit
    raise Refusal(unknown("unit", spelling, UNITS), pointer=f"{pointer}/{key}", field=key)


def hertz_per(spelling: str | None, pointer: str) -> float:
    unit = find_unit(spelling) if spelling else None
    if unit is None or unit.dimension != "frequency":
        raise Refusal(
            say("frequency_unit_needed"),
            pointer=f"{pointer}/frequency_unit",
            field="frequency_unit",
            choices=("Hz", "kHz", "MHz", "GHz"),
        )
    return unit.scale


def convertible(source: Unit, target: Unit, at_terminal: bool | None = None) -> bool:
    """V²/Z is the quantity only `at_terminal`: by default, where that is a voltage."""
    dimensions = {source.dimension, target.dimension}
    if at_terminal is None:
        at_terminal = target.dimension == "voltage"
    # Watts stand for volts only between levels: a supply's 15 V is no power.
    levels = dimensions == {"power", "voltage"} and bool(source.decibels or target.decibels)
    return len(dimensions) == 1 or (levels and at_terminal)


def convert(
    values: Floats, source: Unit, target: Unit, impedance_ohm: float | None, pointer: str
) -> Floats:
    """Where the target has no value for a reading (0 W in dBm), the outcome is not finite."""
    if source == target:
        return values
    with np.errstate(all="ignore"):
        if source.dimension != target.dimension:
            if impedance_ohm is None:
                raise Refusal(
                    say("impedance_needed", unit=source.name, wanted=target.name),
                    pointer=f"{pointer}/impedance_ohm",
                    field="impedance_ohm",
                )
            to_volts = source.dimension == "power"
            own, other = ("dBW", "dBV") if to_volts else ("dBV", "dBW")
            shift = 10 * np.log10(impedance_ohm) * (1 if to_volts else -1)
            level = convert(values, source, UNITS[own], None, pointer) + shift
            return convert(level, UNITS[other], target, None, pointer)
        ratio = source.scale / target.scale
        if source.decibels and target.decibels:
            return np.asarray(values + target.decibels * np.log10(ratio))
        linear = (10 ** (values / source.decibels) if source.decibels else values) * ratio
        return np.asarray(target.decibels * np.log10(linear) if target.decibels else linear)
