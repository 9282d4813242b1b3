"""Readings against their limit line, with the worst point marked and gaps left open."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from limitline.model.plots import Curve, Plot
from limitline.model.traces import Floats
from limitline.model.units import UNITS
from limitline.model.verdict import Result
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import Chart
from limitline.reports.charts.limits import draw_limits
from limitline.reports.charts.shapes import (
    WORST,
    Drawing,
    Pen,
)
from limitline.reports.charts.traces import (
    GAP,
    Range,
    common_conditions,
    draw_gaps,
    draw_holes,
    draw_marks,
    draw_traces,
    x_of,
)
from limitline.reports.figures import as_difference, figures, frequency_unit, place, with_unit
from limitline.reports.words import Words

_REMEASURE = Pen("remeasure", "#7a4a00", 1.2, mark="down", size=4)


def sweep_charts(plot: Plot, result: Result, words: Words) -> Iterator[Drawing]:
    """The whole sweep, and for a pattern whose mask is crowded round its beam, that part again."""
    axis = _x_axis(plot, x_of(result, plot))
    yield _chart(plot, result, axis, words, "legend.cropped")
    if plot.axis == "angle":
        near = [s for s in plot.limits if np.abs(s.x).max() < (axis.high - axis.low) / 10]
        if len(near) > 2 and (ends := _extent(limit.x for limit in near)):
            close = replace(
                plot, limits=near, gaps=[g for g in plot.gaps if g[0] < ends[1] and g[1] > ends[0]]
            )
            yield _chart(close, result, Axis.around(*ends, pad=0), words, "legend.main_beam")


def _chart(plot: Plot, result: Result, x_axis: Axis, words: Words, if_cropped: str) -> Drawing:
    # The engine gives the span from the first hole to the last; each is marked where it is.
    holed = _spans_without_readings(result, plot)
    gaps = [gap for gap in plot.gaps if gap not in holed]
    plot = replace(
        plot, gaps=gaps + [(x, x) for x in _required(result) if plot.axis == "frequency"]
    )
    curves = [_within(curve, x_axis) for curve in plot.curves]
    chart = Chart(x_axis, _y_axis(curves, plot, result))
    draw_gaps(chart, plot.gaps)
    _grid(chart, plot, result, words)
    draw_traces(chart, curves, plot, result, words)
    draw_holes(chart, curves, holed, words)
    draw_limits(chart, plot.limits, words)
    if plot.gaps:
        chart.key(words("legend.gap"), GAP, marks=True)
    draw_marks(chart, result.remeasure, plot, _REMEASURE, words("legend.remeasure"))
    shown = figures(result)
    measured = with_unit(shown.measured, result.unit)
    margin = as_difference(shown.margin, result.unit)
    measured = words.bracketed(measured, words("statistics.bound") if result.statistics else "")
    worst = words("legend.worst", measured=measured, place=place(result))
    if result.margin is not None:
        worst = words.joined([worst, words("legend.margin", margin=margin)])
    draw_marks(chart, [result], plot, WORST, worst)
    if any(len(cut.x) < len(whole.x) for cut, whole in zip(curves, plot.curves, strict=True)):
        chart.key(words(if_cropped))
    if common := words.conditions(common_conditions(curves)):
        chart.key(common)
    detector = {name: value for name, value in result.conditions.items() if name == "detector"}
    return chart.drawing(words.bracketed(words.title(result.title), words.conditions(detector)))


def value_title(result: Result, words: Words) -> str:
    name = words.named("quantities", result.quantity)
    name = words.title(result.title) if name == result.quantity else name
    if result.unit in (None, "1"):
        return name
    unit = words.term("unit", str(result.unit))
    return words.bracketed(name, unit) if len(name) <= (32 if name.isascii() else 16) else unit


def _required(result: Result) -> list[float]:
    """The required frequencies that have no reading."""
    return [m.frequency_hz for m in result.missing if m.kind == "frequency" and m.frequency_hz]


def _spans_without_readings(result: Result, plot: Plot) -> list[Range]:
    ends = {
        (m.from_deg, m.to_deg) if plot.axis == "angle" else (m.from_hz, m.to_hz)
        for m in result.missing
        if m.kind == "no_reading"
    }
    return [(low, high) for low, high in ends if low is not None and high is not None]


def _extent(arrays: Iterable[Floats], *more: float | None) -> tuple[float, float] | None:
    joined = np.concatenate([*arrays, [value for value in more if value is not None]])
    finite = joined[np.isfinite(joined)]
    return (float(finite.min()), float(finite.max())) if len(finite) else None


def _x_axis(plot: Plot, worst_x: float | None) -> Axis:
    judged = [*(limit.x for limit in plot.limits), np.ravel(plot.gaps)]
    low, high = _extent([*judged, *(curve.x for curve in plot.curves)], worst_x) or (0, 1)
    axis = Axis.around(low, high, pad=0.015, log=plot.log_x)
    limited = _extent(judged, worst_x)
    # A sweep far wider than its limit would squeeze all that is judged into a corner.
    if plot.limits and limited and 0 < np.ptp(axis.share(limited)) < 0.3:
        near = Axis.around(*limited, pad=0.15, log=plot.log_x)
        return replace(
            near,
            low=max(near.low, axis.low, min(low, -0.01 * near.high)),
            high=min(near.high, axis.high),
        )
    return axis


def _y_axis(curves: list[Curve], plot: Plot, result: Result) -> Axis:
    drawn = [*(curve.values for curve in curves), *(limit.values for limit in plot.limits)]
    low, high = _extent(drawn, result.measured) or (0, 1)
    unit = UNITS.get(result.unit or "")
    linear_unit = unit is not None and not unit.decibels
    return Axis.around(low, high, pad=0.08, log=linear_unit and high > 100 * low)


def _within(curve: Curve, axis: Axis) -> Curve:
    inside = np.flatnonzero((curve.x >= axis.low) & (curve.x <= axis.high))
    inside = inside[np.argsort(curve.x[inside], kind="stable")]
    return replace(curve, x=curve.x[inside], values=curve.values[inside])


def _grid(chart: Chart, plot: Plot, result: Result, words: Words) -> None:
    scale, title = 1.0, words("axis.angle")
    if plot.axis == "frequency":
        scale, unit = frequency_unit(min(chart.x.high, 1e9) if chart.x.log else chart.x.high)
        title = words("axis.frequency", unit=unit)
    chart.grid(chart.x.ticks(12 if chart.x.log else 10, scale), title, value_title(result, words))
