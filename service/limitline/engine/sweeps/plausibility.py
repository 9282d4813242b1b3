"""Readings at one frequency that the detectors' physics says cannot both be right."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from limitline.engine.holds import hold
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import hertz
from limitline.engine.sweeps.finals import needs_sum, sum_half_widths
from limitline.engine.sweeps.peaks import in_decibels
from limitline.engine.sweeps.pool import Pool, highest_between, nearest
from limitline.engine.sweeps.reach import Prescan
from limitline.engine.sweeps.steps import Steps
from limitline.messages import say
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit
from limitline.model.verdict import Hold


def implausible_finals(group: list[Judged], steps: Steps, unit: Unit | None) -> list[Hold]:
    policy = steps.emission
    detectors = steps.equipment.ruleset.quantities[steps.rule.quantity].detectors
    by_detector: dict[str, list[Judged]] = {}
    for judged in group:
        if judged.series.detector and judged.series.located and not judged.series.reach_hz:
            by_detector.setdefault(judged.series.detector, []).append(judged)
    if policy is None or detectors is None:
        return []
    holds = list(_sums_that_missed(group, steps, unit, policy.missed_peak_db))
    if len(by_detector) < 2:
        return holds
    readings = {name: _Readings(series, steps, unit) for name, series in by_detector.items()}
    rank = detectors.rank_of
    for higher, lower in ((a, b) for a in readings for b in readings if rank[a] < rank[b]):
        above, below = readings[higher], readings[lower]
        if not above.pool.x.size or not below.pool.x.size:
            continue
        if rank[higher] > 0:
            holds += _reads_higher("detectors_disagree", below, above, policy.over_final_db)
            continue
        holds += _reads_higher("final_over_prescan", below, above, policy.over_prescan_db)
        if policy.missed_peak_db and lower in policy.missed_peak_detectors:
            holds += _missed(above, below, policy.missed_peak_db)
    return holds


class _Readings:
    """All that one detector read in the usual bandwidth."""

    def __init__(self, group: list[Judged], steps: Steps, unit: Unit | None) -> None:
        self.pool = Pool((judged, _in_usual_bandwidth(judged, steps)) for judged in group)
        self.level = self.pool.column(lambda judged: in_decibels(judged.values, unit))
        self._steps, self._unit = steps, unit
        self.awaits_final = self.pool.column(_awaits_final) > 0

    @cached_property
    def tolerance_hz(self) -> Floats:
        return self.pool.column(lambda one: Prescan(one, self._steps, self._unit).tolerance_hz)

    def highest_near(self, x: Floats, tolerance_hz: Floats) -> Indices:
        return highest_between(self.pool.x, self.level, x - tolerance_hz, x + tolerance_hz)


def _in_usual_bandwidth(judged: Judged, steps: Steps) -> Flags:
    rbw_hz, usual = judged.series.rbw_hz, np.ones(judged.cell.size, dtype=bool)
    for number, part in judged.parts.items():
        allowed = steps.bandwidths_allowed(judged.line.cells[number], judged.series.x[part])
        if rbw_hz and allowed:
            usual[part] = (allowed[0] <= rbw_hz) & (rbw_hz <= allowed[1])
    return usual


def _awaits_final(judged: Judged) -> Floats:
    awaits = np.where((judged.margin < judged.threshold) & (judged.rank > 0), 1.0, 0.0)
    awaits[judged.straddling] = 0  # Its emission may well lie on the other side of the step.
    return awaits


def _missed(prescan: _Readings, finals: _Readings, most_db: float) -> Iterator[Hold]:
    """Peaks over the limit whose best final is so low that it was probably tuned beside them."""
    peaks = np.flatnonzero(prescan.awaits_final)
    if not peaks.size:
        return
    best = finals.highest_near(prescan.pool.x[peaks], prescan.tolerance_hz[peaks])
    drop = np.where(best >= 0, prescan.level[peaks] - finals.level[best], 0)
    yield from _holds("final_missed_peak", finals.pool, best, drop, most_db)


def _sums_that_missed(
    group: list[Judged], steps: Steps, unit: Unit | None, most_db: float | None
) -> Iterator[Hold]:
    """The same for power sums, against the search that is raised to their bandwidth."""
    if not most_db or not any(cell.band.reference_bandwidth_hz for cell in steps.line.cells):
        return
    half_widths = {judged: sum_half_widths(judged) for judged in group}
    sums = Pool((judged, half_widths[judged] > 0) for judged in group)
    search = Pool((judged, needs_sum(judged) & (_awaits_final(judged) > 0)) for judged in group)
    if not sums.x.size or not search.x.size:
        return
    summed, found = (one.column(lambda j: in_decibels(j.values, unit)) for one in (sums, search))
    half_width = sums.column(half_widths.__getitem__).max()
    best = highest_between(sums.x, summed, search.x - half_width, search.x + half_width)
    drop = np.where(best >= 0, found - summed[best], 0)
    yield from _holds("final_missed_peak", sums, best, drop, most_db)


def _reads_higher(
    code: str, lower: _Readings, higher: _Readings, most_db: float | None
) -> Iterator[Hold]:
    if most_db is None:
        return
    x = lower.pool.x
    if np.array_equal(x, higher.pool.x) and np.all(lower.level - higher.level <= most_db):
        return  # The usual case: one scan with several detectors, which agree at every point.
    beside = higher.highest_near(x, higher.tolerance_hz[nearest(higher.pool.x, x)])
    rise = np.where(beside >= 0, lower.level - higher.level[beside], 0)
    yield from _holds(code, lower.pool, np.arange(x.size), rise, most_db)


def _holds(code: str, pool: Pool, places: Indices, gap: Floats, most_db: float) -> Iterator[Hold]:
    """One for each series, at its widest gap."""
    beyond = np.flatnonzero(gap > most_db + 1e-9)
    beyond = beyond[np.argsort(-gap[beyond], kind="stable")]
    _, first_of_each = np.unique(pool.owners(places[beyond]), return_index=True)
    for worst in beyond[first_of_each]:
        judged, index = pool.spot(int(places[worst]))
        detail = say(code, frequency=hertz(judged.series.x[index]), gap=float(gap[worst]))
        yield hold(code, detail, judged.series.pointer)
