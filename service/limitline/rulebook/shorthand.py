"""Spelling out a rule's shorthand, so that the engine meets only plain bands in one unit.

The shorthand is `limit_unit`, `about` with its `mirror`, and formulas at the ends of a slope.
"""

import re
from math import log10
from typing import Any, TypeVar

from limitline.messages import say
from limitline.model.units import UNITS
from limitline.rulebook.format.rules import Band, Limit, Rule
from limitline.rulebook.format.vocabulary import Quantity
from limitline.rulebook.formula import parse
from limitline.rulebook.wording import figure

_Limit = TypeVar("_Limit", bound=Limit)
_READING = re.compile(r"\breading\b")


def spelt_out(rule: Rule, quantity: Quantity | None) -> Rule:
    """The very same rule, if it has no shorthand."""
    if quantity is None or not (
        rule.limit_unit or rule.about or any(map(_has_formula_end, rule.bands))
    ):
        return rule
    update: dict[str, Any] = {"limit_unit": None, "about": None}
    bands = rule.bands
    if rule.limit_unit and (conversion := conversion_of(rule.limit_unit, quantity)):
        bands = [_converted(band, conversion, rule.limit_unit) for band in bands]
        update["limit"] = rule.limit and _converted(rule.limit, conversion, rule.limit_unit)
    place = "angle_deg"
    if quantity.axis == "frequency":
        place = f"f_hz / {figure(float(UNITS[rule.frequency_unit or 'Hz'].scale))}"
    if rule.about:
        sides = (-1, 1) if rule.mirror else (1,)
        bands = [_about(band, rule.about, side, place) for side in sides for band in bands[::side]]
        update["mirror"] = False
    bands = [_with_formula_slopes(b, place) if _has_formula_end(b) else b for b in bands]
    return rule.model_copy(update=update | {"bands": bands})


def conversion_of(unit_name: str, quantity: Quantity) -> str | None:
    """The formula, in terms of `reading`, from that unit to the quantity's own in decibels."""
    if quantity.unit is None or quantity.units or not UNITS[quantity.unit].decibels:
        return None
    given, wanted = UNITS[unit_name], UNITS[quantity.unit]
    if given.dimension != wanted.dimension:
        return next((one.formula for one in quantity.conversions if one.unit == given.name), None)
    ratio = given.scale / wanted.scale
    if given.decibels:
        return f"reading + {figure(wanted.decibels * log10(ratio))}"
    return f"{wanted.decibels} * log10(reading * {figure(ratio)})"


def along_slope(band: Band, ends: tuple[Any, Any], place: float | str | None) -> float | str:
    """The level at a place on the band's slope: a number, unless it depends on a name."""
    first, last, start, stop, at = (f"({figure(v)})" for v in (*ends, band.low, band.high, place))
    if band.slope == "log":
        along = f"log10({at} / {start}) / log10({stop} / {start})"
    else:
        along = f"({at} - {start}) / ({stop} - {start})"
    return _simplified(f"{first} + ({last} - {first}) * {along}")


def _converted(limit: _Limit, conversion: str, unit_name: str) -> _Limit:
    def convert(level: Any) -> Any:
        if isinstance(level, tuple):
            return tuple(map(convert, level))
        return (
            None if level is None else _simplified(_READING.sub(f"({figure(level)})", conversion))
        )

    printed = " – ".join(figure(level) for level in (limit.min, limit.max) if level is not None)
    return limit.model_copy(
        update={
            "min": convert(limit.min),
            "max": convert(limit.max),
            "alternatives": [convert(number) for number in limit.alternatives],
            "note": limit.note or say("printed_as", level=printed, unit=unit_name),
        }
    )


def _about(band: Band, carrier: str, side: int, place: str) -> Band:
    """A band of offsets as one of frequencies, above the carrier or with `side` -1 below it."""
    sign = "+" if side > 0 else "-"
    band = _with_formula_slopes(band, f"{sign}({place} - ({carrier}))")

    def edge(offset: float | str | None) -> float | str | None:
        return None if offset is None else _simplified(f"({carrier}) {sign} ({figure(offset)})")

    offsets = [band.from_, band.above, band.below, band.to][::side]
    return band.model_copy(
        update=dict(zip(("from_", "above", "below", "to"), map(edge, offsets), strict=True))
    )


def _has_formula_end(band: Band) -> bool:
    slopes = (level for level in (band.min, band.max) if isinstance(level, tuple))
    return any(isinstance(end, str) for ends in slopes for end in ends)


def _with_formula_slopes(band: Band, place: str) -> Band:
    levels = {"min": band.min, "max": band.max}
    slopes = {side: ends for side, ends in levels.items() if isinstance(ends, tuple)}
    formulas = {side: along_slope(band, ends, place) for side, ends in slopes.items()}
    return band.model_copy(update={**formulas, "slope": "linear"})


def _simplified(text: str) -> float | str:
    formula = parse(text)
    return formula.text if formula.names else float(formula({}))
