"""The part of a band that lies in a range of frequency."""

from math import inf
from typing import Any

from limitline.rulebook.format.rules import Band
from limitline.rulebook.shorthand import along_slope
from limitline.rulebook.wording import figure


def part_of(band: Band, low: float, high: float) -> Band | None:
    """The band itself if it lies wholly in the range, or None if it lies outside.

    A part is laid over its band, which stays whole. It asks for no readings of its own, so what
    must be measured remains what the standard says.
    """
    start = band.low if isinstance(band.low, float) else -inf
    stop = band.high if isinstance(band.high, float) else inf
    if low <= start and stop <= high:
        return band
    only_touches = low < high and (stop == low or start == high)
    if stop < low or start > high or only_touches:
        return None
    inside = ([f for f in options if low <= f <= high] for options in band.required)
    required = [options for options in inside if options]
    if band.only_at and not required:
        return None
    update: dict[str, Any] = {"if_posted": True, "at": required}
    if low > start:
        update |= {"above": None, "from_": _inner("max", band.low, low)}
    if high < stop:
        update |= {"below": None, "to": _inner("min", band.high, high)}
    part = band.model_copy(update=update)
    for side in ("min", "max"):
        if isinstance(ends := getattr(band, side), tuple):
            setattr(part, side, tuple(along_slope(band, ends, x) for x in (part.low, part.high)))
    return part


def _inner(pick: str, edge: float | str | None, bound: float) -> float | str:
    return f"{pick}({edge}, {figure(bound)})" if isinstance(edge, str) else bound
