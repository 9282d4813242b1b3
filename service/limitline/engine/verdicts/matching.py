"""Which readings of a sample's units are of the same emission."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.sweeps.peaks import highest
from limitline.engine.sweeps.pool import highest_between, nearest
from limitline.engine.sweeps.reach import Prescan
from limitline.engine.sweeps.steps import SLACK
from limitline.engine.verdicts.groups import Group, Spot
from limitline.messages import say
from limitline.model.refusal import TooLarge
from limitline.model.traces import Flags, Floats, Indices
from limitline.model.units import Unit
from limitline.rulebook.format.ruleset import Statistics

_PEAKS_OF_A_SWEEP = 200
_MOST_COMPARISONS = 20_000_000
_MOST_FLANK_POINTS = 2_000_000
"""Past this, the flanks of a broad emission are asked for in a second round."""
_FLANK_DB = 3
"""A point this close to its unit's level within the matching range is on the emission's flank."""
_NOWHERE = -1.0
"""The place of readings that state no frequency."""


class _Peak(NamedTuple):
    """One unit's emission, and the range in which the others' readings are of the same one."""

    margin: float
    x: float
    low: float
    high: float
    cell: int
    parted_below: float
    parted_above: float
    """Halfway to this unit's next emission on each side, or infinitely far."""


@dataclass
class _Trace:
    """One series of one unit, with its worst point in the range of each emission, or -1."""

    unit: int
    judged: Judged
    x: Floats
    worst: Indices
    ranges: tuple[Floats, Floats]
    step_hz: Floats

    @property
    def as_posted(self) -> Floats:
        """The margins before finals settled any, less those of readings that may be too low."""
        return np.where(self.judged.reads_low, self.judged.final_margin, self.judged.margin)


class Matched:
    """A column for each emission, in order of frequency, and a row for each unit."""

    def __init__(
        self,
        traces: list[_Trace],
        emissions: list[_Peak],
        units: int,
        by_prescans: Flags | None = None,
    ) -> None:
        self._traces, self._emissions = traces, emissions
        self.cells = np.array([emission.cell for emission in emissions], dtype=int)
        self.margins = np.full((units, len(emissions)), np.inf)
        """Of each unit's highest reading; infinite where it has none."""
        self._source = np.full(self.margins.shape, -1)
        guards, high = np.zeros(self.margins.shape), np.zeros(self.margins.shape, dtype=bool)
        for number, trace in enumerate(traces):
            own = trace.judged.final_margin[trace.worst]
            if by_prescans is not None:
                own = np.where(by_prescans, trace.as_posted[trace.worst], own)
            own = np.where(trace.worst >= 0, own, np.inf)
            worse = own < self.margins[trace.unit]
            self.margins[trace.unit, worse], self._source[trace.unit, worse] = own[worse], number
            guards[trace.unit, worse] = trace.judged.guard
            high[trace.unit, worse] = trace.judged.rank[trace.worst[worse]] > 0
        self.guards: Floats = guards.max(axis=0)
        self.reads_high: Flags = np.asarray(high.any(axis=0))

    def by_prescans(self, chosen: Flags) -> "Matched":
        """The same, with these emissions read as if no final had settled a prescan."""
        traces = []
        for trace in self._traces:
            highest_posted = highest_between(trace.x, -trace.as_posted, *trace.ranges)
            traces.append(replace(trace, worst=np.where(chosen, highest_posted, trace.worst)))
        return Matched(traces, self._emissions, len(self.margins), chosen)

    def spots(self, emission: int) -> dict[int, Spot]:
        """Each unit's highest reading, by the unit's number, the worst first."""
        spots = {}
        for unit in np.argsort(self.margins[:, emission], kind="stable").tolist():
            if (number := self._source[unit, emission]) >= 0:
                trace = self._traces[number]
                spots[unit] = trace.judged, int(trace.worst[emission])
        return spots

    def await_finals(
        self, undecided: Flags, spec: Statistics, room: Callable[[Floats], Floats]
    ) -> None:
        """Asks for each prescan reading that is, or could become, a unit's level of these.

        `room` gives the sample's margin for each column of the units' margins.
        """
        flanks = self._flanks(spec, room) if undecided.any() else {}
        low = np.array([emission.low for emission in self._emissions])
        high = np.array([emission.high for emission in self._emissions])
        matters_below = self.margins.min(axis=0) + spec.neighbour_db
        for number, trace in enumerate(self._traces):
            judged = trace.judged
            if not undecided.any():
                judged.awaiting = None
                continue
            emission = np.maximum(low.searchsorted(trace.x, side="right") - 1, 0)
            inside = undecided[emission] & (low[emission] <= trace.x) & (trace.x <= high[emission])
            wanted = inside & (judged.final_margin < matters_below[emission])
            wanted[trace.worst[undecided & (self._source[trace.unit] == number)]] = True
            wanted |= judged.final_margin < judged.threshold
            wanted |= flanks.get(number, False)
            judged.awaiting = wanted & (judged.rank > 0)

    def _flanks(self, spec: Statistics, room: Callable[[Floats], Floats]) -> dict[int, Flags]:
        """Each series' points, peaks or not, where the prescans leave the sample undecided."""
        x = np.unique(np.concatenate([trace.x for trace in self._traces]))
        if x.size * len(self._traces) > _MOST_FLANK_POINTS:
            return {}
        margins = np.full((len(self.margins), x.size), np.inf)
        there = np.full(x.size, np.inf)
        for trace in self._traces:
            posted, step_hz = trace.as_posted, trace.step_hz[nearest(trace.x, x)]
            np.minimum.at(there, x.searchsorted(trace.x), posted)
            half_width = np.maximum(spec.match_fraction * np.abs(x), step_hz * SLACK)
            worst = highest_between(trace.x, -posted, x - half_width, x + half_width)
            own = np.where(worst >= 0, posted[worst], np.inf)
            margins[trace.unit] = np.minimum(margins[trace.unit], own)
        # The floor beside a narrow emission is no part of it, in any unit.
        undecided = there < margins.min(axis=0) + _FLANK_DB
        undecided[undecided] = room(margins[:, undecided]) < self.guards.max()
        flanks = {}
        for number, trace in enumerate(self._traces):
            at = x.searchsorted(trace.x)
            is_high = trace.judged.final_margin < margins[trace.unit, at] + _FLANK_DB
            flanks[number] = undecided[at] & is_high
        return flanks


def match_emissions(
    groups: list[Group], samples: list[str], spec: Statistics, unit: Unit | None
) -> Matched:
    series = [
        (samples.index(group.sample), Prescan(judged, group.steps, unit))
        for group in groups
        for judged in group.judged
        if group.steps and group.sample is not None and (judged.cell >= 0).any()
    ]
    emissions = _emissions([peak for _, readings in series for peak in _peaks(readings, spec)])
    if len(emissions) * len(series) > _MOST_COMPARISONS:
        raise TooLarge(say("too_many_emissions", count=len(emissions)), pointer="/measurements")
    centre, low, high = np.array([(e.x, e.low, e.high) for e in emissions]).reshape(-1, 3).T
    traces = []
    for number, readings in series:
        x, judged = np.nan_to_num(readings.x, nan=_NOWHERE), readings.judged
        # A point of a sweep holds the highest level for half a step on either side.
        closest = nearest(x, centre)
        holds = np.abs(x[closest] - centre) <= readings.step_hz[closest] / 2
        first = np.where(holds, np.minimum(low, x[closest]), low)
        last = np.where(holds, np.maximum(high, x[closest]), high)
        worst = highest_between(x, -judged.final_margin, first, last)
        traces.append(_Trace(number, judged, x, worst, (first, last), readings.step_hz))
    return Matched(traces, emissions, len(samples))


def _emissions(peaks: list[_Peak]) -> list[_Peak]:
    """From the highest down, each peak that lies in no higher one's range. Ranges never overlap."""
    found: list[_Peak] = []
    by_place = np.array(sorted((p.x, p.parted_below, p.parted_above) for p in peaks)).reshape(-1, 3)
    x, parted_below, parted_above = by_place.T.copy()
    for peak in sorted(peaks):
        place = bisect_right(found, peak.x, key=lambda emission: emission.low)
        below = found[place - 1].high if place else -np.inf
        above = found[place].low if place < len(found) else np.inf
        if peak.x > below:
            low, high = np.nextafter([below, above], peak.x)
            low, high = max(peak.low, low), min(peak.high, high)
            # Two emissions that any one unit shows apart are two for the whole sample.
            near = slice(x.searchsorted(low), x.searchsorted(high, side="right"))
            same = (parted_below[near] < peak.x) & (peak.x < parted_above[near])
            low = parted_below[near][same].max(initial=low)
            high = parted_above[near][same].min(initial=high)
            found.insert(place, peak._replace(low=low, high=high))
    return found


def _peaks(readings: Prescan, spec: Statistics) -> Iterator[_Peak]:
    judged = readings.judged
    if not (judged.final_margin < np.inf).any():
        return
    if not judged.series.located:
        worst = int(judged.final_margin.argmin())
        nowhere = _NOWHERE, _NOWHERE, _NOWHERE
        yield _Peak(judged.final_margin[worst], *nowhere, judged.cell[worst], -np.inf, np.inf)
        return
    points = _tops(readings)
    x, margins = readings.x[points], judged.final_margin[points]
    beside = np.maximum(readings.tolerance_hz[points], readings.step_hz[points] * SLACK)
    half_width = np.maximum(spec.match_fraction * x, beside)
    # A second emission of this unit, unless it is far lower, has its own half of the way.
    apart, halfway = np.diff(x) > readings.steps.usual_bandwidth(x[1:]), (x[:-1] + x[1:]) / 2
    rise = np.diff(margins)
    above = np.append(np.where(apart & (rise <= spec.neighbour_db), halfway, np.inf), np.inf)
    below = np.append(-np.inf, np.where(apart & (-rise <= spec.neighbour_db), halfway, -np.inf))
    low, high = np.maximum(x - half_width, below), np.minimum(x + half_width, above)
    columns = (margins, x, low, high, judged.cell[points], below, above)
    yield from map(_Peak._make, zip(*(column.tolist() for column in columns), strict=True))


def _tops(readings: Prescan) -> Indices:
    """Each listed reading; of a sweep, its highest peaks and the worst point of each band."""
    judged, steps = readings.judged, readings.steps
    stands = judged.final_margin < np.inf
    if not steps.emission or not steps.is_curve(judged.series, judged.cell):
        return np.flatnonzero(stands)
    level = np.where(stands, readings.excess, -np.inf)
    tops = highest(level, None, _PEAKS_OF_A_SWEEP, steps.emission.excursion_db)
    for part in judged.parts.values():
        if stands[part].any() and not any(part.start <= top < part.stop for top in tops):
            tops.append(part.start + int(level[part].argmax()))
    return np.unique(tops)
