"""Numbers as a report prints them. Rounding never hides which side of a limit a reading is on."""

import math
from dataclasses import dataclass

from limitline.model.verdict import Point, Result

DASH = "–"
_MOST_PLACES = 9
_SIGNS = {("min", False): "≧", ("min", True): ">", ("max", False): "≦", ("max", True): "<"}
_MULTIPLES = ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz"))


@dataclass(frozen=True)
class Figures:
    """A reading, its limit and the margin, all to the same decimal place."""

    measured: str
    limit: str
    margin: str


def figures(point: Point) -> Figures:
    places = _places(point.limit or point.measured, point.margin)
    return Figures(
        _fixed(point.measured, places), _limit(point, places), _fixed(point.margin, places, "+")
    )


def _limit(point: Point, places: int) -> str:
    limit = _fixed(point.limit, places)
    if point.limit is None or point.bound is None:
        return limit
    # A verdict of release 1.0.0 has no `strict`, but a reading on its limit fails only such a one.
    fails = isinstance(point, Result) and point.status == "fail" and not point.guard_band
    strict = point.strict or (fails and point.margin == 0)
    if point.other_limit is None:
        return f"{_SIGNS[point.bound, strict]} {limit}"
    low, high = (_fixed(side, places) for side in sorted([point.limit, point.other_limit]))
    if strict:
        return f"> {low}, < {high}"
    return f"±{high}" if point.limit == -point.other_limit else f"{low}～{high}"


def margin(value: float | None) -> str:
    return _fixed(value, _places(None, value), "+")


def number(value: float | None, digits: int = 6) -> str:
    """To `digits` significant digits, with no trailing zeros."""
    if value is None:
        return DASH
    whole = len(f"{abs(value):.0f}")
    return f"{value + 0.0:.{max(digits, whole) if whole <= 12 else digits}g}"


def with_unit(text: str, unit: str | None) -> str:
    """A plain ratio shows no unit."""
    return text if unit in (None, "1") or text == DASH else f"{text} {unit}"


def difference_unit(unit: str | None) -> str | None:
    """Two levels in dBµV, or in any other decibel unit, differ by plain dB."""
    return "dB" if unit and unit.startswith("dB") else unit


def as_difference(text: str, unit: str | None) -> str:
    return with_unit(text, difference_unit(unit))


def frequency_unit(hertz: float) -> tuple[float, str]:
    """The multiple in which engineers quote `hertz`: television bands stay in MHz."""
    fitting = (m for m in _MULTIPLES if abs(hertz) >= (10 if m[1] == "GHz" else 1) * m[0])
    return next(fitting, (1.0, "Hz"))


def frequency(hertz: float | None) -> str:
    if hertz is None:
        return DASH
    scale, unit = frequency_unit(hertz)
    return f"{number(hertz / scale, 7)} {unit}"


def place(point: Point) -> str:
    """The frequency and the angle of `point`, whichever it has."""
    parts = [] if point.frequency_hz is None else [frequency(point.frequency_hz)]
    parts += [] if point.angle_deg is None else [f"{number(point.angle_deg)}°"]
    return ", ".join(parts) or DASH


def _places(size: float | None, gap: float | None) -> int:
    """Two places, or as many as give the limit three digits and a small margin two."""
    places = 2
    for value, digits in ((size, 3), (gap, 2)):
        if value and math.isfinite(value):
            wanted = min(digits - 1 - math.floor(math.log10(abs(value))), _MOST_PLACES)
            while places < wanted and not math.isclose(round(value, places), value, rel_tol=1e-6):
                places += 1
    return places


def _fixed(value: float | None, places: int, sign: str = "") -> str:
    if value is None:
        return DASH
    if value == 0:
        return f"{0:.{places}f}"
    if abs(value) >= 1e12 or (sign and round(value, places) == 0):
        return f"{value:{sign}.2e}"
    return f"{value:{sign}.{places}f}"
