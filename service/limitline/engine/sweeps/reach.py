"""How far along a prescan one final reading reaches."""

from functools import cached_property

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.sweeps.peaks import excess_db, in_decibels, one_line_at, stretch_of
from limitline.engine.sweeps.steps import SLACK, Steps
from limitline.model.traces import Flags, Floats
from limitline.model.units import Unit


class Prescan:
    """Readings that may be too high, with the spacing of their points."""

    def __init__(self, judged: Judged, steps: Steps, unit: Unit | None) -> None:
        self.judged, self.steps, self.unit = judged, steps, unit
        self.x = judged.series.x

    @cached_property
    def tolerance_hz(self) -> Floats:
        """A final counts for a point within half a step plus one bandwidth."""
        return self.steps.tolerance(self.judged.series, self.judged.cell, self.step_hz)

    @cached_property
    def step_hz(self) -> Floats:
        return self.steps.step_at(self.judged.series, self._neighbours)

    @cached_property
    def reach_hz(self) -> Floats:
        """The greatest of a fraction of the frequency, some bandwidths and one step."""
        return np.maximum(self._reach_on_any_grid_hz, self.step_hz * SLACK)

    @cached_property
    def segment(self) -> Floats:
        """The same number for points with no step in the limit between them."""
        return self.steps.segments[self.judged.cell]

    @cached_property
    def excess(self) -> Floats:
        return excess_db(self.judged, self.unit)

    @cached_property
    def sum_centre_hz(self) -> Floats:
        """Where a power sum for each point is centred. Its window stays in the limited range."""
        centres = self.x.copy()
        cells = self.judged.line.cells
        for number, cell in enumerate(cells):
            if reference := cell.band.reference_bandwidth_hz:
                inside = self.judged.cell == number
                goes_on_below = any(other.stop == cell.start for other in cells)
                goes_on_above = any(other.start == cell.stop for other in cells)
                low = -np.inf if goes_on_below else cell.start + reference / 2
                high = np.inf if goes_on_above else cell.stop - reference / 2
                centres[inside] = centres[inside].clip(low, high)
        return centres

    def within(self, centre_hz: float, distance_hz: float) -> slice:
        ends = self.x.searchsorted([centre_hz - distance_hz - 1e-3, centre_hz + distance_hz + 1e-3])
        return slice(*ends.tolist())

    def stretch(self, peak: int) -> slice:
        """The points that a final at `peak` settles."""
        dip_db = self.steps.emission.excursion_db if self.steps.emission else np.inf
        window = self.within(self.x.item(peak), self.reach_hz.item(peak))
        if self.steps.emission and self.step_hz[peak] > self._reach_on_any_grid_hz[peak]:
            window = self._less_other_emissions(peak, window, dip_db)
        return stretch_of(peak, window, self.judged.values, self.excess, self._joined, dip_db)

    def summed(self, centre_hz: float, half_width_hz: float) -> tuple[slice, Flags]:
        """A power sum's window, and the points in it that read no higher than at its centre."""
        window = self.within(centre_hz, half_width_hz)
        centred = np.abs(self.sum_centre_hz[window] - centre_hz) <= self.tolerance_hz[window]
        excess = self.excess[window]
        return window, excess <= np.max(excess[centred], initial=-np.inf)

    def sum_half_width_hz(self, index: int) -> float | None:
        """Half the reference bandwidth, where only a power sum can settle the point."""
        cell = self.judged.line.cells[int(self.judged.cell[index])]
        reference = cell.band.reference_bandwidth_hz
        return reference and reference / 2

    def _less_other_emissions(self, peak: int, window: slice, dip_db: float) -> slice:
        """So coarse a sweep can show no dip between a peak and its neighbour.

        A neighbour over the limit therefore needs its own final, unless the peak explains it.
        """
        explained = one_line_at(peak, self._level_db, dip_db)
        over = self.judged.margin[window] < self.judged.threshold
        first = max(window.start, explained.start) if over[0] else window.start
        past = min(window.stop, explained.stop) if over[-1] else window.stop
        return slice(first, past)

    @cached_property
    def _reach_on_any_grid_hz(self) -> Floats:
        policy = self.steps.emission
        if not policy:
            return np.zeros(self.x.size)
        bandwidths = policy.reach_bandwidths * self.steps.bandwidth_of(self.judged.series)
        return np.maximum(policy.reach_fraction * self.x, bandwidths) * SLACK

    @cached_property
    def _level_db(self) -> Floats:
        return in_decibels(self.judged.values, self.unit)

    @cached_property
    def _neighbours(self) -> Flags:
        return self.steps.neighbours(self.judged.series, self.judged.cell)

    @cached_property
    def _joined(self) -> Flags:
        """For each point but the last, whether a final can reach on to the next."""
        judged = self.judged.cell >= 0
        same_limit = self.segment[:-1] == self.segment[1:]
        return np.asarray(self._neighbours & judged[:-1] & judged[1:] & same_limit)
