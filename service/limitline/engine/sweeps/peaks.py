"""Separate peaks in a curve of reading minus limit."""

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit

_ALIKE_DB = 0.5
"""Two readings of equal sidebands differ by no more than this."""


def in_decibels(values: Floats, unit: Unit | None) -> Floats:
    if unit is None or unit.decibels:
        return values
    return (10 if unit.dimension == "power" else 20) * np.log10(np.maximum(values, 1e-300))


def excess_db(judged: Judged, unit: Unit | None) -> Floats:
    """Reading minus limit in decibels; minus infinity where nothing was judged."""
    if unit is None or unit.decibels:
        return -judged.margin
    with np.errstate(all="ignore"):
        level = in_decibels(judged.values / (judged.values + judged.margin), unit)
    return np.where(judged.cell >= 0, np.nan_to_num(level), -np.inf)


def stretch_of(
    peak: int, window: slice, values: Floats, excess: Floats, joined: Flags, dip_db: float
) -> slice:
    """The points about `peak`, within `window`, that belong to it.

    On each side they end where two points are not `joined`, at the bottom of a dip, and before
    a point that is higher than the peak both in level and against the limit.
    """
    up, down = slice(peak, window.stop), slice(window.start, peak + 1)
    after = _belonging(values[up], excess[up], joined[peak : window.stop - 1], dip_db)
    before = _belonging(
        values[down][::-1], excess[down][::-1], joined[window.start : peak][::-1], dip_db
    )
    return slice(peak - before, peak + after + 1)


def _belonging(values: Floats, excess: Floats, joined: Flags, dip_db: float) -> int:
    """How many of the points after the first belong to it."""
    size = 64
    while True:
        level = excess[: size + 1]
        with np.errstate(invalid="ignore"):
            risen = level[1:] - np.minimum.accumulate(level[:-1]) >= dip_db - 1e-9
        higher = (level[1:] > level[0]) & (values[1 : size + 1] > values[0])
        ends = np.flatnonzero(risen | higher | ~joined[:size])
        if ends.size:
            last = int(ends[0])
            return last - int(level[last::-1].argmin()) if risen[last] and joined[last] else last
        if level.size == excess.size:
            return level.size - 1
        size *= 8


def one_line_at(peak: int, level: Floats, dip_db: float) -> slice:
    """The points of a coarse sweep that one narrow signal at `peak` can explain.

    A carrier on the border between two points shows in both, and its sidebands show alike on
    either side. Such points stand on a level floor. Any other neighbour may be a second emission.
    """
    if 0 < peak < level.size - 1:
        before, after = level[peak - 1], level[peak + 1]
        first = peak - 1 if before > after - _ALIKE_DB else peak
        last = peak + 1 if after > before - _ALIKE_DB else peak
        lowest = level[first : last + 1].min()
        sides = level[max(first - 2, 0) : first][::-1], level[last + 1 : last + 3]
        if all(side.size and side[0] < min(lowest - dip_db, side[-1] + dip_db) for side in sides):
            return slice(first, last + 1)
    return slice(peak, peak + 1)


def _tops(level: Floats, maxima: Indices, depth: float) -> list[int]:
    """One of each run of ascending `maxima` with no dip of `depth` below the lower of two."""
    if not maxima.size:
        return []
    dips = np.minimum.reduceat(level, maxima)[:-1]
    points, heights = maxima.tolist(), level[maxima].tolist()
    tops = []
    top = flat_end = 0
    lowest = np.inf
    for here, dip in enumerate(dips.tolist(), start=1):
        if dip < lowest:
            lowest = dip
        if heights[top] - lowest >= depth and heights[here] - lowest >= depth:
            tops.append(points[(top + flat_end) // 2])
            top, flat_end, lowest = here, here, np.inf
        elif heights[here] > heights[top]:
            top, flat_end, lowest = here, here, np.inf
        elif heights[here] == heights[top] and flat_end == here - 1:
            flat_end = here
    return [*tops, points[(top + flat_end) // 2]]


def highest(level: Floats, wanted: Flags | None, count: int, depth: float) -> list[int]:
    """The tops of the `count` highest separate peaks, of those whose top is `wanted`."""
    padded = np.concatenate(([-np.inf], level, [-np.inf]))
    maxima = np.flatnonzero((level > padded[:-2]) & (level >= padded[2:]))
    heights = level[maxima]
    size = 16 * count
    while True:
        # A lower point cannot change whether the higher ones are separate, so few are needed.
        few = (
            maxima
            if size >= maxima.size
            else np.sort(maxima[np.argpartition(-heights, size)[:size]])
        )
        tops = [top for top in _tops(level, few, depth) if wanted is None or wanted[top]]
        if len(tops) >= count or few is maxima or _is_one_plateau(level, maxima, heights, depth):
            return sorted(tops, key=lambda top: -level[top])[:count]
        size *= 8


def _is_one_plateau(level: Floats, maxima: Indices, heights: Floats, depth: float) -> bool:
    return bool(heights.max() - level[maxima[0] : maxima[-1] + 1].min() < depth)


def skirts(values: Floats, first: int, last: int) -> slice:
    """From `first` to `last`, widened down each flank to just short of where it stops falling."""
    return slice(first - _falling(values[first::-1]), last + 1 + _falling(values[last:]))


def _falling(values: Floats) -> int:
    size = 64
    while True:
        part = values[: size + 1]
        stops = np.flatnonzero(~(part[1:] < part[:-1]))
        if stops.size or part.size == values.size:
            return max(int(stops[0] if stops.size else part.size - 1) - 1, 0)
        size *= 8
