"""The largest step that a sweep may take, and how near two readings count as one place."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.lines.line import Cell, Line, level_at, scale_of
from limitline.engine.lines.margins import bandwidth_range
from limitline.engine.series import Series
from limitline.model.traces import Flags, Floats, Indices
from limitline.rulebook.format.rules import Rule

SLACK = 1.001
"""Instruments round the frequencies that they export, so an even step varies a little."""

_MOST_FINALS_IN_A_LIST = 100
_MOST_REMEMBERED = 200


@dataclass
class Steps:
    rule: Rule
    line: Line
    equipment: Equipment

    def __post_init__(self) -> None:
        self.sweep = self.equipment.ruleset.sweeps.get(self.rule.sweep or "")
        self.emission = self.equipment.ruleset.quantities[self.rule.quantity].emission
        self._least_steps: dict[object, float] = {}

    def is_swept(self, cell: Cell) -> bool:
        return cell.step is not None or self.sweep is not None

    def largest(self, series: Series, cell: Cell, x: Floats) -> Floats | float:
        """The largest step that `series` may take upward from each of `x`."""
        sweep, rule = self.sweep, self.rule
        if cell.step is not None or sweep is None:
            return cell.step or 0.0
        window = rule.source.window if rule.source else None
        caps = (
            sweep.max_step_deg if self.line.axis == "angle" else sweep.max_step_hz,
            sweep.band_fraction and sweep.band_fraction * (cell.stop - cell.start),
            window and (sweep.window_fraction or 1) * window * scale_of(rule, self.equipment),
        )
        cap = min((cap for cap in caps if cap), default=np.inf)
        largest: Floats | float = cap
        if sweep.trace_points and cap > (trace_steps := self._trace_steps)[0]:
            largest = np.minimum(cap, np.maximum(trace_steps[0], x * trace_steps[1]))
        if series.detector in sweep.bandwidth_detectors:
            # Such a scan sees only its own bandwidth at each step: the usual one, if unstated.
            bandwidth = series.rbw_hz or self.usual_bandwidth(np.nextafter(x, np.inf))
            largest = np.where(bandwidth, np.minimum(largest, bandwidth), largest)
        return largest

    def least(self, series: Series, cell: Cell) -> float:
        """`largest` at the series' first point. It never shrinks upward from there."""
        key = cell, series.detector, series.rbw_hz, series.x.item(0)
        if (step := self._least_steps.get(key)) is None:
            if len(self._least_steps) > _MOST_REMEMBERED:
                self._least_steps = {}
            step = self._least_steps[key] = float(np.min(self.largest(series, cell, series.x[:1])))
        return step

    def is_fine(self, series: Series) -> bool:
        """No step of the series is too wide for any band."""
        return all(series.widest_gap <= self.least(series, cell) for cell in self.line.cells)

    def at_lower_edge(self, cell: Cell) -> float:
        """The largest step there, for a sweep that states no bandwidth."""
        plain = Series(self.rule.quantity, {}, np.empty(0), np.empty(0), "")
        return float(np.min(self.largest(plain, cell, np.array([cell.start]))))

    def usual_bandwidth(self, x: Floats) -> Floats:
        """The measuring receiver's at each frequency, or 0 where the rule data gives none."""
        if not self.emission or not self.emission.bandwidths:
            return np.zeros(x.size)
        up_to, usual = self._bandwidths
        return usual.take(up_to.searchsorted(x), mode="clip")

    def bandwidths_allowed(self, cell: Cell, x: Floats) -> tuple[Floats, Floats] | None:
        """The least and the most: as the method prescribes, else about the usual one."""
        if prescribed := bandwidth_range(cell):
            return np.full(x.size, prescribed[0]), np.full(x.size, prescribed[1])
        if not (self.emission and self.emission.bandwidths and self.emission.bandwidth_ratios):
            return None
        usual, (least, most) = self.usual_bandwidth(x), self.emission.bandwidth_ratios
        return usual * least, usual * most

    def bandwidth_to_use(self, cell: Cell, frequency_hz: float) -> float | None:
        if prescribed := bandwidth_range(cell):
            return prescribed[1]
        return self.usual_bandwidth(np.array([frequency_hz])).item() or None

    def bandwidth_of(self, series: Series) -> Floats:
        """At each point: as stated, else the usual one. An absurdly wide one is cut down."""
        usual = self.usual_bandwidth(series.x)
        if series.rbw_hz is None:
            return usual
        return np.minimum(series.rbw_hz, np.maximum(10 * usual, series.x / 100))

    def tolerance(self, series: Series, cells: Indices | None, step_hz: Floats) -> Floats:
        """How near another reading must be to be of the same place: half a step and a bandwidth.

        That is the bandwidth of a final. A wider one blurs the place by half its width.
        """
        own, usual = self.bandwidth_of(series), self.usual_bandwidth(series.x)
        for number, cell in enumerate(self.line.cells):
            if cells is not None and (prescribed := bandwidth_range(cell)):
                usual[cells == number] = prescribed[1]
        return np.asarray(step_hz / 2 + np.where(usual, np.maximum(usual, own / 2), own) + 1e-3)

    def neighbours(self, series: Series, cells: Indices) -> Flags:
        """For each point but the last, whether it and the next are points of one curve."""
        if series.listed:
            return np.zeros(series.gaps.size, dtype=bool)
        if series.step_hz is not None:
            return series.gaps <= 1.5 * series.step_hz[:-1]
        allowed = np.maximum(self.allowed(series, cells, series.x), self.bandwidth_of(series))
        return series.gaps <= np.maximum(allowed[:-1], allowed[1:])

    def step_at(self, series: Series, neighbours: Flags) -> Floats:
        """The distance from each point to its nearer neighbour, or 0 where it has none."""
        if series.step_hz is not None:
            return series.step_hz
        gaps = np.concatenate(([np.inf], np.where(neighbours, series.gaps, np.inf), [np.inf]))
        return np.nan_to_num(np.minimum(gaps[:-1], gaps[1:]), posinf=0)[: series.x.size]

    def resolution(self, series: Series, cells: Indices, points: Indices) -> Floats:
        """One bandwidth or one step at some points of a series, whichever is more."""
        x = series.x[points]
        width = np.maximum(series.rbw_hz or self.usual_bandwidth(x), series.reach_hz)
        if series.step_hz is not None:
            return np.maximum(width, series.step_hz[points])
        if series.listed or series.x.size < 2:
            return width + np.zeros(x.size)
        gaps = series.gaps
        step = np.minimum(gaps.take(points - 1, mode="clip"), gaps.take(points, mode="clip"))
        if self.is_fine(series):
            return np.maximum(width, step)
        return np.where(step <= self.allowed(series, cells, x), np.maximum(width, step), width)

    def is_curve(self, series: Series, cells: Indices) -> bool:
        """Finals that were posted as plain points lie too far apart to be one curve."""
        if series.listed or not series.located or series.x.size < 2:
            return False
        return is_long(series) or bool(np.mean(self.neighbours(series, cells)) > 0.5)

    @cached_property
    def segments(self) -> Floats:
        """For each cell, a number that it shares with those that its limit runs on into.

        The last entry is for points in no cell.
        """
        cells = self.line.cells
        numbers = np.append(np.arange(len(cells), dtype=np.float64), -1)
        for below, above in pairwise(sorted(range(len(cells)), key=lambda n: cells[n].start)):
            if _runs_on(cells[below], cells[above]):
                numbers[above] = numbers[below]
        return numbers

    @cached_property
    def limit_steps(self) -> list[tuple[float, int]]:
        """Where an emission's limit jumps, with the number of the cell on the lower side."""
        cells, found = self.line.cells, []
        for below, above in pairwise(sorted(range(len(cells)), key=lambda n: cells[n].start)):
            first, second = cells[below].upper, cells[above].upper
            edge = np.array([cells[above].start])
            if not self.emission or first is None or second is None or cells[below].stop != edge[0]:
                continue
            if not _runs_on(cells[below], cells[above]):
                rises = np.all(level_at(first, edge) < level_at(second, edge))
                found.append((edge.item(), below if rises else above))
        return found

    @cached_property
    def unlimited_hz(self) -> list[float]:
        """The middle of each range that an emission's limit leaves out, as about a carrier."""
        cells = sorted(self.line.cells, key=lambda cell: cell.start) if self.emission else []
        return [(a.stop + b.start) / 2 for a, b in pairwise(cells) if a.stop < b.start]

    def allowed(self, series: Series, cells: Indices, x: Floats) -> Floats:
        """`largest`, with slack, for points that lie in the given cells."""
        allowed = np.zeros(x.size)
        for number, cell in enumerate(self.line.cells):
            inside = cells == number
            if np.count_nonzero(inside):
                allowed[inside] = self.largest(series, cell, x[inside]) * SLACK
        return allowed

    @cached_property
    def _bandwidths(self) -> tuple[Floats, Floats]:
        assert self.emission
        up_to, usual = np.array(self.emission.bandwidths).T
        return up_to.copy(), usual.copy()

    @cached_property
    def _trace_steps(self) -> tuple[float, float]:
        """The step of a linear trace of the whole range, and the relative step of a log one."""
        assert self.sweep and self.sweep.trace_points
        low, high = min(c.start for c in self.line.cells), max(c.stop for c in self.line.cells)
        if self.rule.whole_range:
            low, high = (f * scale_of(self.rule, self.equipment) for f in self.rule.whole_range)
        steps = self.sweep.trace_points - 1
        return (high - low) / steps, (high / low) ** (1 / steps) - 1 if low > 0 else 0.0


def is_long(series: Series) -> bool:
    """It has too many points to be anything but a sweep."""
    return not series.listed and series.x.size > _MOST_FINALS_IN_A_LIST


def _runs_on(below: Cell, above: Cell) -> bool:
    if below.stop != above.start or below.upper is None or above.upper is None:
        return False
    edge = np.array([below.stop])
    return bool(np.allclose(level_at(below.upper, edge), level_at(above.upper, edge)))
