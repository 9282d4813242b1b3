"""Final readings take the place of the prescan readings that they reach."""

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.sweeps.detectors import is_power_sum
from limitline.engine.sweeps.peaks import skirts
from limitline.engine.sweeps.pool import Pool, either_side, highest_between, nearest
from limitline.engine.sweeps.reach import Prescan
from limitline.engine.sweeps.steps import Steps
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit


def settle(group: list[Judged], steps: Steps, unit: Unit | None) -> None:
    """Sets what stands of each series. A reading of a lower rank settles one of a higher."""
    pools: dict[int, _Finals] = {}
    for judged in group:
        if not np.count_nonzero(judged.rank) and not np.count_nonzero(judged.reads_low):
            continue
        over = judged.margin < judged.threshold
        settled = judged.reads_low & ~over
        if judged.series.located and len(group) > 1:
            prescan = Prescan(judged, steps, unit)
            for rank in np.flatnonzero(np.bincount(judged.rank[judged.cell >= 0])).tolist():
                if rank:
                    pools[rank] = pools.get(rank) or _Finals(group, rank, steps)
                    settled |= (judged.rank == rank) & pools[rank].settle(prescan, over)
        judged.final_margin = np.where(settled, np.inf, judged.margin)
        judged.awaiting = over & ~settled & (judged.rank > 0)


def unproven(group: list[Judged], steps: Steps) -> list[tuple[Judged, int]]:
    """Listed readings that may be too low, and have no better reading beside them."""
    doubtful = [judged for judged in group if judged.reads_low.any() and not judged.series.borrowed]
    able = Pool((judged, ~judged.reads_low) for judged in group if doubtful)
    found = []
    for judged in doubtful:
        alone, x = judged.reads_low & (judged.cell >= 0), judged.series.x
        if able.x.size and judged.series.located:
            tolerance = Prescan(judged, steps, None).tolerance_hz
            alone &= np.abs(able.x[nearest(able.x, x)] - x) > tolerance
        found += [(judged, index) for index in np.flatnonzero(alone).tolist()]
    return found


class _Finals:
    """The readings that can settle those of one rank."""

    def __init__(self, group: list[Judged], rank: int, steps: Steps) -> None:
        able = [(j, (j.rank < rank) & ~j.reads_low, sum_half_widths(j)) for j in group]
        widths = {judged: half_width for judged, _, half_width in able}
        self._plain = Pool((judged, flags & (half == 0)) for judged, flags, half in able)
        self._values = self._plain.column(lambda judged: judged.values)
        self._segments = self._plain.column(lambda judged: steps.segments[judged.cell])
        sums = Pool((judged, flags & (half > 0)) for judged, flags, half in able)
        self._sums = sorted(set(zip(sums.x, sums.column(widths.__getitem__), strict=True)))
        # Inside a sweep, each point has its own final and needs no reach.
        unique = np.unique(self._plain.x)
        gaps = np.diff(unique, prepend=-np.inf, append=np.inf)
        self._apart = unique[np.maximum(gaps[:-1], gaps[1:]) > steps.usual_bandwidth(unique)]

    def settle(self, prescan: Prescan, over: Flags) -> Flags:
        settled = np.zeros(over.size, dtype=bool)
        if self._plain.x.size:
            settled = self._counted(prescan)
        for peak in self._peaks(prescan, settled).tolist():
            if settled[prescan.within(prescan.x[peak], prescan.reach_hz[peak])].all():
                continue
            stretch = prescan.stretch(peak)
            settled[stretch] = True
            if over[peak] and prescan.step_hz[peak]:
                # The foot of a settled peak would otherwise give the margin.
                flanks = skirts(prescan.judged.values, stretch.start, stretch.stop - 1)
                settled[flanks] |= ~over[flanks]
        settled &= ~needs_sum(prescan.judged)
        for centre_hz, half_width_hz in self._sums:
            window, reached = prescan.summed(centre_hz, half_width_hz)
            settled[window] |= reached
        return settled

    def _counted(self, prescan: Prescan) -> Flags:
        """The points with a final beside them. Across a step, it must meet their limit too."""
        judged = prescan.judged
        same_points = np.array_equal(self._plain.x, prescan.x)
        if same_points and np.array_equal(self._segments, prescan.segment):
            return np.asarray(judged.cell >= 0)
        limits = judged.values + judged.margin - judged.threshold
        counted = np.zeros(prescan.x.size, dtype=bool)
        for side in either_side(self._plain.x, prescan.x):
            near = np.abs(self._plain.x[side] - prescan.x) <= prescan.tolerance_hz
            same_limit = self._segments[side] == prescan.segment
            counted |= near & (same_limit | (self._values[side] <= limits))
        return np.asarray(counted & (judged.cell >= 0))

    def _peaks(self, prescan: Prescan, counted: Flags) -> Indices:
        """Of the points that each final counts for: the nearest, the highest and the outermost."""
        if not self._apart.size or not counted.any():
            return np.empty(0, dtype=int)
        x, finals = prescan.x, self._apart
        closest = nearest(x, finals)
        low, high = finals - prescan.tolerance_hz[closest], finals + prescan.tolerance_hz[closest]
        top = highest_between(x, prescan.excess, low, high)
        outermost = x.searchsorted(low), x.searchsorted(high, side="right") - 1
        peaks = np.unique([points[top >= 0] for points in (closest, top, *outermost)])
        return np.asarray(peaks[counted[peaks]])


def sum_half_widths(judged: Judged) -> Floats:
    """Half the window of each point that is a power sum, and 0 for any other."""
    series = judged.series
    by_cell = [
        series.reach_hz or (series.rbw_hz or 0) / 2 if is_power_sum(series, cell) else 0.0
        for cell in judged.line.cells
    ]
    return np.array([*by_cell, 0.0])[judged.cell]


def needs_sum(judged: Judged) -> Flags:
    by_cell = [bool(cell.band.reference_bandwidth_hz) for cell in judged.line.cells]
    return np.array([*by_cell, False])[judged.cell]
