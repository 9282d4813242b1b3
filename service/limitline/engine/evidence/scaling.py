"""Bringing readings into the limit's unit, and noticing those that cannot be true."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.conversion import convert, convertible
from limitline.engine.evidence.methods import methods_of
from limitline.engine.holds import hold
from limitline.engine.numbers import LARGEST
from limitline.engine.series import Impossible, Series
from limitline.messages import say, together
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats, Trace
from limitline.model.units import UNITS, Unit
from limitline.model.verdict import Hold
from limitline.rulebook.format.vocabulary import Plausible

_PER_HERTZ = {("power", "power density"): "dBW", ("relative level", "phase noise"): "dBc"}
"""The kinds of level that a bandwidth turns into a density, and the unit that it is done in."""


def in_limit_unit(
    trace: Trace, quantity: str, equipment: Equipment, pointer: str
) -> tuple[Floats, list[Impossible]]:
    spec = equipment.ruleset.quantities[quantity]
    wanted = UNITS[equipment.unit_of(quantity) or "1"]
    own = UNITS[trace.unit or wanted.name]
    impossible = []
    if convertible(own, wanted, spec.at_terminal):
        values = convert(trace.values, own, wanted, trace.impedance_ohm, pointer)
    elif conversion := next((c for c in spec.conversions if c.unit == own.name), None):
        impossible = implausible(
            quantity, trace.x, trace.values, own.name, conversion.plausible, pointer
        )
        variables = equipment.attributes | {"reading": trace.values}
        values = np.asarray(equipment.work_out(conversion.formula, variables), dtype=np.float64)
        values = np.where(np.isnan(trace.values), np.nan, values)
    elif (own.dimension, wanted.dimension) in _PER_HERTZ:
        values = _per_hertz(trace, own, wanted, pointer)
    else:
        detail = say("unit_does_not_convert", quantity=quantity, wanted=wanted.name, unit=own.name)
        raise Refusal(
            together(detail, *_cure(own, wanted, quantity, equipment)), pointer=f"{pointer}/unit"
        )
    if values is not trace.values:
        lost = ~(np.abs(values) < LARGEST) & ~np.isnan(trace.values)
        if lost.any():
            cause = say("no_value_in_unit", unit=wanted.name)
            impossible.append(
                Impossible(quantity, trace.x[lost], trace.values[lost], own.name, cause, pointer)
            )
            values = np.where(lost, np.nan, values)
    return values, impossible + implausible(
        quantity, trace.x, values, wanted.name, spec.plausible, pointer
    )


def _per_hertz(trace: Trace, own: Unit, wanted: Unit, pointer: str) -> Floats:
    """A level as a density. The resolution bandwidth stands for the noise bandwidth."""
    if not trace.rbw_hz:
        detail = say("density_needs_bandwidth", unit=own.name, wanted=wanted.name)
        raise Refusal(detail, pointer=f"{pointer}/rbw_hz", field="rbw_hz")
    base = _PER_HERTZ[own.dimension, wanted.dimension]
    level = convert(trace.values, own, UNITS[base], None, pointer) - 10 * np.log10(trace.rbw_hz)
    return convert(level, UNITS[f"{base}/Hz"], wanted, None, pointer)


def _cure(own: Unit, wanted: Unit, quantity: str, equipment: Equipment) -> list[str]:
    at_a_receiver = own.dimension in ("voltage", "power")
    if at_a_receiver and wanted.dimension == "field":
        return [say("add_the_antenna_factor")]
    if at_a_receiver and wanted.dimension == "current":
        return [say("add_the_probe_factor")]
    if at_a_receiver and equipment.ruleset.quantities[quantity].transducer:
        return [say("add_the_clamp_factor")]
    methods = methods_of(quantity, equipment)
    if at_a_receiver and wanted.dimension == "power" and methods:
        return [say("name_a_method", methods=listed(methods))]
    of_a_trace = [name for name, method in methods.items() if method.reading_unit]
    return [say("name_a_method", methods=listed(of_a_trace))] if of_a_trace else []


def invalid(series: Series, equipment: Equipment) -> list[Hold]:
    """Readings that show a set-up other than the method's, such as an unmodulated carrier."""
    quantity, unit = series.quantity, equipment.unit_of(series.quantity) or ""
    valid = equipment.ruleset.quantities[quantity].valid_readings
    holds = []
    for odd in implausible(quantity, series.x, series.values, unit, valid, ""):
        cure = valid.too_low if odd.values[0] < (valid.min or -np.inf) else valid.too_high
        reading = f"{odd.values[0]:.6g} {unit}"
        detail = say(
            "reading_shows_invalid_test", quantity=quantity, reading=reading, cure=cure or ""
        )
        holds.append(hold("test_invalid", detail, series.pointer, "test_invalid"))
    return holds


def unusual(series: Series, equipment: Equipment) -> list[Hold]:
    """Readings that could be true of some equipment, but hardly of this family."""
    holds = []
    for family, usual in equipment.ruleset.quantities[series.quantity].plausible_for.items():
        if not equipment.version.is_among(equipment.type, [family]):
            continue
        unit = equipment.unit_of(series.quantity) or ""
        for odd in implausible(series.quantity, series.x, series.values, unit, usual, ""):
            detail = say(
                "implausible_reading",
                quantity=series.quantity,
                reading=f"{odd.values[0]:.6g} {unit}",
                type=equipment.type,
            )
            holds.append(hold("implausible_reading", detail, series.pointer))
    return holds


def implausible(
    quantity: str, x: Floats, values: Floats, unit: str, plausible: Plausible, pointer: str
) -> list[Impossible]:
    found = []
    if plausible.band_mhz:
        inside = (plausible.band_mhz[0] * 1e6 <= x) & (x <= plausible.band_mhz[1] * 1e6)
        x, values = x[inside], values[inside]
    for bound, beyond, code, hint in (
        (plausible.min, np.less, "cannot_be_under", plausible.too_low),
        (plausible.max, np.greater, "cannot_be_over", plausible.too_high),
    ):
        if bound is not None and np.count_nonzero(bad := beyond(values, bound)):
            cause = together(say(code, bound=bound), hint or say("check_unit_and_sign"))
            found.append(Impossible(quantity, x[bad], values[bad], unit, cause, pointer))
    return found
