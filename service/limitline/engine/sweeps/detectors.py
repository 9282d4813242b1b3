"""Prescans and finals: which reading speaks for each frequency, and what must be remeasured."""

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import hertz
from limitline.engine.series import Series
from limitline.engine.subject import Subject
from limitline.engine.sweeps.peaks import Peak, highest, separate, skirts
from limitline.engine.sweeps.steps import Steps
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit
from limitline.rulebook.format.rules import Rule


def height_of(series: Series, rule: Rule, subject: Subject) -> int:
    """By how many ranks the series' detector reads higher than the limit's; negative if lower."""
    detectors = subject.ruleset.quantities[rule.quantity].detectors
    if detectors is None or rule.detector is None or series.detector is None:
        return 0
    rank = detectors.rank_of
    return rank[rule.detector] - rank.get(series.detector, len(detectors.ranks))


def settle(group: list[Judged], steps: Steps, unit: Unit | None) -> list[tuple[Judged, int]]:
    """Sets what stands of each series, and returns the peaks that await a final reading."""
    unsettled = []
    for height in sorted({judged.height for judged in group} - {0}):
        finals = [judged for judged in group if 0 <= judged.height < height]
        nearer = _Places(finals, steps) if finals else None
        for judged in (j for j in group if j.height == height):
            if height < 0:  # A lower detector can fail a limit but never meet it.
                judged.standing = np.where(judged.margin < judged.threshold, judged.margin, np.inf)
            else:
                unsettled += [(judged, top) for top in _give_way(judged, nearer, steps, unit)]
    return unsettled


def unmet(group: list[Judged], steps: Steps) -> list[tuple[Judged, int]]:
    """Listed readings that were taken with a lower detector only, and so prove nothing."""
    able = _Places([judged for judged in group if judged.height >= 0], steps)
    found = []
    for judged in group:
        if judged.height < 0 and not judged.series.borrowed:
            points = np.flatnonzero(judged.cell >= 0)
            found += [(judged, int(i)) for i in points[~able.near(judged, points)]]
    return found


class _Places:
    """The frequencies at which some series have judged readings."""

    def __init__(self, group: list[Judged], steps: Steps) -> None:
        self._steps = steps
        located = [judged for judged in group if judged.series.located]
        points = [(judged, np.flatnonzero(judged.cell >= 0)) for judged in located]
        x = np.concatenate([[], *(judged.series.x[i] for judged, i in points)])
        spans = np.concatenate([[], *(np.full(i.size, j.series.reach_hz) for j, i in points)])
        order = np.argsort(x, kind="stable")
        self._x, self._spans = x[order], spans[order]

    def near(self, judged: Judged, points: Indices) -> Flags:
        """Which of the points have such a reading within one bandwidth or step."""
        series = judged.series
        if not self._x.size or not series.located:
            return np.zeros(points.size, dtype=bool)
        x = series.x[points]
        if np.array_equal(x, self._x):
            return np.ones(points.size, dtype=bool)
        reach = self._steps.reach(series, judged.cell[points], points)
        after = self._x.searchsorted(x)
        near = np.zeros(points.size, dtype=bool)
        for side in (np.maximum(after - 1, 0), np.minimum(after, self._x.size - 1)):
            near |= np.abs(self._x[side] - x) <= np.maximum(reach, self._spans[side]) + 1e-3
        return near


def _give_way(judged: Judged, nearer: _Places | None, steps: Steps, unit: Unit | None) -> list[int]:
    over = judged.margin < judged.threshold
    peaks = _over_limit(judged, over.nonzero()[0], steps, unit)
    if nearer is None:
        return [peak.top for peak in peaks]
    points = np.flatnonzero(judged.cell >= 0)
    replaced = np.zeros(over.size, dtype=bool)
    replaced[points] = nearer.near(judged, points)
    standing = np.where(replaced & ~over, np.inf, judged.margin)
    unsettled = []
    for peak in peaks:
        if not replaced[peak.top]:
            unsettled.append(peak.top)
            continue
        if not judged.series.listed:
            flanks = skirts(judged.values, peak.first, peak.last)
            standing[flanks][~over[flanks]] = np.inf
        standing[peak.first : peak.last + 1] = np.inf
        low, high = judged.series.x.item(peak.first), judged.series.x.item(peak.last)
        if high > 2 * low:
            judged.notes.append(
                f"The prescan is over the limit from {hertz(low)} to {hertz(high)} in one peak, "
                f"which the final near {hertz(judged.series.x.item(peak.top))} settles. "
                "A narrowband emission could hide in so wide a peak: consider more finals."
            )
    judged.standing = standing
    return unsettled


def _over_limit(judged: Judged, points: Indices, steps: Steps, unit: Unit | None) -> list[Peak]:
    """A return under the limit, a hole in the sweep or a deep enough dip separates two peaks."""
    if not points.size:
        return []
    series, x = judged.series, judged.series.x[points]
    apart = (np.diff(points) > 1) | ~(
        np.diff(x) <= steps.allowed(series, judged.cell[points], x)[:-1]
    )
    if steps.rule.listed and series.borrowed:
        apart = np.diff(points) > 1
    depth = steps.emission.excursion_db if steps.emission else 0.0
    return separate(_excess_db(judged, unit), points, apart | series.listed, depth)


def _excess_db(judged: Judged, unit: Unit | None) -> Floats:
    """Reading minus limit in decibels; minus infinity where nothing was judged."""
    if unit is None or unit.decibels:
        return -judged.margin
    with np.errstate(all="ignore"):
        ratio = np.maximum(judged.values / (judged.values + judged.margin), 1e-30)
        level = (10 if unit.dimension == "power" else 20) * np.log10(ratio)
    return np.where(judged.cell >= 0, np.nan_to_num(level), -np.inf)


def emissions(
    group: list[Judged], steps: Steps, unit: Unit | None, count: int
) -> list[tuple[Judged, int]]:
    """Up to `count` of each series' separate emissions that still stand."""
    assert steps.emission
    found = []
    for judged in group:
        stands = judged.standing < np.inf
        if not np.count_nonzero(stands):
            continue
        if _is_sweep(judged, steps):
            tops = highest(_excess_db(judged, unit), stands, count, steps.emission.excursion_db)
        else:
            tops = [i for i in judged.standing.argsort(kind="stable")[:count].tolist() if stands[i]]
        found += [(judged, top) for top in tops]
    return found


def _is_sweep(judged: Judged, steps: Steps) -> bool:
    """Finals that were posted as plain points lie too far apart to be one curve."""
    series = judged.series
    if series.listed or not series.located or series.x.size < 2:
        return False
    if series.borrowed or series.x.size > 100:
        return True
    allowed = steps.allowed(series, judged.cell, series.x)[:-1]
    return bool(np.mean(series.gaps <= allowed) > 0.5)
