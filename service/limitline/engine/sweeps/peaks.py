"""Separate peaks in a curve of reading minus limit."""

from dataclasses import dataclass

import numpy as np

from limitline.model.traces import Flags, Floats, Indices


@dataclass(frozen=True)
class Peak:
    top: int
    first: int
    last: int
    """The first and last of the given candidates that belong to it."""


def separate(level: Floats, candidates: Indices, apart: Flags | None, depth: float) -> list[Peak]:
    """Groups ascending candidate points into peaks.

    Two peaks are separate when the curve dips between them by `depth` below the lower one, or
    where `apart` (one flag for each neighbouring pair of candidates) says so.
    """
    if not candidates.size:
        return []
    dips = np.minimum.reduceat(level, candidates)[:-1]
    if apart is not None:
        dips = np.where(apart, -np.inf, dips)
    points, heights = candidates.tolist(), level[candidates].tolist()
    peaks = []
    first = top = flat_end = lowest_at = 0
    lowest = np.inf
    for here, dip in enumerate(dips.tolist(), start=1):
        if dip <= lowest:
            lowest, lowest_at = dip, here
        if min(heights[top], heights[here]) - lowest >= depth:
            peaks.append(Peak(points[(top + flat_end) // 2], points[first], points[lowest_at - 1]))
            first, top, flat_end, lowest = lowest_at, here, here, np.inf
        elif heights[here] > heights[top]:
            top, flat_end, lowest = here, here, np.inf
        elif heights[here] == heights[top] and flat_end == here - 1:
            flat_end = here
    return [*peaks, Peak(points[(top + flat_end) // 2], points[first], points[-1])]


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
        tops = [peak.top for peak in separate(level, few, None, depth)]
        tops = [top for top in tops if wanted is None or wanted[top]]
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
