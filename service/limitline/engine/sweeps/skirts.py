"""The points of a sweep that show one signal of known frequency: its peak and its skirt."""

import numpy as np

from limitline.engine.series import Series
from limitline.engine.sweeps.peaks import in_decibels, stretch_of
from limitline.engine.sweeps.pool import highest_between, nearest
from limitline.engine.sweeps.steps import Steps, is_long
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit

_FLOOR_POINTS = 20
_ROUNDING = 0.02
"""Of a step: how far a typed frequency may lie from the sweep's point that it was copied from."""


class Skirts:
    def __init__(self, sweep: Series, steps: Steps, unit: Unit | None) -> None:
        policy = steps.emission
        self._x, self._policy = sweep.x, policy
        self._level = np.nan_to_num(in_decibels(sweep.values, unit), nan=-np.inf)
        filter_hz = steps.bandwidth_of(sweep) * (policy.reach_bandwidths if policy else 0)
        # Of a few plain points, only those close together are a curve.
        joined = is_long(sweep) | (not sweep.listed and sweep.gaps <= filter_hz[:-1])
        self._joined: Flags = np.broadcast_to(joined, sweep.gaps.shape)
        self.step_hz = steps.step_at(sweep, self._joined)
        self._tolerance_hz = steps.tolerance(sweep, None, self.step_hz)
        self._skirt_hz = np.maximum(self.step_hz / 2 + filter_hz, self._tolerance_hz)
        self._dip_db = policy.excursion_db if policy else np.inf

    def of(self, x: Floats, levels_db: Floats) -> tuple[Flags, Flags]:
        """The points around these signals, and those of them that the signals' levels explain.

        A reading far under the sweep's peak is not a reading of that peak.
        """
        closest = nearest(self._x, x)
        tolerance = self._tolerance_hz[closest]
        tops = highest_between(self._x, self._level, x - tolerance, x + tolerance)
        found = (tops >= 0) & (self._level[tops] > -np.inf)
        most_under = (self._policy and self._policy.missed_peak_db) or np.inf
        explains = found & (self._level[tops] - levels_db <= most_under)
        around, explained = np.zeros((2, self._x.size), dtype=bool)
        for flags, chosen in ((explained, explains), (around, found & ~explains)):
            self._mark(flags, tops[chosen], x[chosen], self._skirt_hz[closest][chosen])
        return around | explained, explained

    def stand_out(self, points: Flags) -> bool:
        """Whether one of them is a peak over the floor around them."""
        chosen = np.flatnonzero(points)
        if not chosen.size or not self._policy:
            return bool(chosen.size)
        around = self._level[max(chosen[0] - _FLOOR_POINTS, 0) : chosen[-1] + _FLOOR_POINTS + 1]
        return bool(self._level[chosen].max() >= np.median(around) + self._policy.excursion_db)

    def _mark(self, flags: Flags, tops: Indices, x: Floats, skirt_hz: Floats) -> None:
        flags[tops] = True
        first = np.minimum(self._x.searchsorted(x - skirt_hz), tops)
        past = np.maximum(self._x.searchsorted(x + skirt_hz, side="right"), tops + 1)
        marked = np.concatenate(([0], np.cumsum(flags)))
        has_skirt = marked[past] - marked[first] < past - first
        level, dip_db = self._level, self._dip_db
        for top, low, high in np.unique(np.c_[tops, first, past][has_skirt], axis=0).tolist():
            flags[stretch_of(top, slice(low, high), level, level, self._joined, dip_db)] = True
        flags[self._next_points(tops, x)] = True

    def _next_points(self, tops: Indices, x: Floats) -> Indices:
        """A coarse sweep's points beside a peak lie past its skirt, and may be other emissions.

        Where both stand out, they are the signal's sidebands. One alone is the signal only if its
        frequency was read off this sweep, as it may then lie on the border between the two.
        """
        level, raised = self._level, {}
        joined = np.concatenate(([False], self._joined, [False]))
        for side in (-1, 1):
            beside, beyond = (level.take(tops + n * side, mode="clip") for n in (1, 2))
            stands_out = (beside > beyond + self._dip_db) & (beside <= level[tops])
            raised[side] = stands_out & joined[tops + (side > 0)]
        read_off = np.abs(self._x[tops] - x) <= _ROUNDING * self.step_hz[tops]
        explained = read_off | (raised[-1] & raised[1])
        return np.concatenate([tops[explained & raised[side]] + side for side in raised])
