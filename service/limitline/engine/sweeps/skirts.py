"""The points of a sweep that show one signal of known frequency: its peak and its skirt."""

import numpy as np

from limitline.engine.series import Series
from limitline.engine.sweeps.peaks import in_decibels, stretch_of
from limitline.engine.sweeps.pool import highest_between, nearest
from limitline.engine.sweeps.steps import SLACK, Steps, is_long
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit

_FLOOR_POINTS = 20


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
        self._skirt_hz = np.maximum(self.step_hz / 2 + filter_hz, self.step_hz * SLACK)
        self._skirt_hz = np.maximum(self._skirt_hz, self._tolerance_hz)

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
        dip_db = self._policy.excursion_db if self._policy else np.inf
        for top, low, high in np.unique(np.c_[tops, first, past][has_skirt], axis=0).tolist():
            level = self._level
            flags[stretch_of(top, slice(low, high), level, level, self._joined, dip_db)] = True
