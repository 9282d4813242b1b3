"""A rule's limit line, drawn as in a report but with no readings."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from limitline.engine.conditions import fixed_by
from limitline.engine.equipment import Equipment
from limitline.engine.lines.line import Cell, level_at, line_for
from limitline.model.plan import RuleLimits
from limitline.model.plots import LimitSegment
from limitline.model.refusal import Refusal
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import Chart
from limitline.reports.charts.limits import draw_limits
from limitline.reports.charts.shapes import Drawing
from limitline.reports.figures import frequency_unit
from limitline.web.wording import PageWords

_POINTS = 65
_BOUNDS: tuple[Literal["min", "max"], ...] = ("min", "max")


def limit_charts(limits: RuleLimits, equipment: Equipment, words: PageWords) -> Iterator[Drawing]:
    """One for each set of conditions that has bands of its own."""
    rule = equipment.rules[limits.rule]
    try:
        line = line_for(
            rule, equipment, equipment.variables(fixed_by(rule.when)), any_conditions=True
        )
    except Refusal:  # It needs a reading or an attribute, as its note in the table says.
        return
    if not line.held:
        return
    cells: dict[str, list[Cell]] = {}
    for cell, band in zip(line.cells, limits.bands, strict=True):
        if cell.bounded:
            cells.setdefault(words.circumstances(band.when), []).append(cell)
    shared = cells.pop("", [])
    is_emission = equipment.ruleset.quantities[rule.quantity].emission is not None
    for circumstances, own in (cells or {"": []}).items():
        if segments := [segment for cell in shared + own for segment in _segments(cell)]:
            chart = _chart(segments, line.axis, is_emission, limits.unit, words)
            if circumstances:
                chart.key(circumstances)
            yield chart.drawing(words.bracketed(words.title(limits.title), circumstances))


def _segments(cell: Cell) -> Iterator[LimitSegment]:
    x = (np.geomspace if cell.start > 0 else np.linspace)(cell.start, cell.stop, _POINTS)
    x[[0, -1]] = cell.start, cell.stop
    for bound, side in zip(_BOUNDS, (cell.lower, cell.upper), strict=True):
        if side is not None and np.isfinite(levels := level_at(side, x) + np.zeros_like(x)).any():
            yield LimitSegment(bound, x, levels, cell.basis == "inferred")


def _chart(
    segments: list[LimitSegment], axis: str, log: bool, unit: str | None, words: PageWords
) -> Chart:
    x = np.concatenate([segment.x for segment in segments])
    y = np.concatenate([segment.values for segment in segments])
    y = y[np.isfinite(y)]
    across = Axis.around(x.min(), x.max(), pad=0.02, log=log and axis == "frequency")
    chart = Chart(across, Axis.around(y.min(), y.max(), pad=0.2), height=150)
    scale, title = 1.0, words("axis.angle")
    if axis == "frequency":
        scale, multiple = frequency_unit(min(across.high, 1e9) if across.log else across.high)
        title = words("axis.frequency", unit=multiple)
    chart.grid(across.ticks(12, scale), title, "" if unit in (None, "1") else str(unit))
    draw_limits(chart, segments, words)
    return chart
