"""The largest step that a sweep may take, and how near two readings count as one place."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitline.engine.lines.line import Cell, Line, scale_of
from limitline.engine.series import Series
from limitline.engine.subject import Subject
from limitline.model.traces import Floats, Indices
from limitline.rulebook.format.rules import Rule

SLACK = 1.001
"""Instruments round the frequencies that they export, so an even step varies a little."""


@dataclass
class Steps:
    rule: Rule
    line: Line
    subject: Subject

    def __post_init__(self) -> None:
        self.sweep = self.subject.ruleset.sweeps.get(self.rule.sweep or "")
        self.emission = self.subject.ruleset.quantities[self.rule.quantity].emission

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
            window and (sweep.window_fraction or 1) * window * scale_of(rule, self.subject),
            series.rbw_hz if series.detector in sweep.bandwidth_detectors else None,
        )
        cap = min((cap for cap in caps if cap), default=np.inf)
        if sweep.trace_points is None:
            return cap
        linear, ratio = self._trace_steps
        return cap if cap <= linear else np.minimum(cap, np.maximum(linear, x * ratio))

    def at_lower_edge(self, cell: Cell) -> float:
        """The largest step there, for a sweep that states no bandwidth."""
        plain = Series(self.rule.quantity, {}, np.empty(0), np.empty(0), "")
        return float(np.min(self.largest(plain, cell, np.array([cell.start]))))

    def reach(self, series: Series, cells: Indices, indices: Indices) -> Floats:
        """One bandwidth or one step at each of the series' points, whichever is more."""
        x = series.x[indices]
        reach = np.full(x.size, series.reach_hz)
        if self.emission and self.emission.bandwidths:
            up_to, usual = self._bandwidths
            reach = np.maximum(reach, usual.take(up_to.searchsorted(x), mode="clip"))
        if series.rbw_hz:
            # A narrow bandwidth narrows the reach; an absurdly wide one must not stretch it.
            reach = np.maximum(
                series.reach_hz, np.minimum(series.rbw_hz, np.maximum(10 * reach, x / 100))
            )
        if series.listed or series.borrowed or series.x.size < 2:
            return np.asarray(np.maximum(reach, series.step_hz))
        gaps = series.gaps
        spacing = np.minimum(gaps.take(indices - 1, mode="clip"), gaps.take(indices, mode="clip"))
        return np.where(
            spacing <= self.allowed(series, cells, x), np.maximum(reach, spacing), reach
        )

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
            low, high = (f * scale_of(self.rule, self.subject) for f in self.rule.whole_range)
        steps = self.sweep.trace_points - 1
        return (high - low) / steps, (high / low) ** (1 / steps) - 1 if low > 0 else 0.0
