"""The readings of several series in order of frequency, to look up those near a place."""

from collections.abc import Callable, Iterable

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.model.traces import Flags, Floats, Indices


class Pool:
    def __init__(self, chosen: Iterable[tuple[Judged, Flags]]) -> None:
        """Takes the flagged points of each series that a limit covers."""
        self._parts = [
            (judged, points)
            for judged, flags in chosen
            if judged.series.located and (points := np.flatnonzero(flags & (judged.cell >= 0))).size
        ]
        x = np.concatenate([[], *(judged.series.x[points] for judged, points in self._parts)])
        self._order = np.argsort(x, kind="stable")
        self._ends = np.cumsum([points.size for _, points in self._parts])
        self.x: Floats = x[self._order]

    def column(self, of_series: Callable[[Judged], Floats]) -> Floats:
        """One figure for each pooled point, from an array that each series gives."""
        parts = [of_series(judged)[points] for judged, points in self._parts]
        return np.concatenate([[], *parts])[self._order]

    def owners(self, places: Indices) -> Indices:
        """A number for the series that each place came from."""
        return np.asarray(self._ends.searchsorted(self._order[places], side="right"))

    def spot(self, place: int) -> tuple[Judged, int]:
        owner = int(self.owners(np.array([place]))[0])
        judged, points = self._parts[owner]
        return judged, int(points[self._order[place] - self._ends[owner] + points.size])


def either_side(axis: Floats, x: Floats) -> tuple[Indices, Indices]:
    """The points of an ascending axis just below and just above each of `x`."""
    after = axis.searchsorted(x)
    return np.maximum(after - 1, 0), np.minimum(after, axis.size - 1)


def nearest(axis: Floats, x: Floats) -> Indices:
    below, above = either_side(axis, x)
    return np.where(np.abs(axis[below] - x) <= np.abs(axis[above] - x), below, above)


def highest_between(axis: Floats, values: Floats, low: Floats, high: Floats) -> Indices:
    """The index of the highest value in each range, or -1 where the range holds no point.

    Each range is the union of two runs whose length is a power of two, so the time does not
    grow with the width of the ranges.
    """
    first, past = axis.searchsorted(low, side="left"), axis.searchsorted(high, side="right")
    length = past - first
    found = np.full(first.size, -1)
    best, run = np.arange(axis.size), 1
    while run <= length.max(initial=0):
        fits = (run <= length) & (length < 2 * run)
        found[fits] = _higher(values, best[first[fits]], best[past[fits] - run])
        best, run = _higher(values, best[:-run], best[run:]), 2 * run
    return found


def _higher(values: Floats, one: Indices, other: Indices) -> Indices:
    return np.where(values[other] > values[one], other, one)
