"""Readings against their limit line, with the worst point marked and gaps left open."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from limitline.model.plots import Curve, Plot
from limitline.model.traces import Floats
from limitline.model.units import UNITS
from limitline.model.verdict import Result
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import Chart
from limitline.reports.charts.limits import draw_limits
from limitline.reports.charts.shapes import (
    LIMIT,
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
_LIMIT_INKS = (LIMIT.ink, "#d96b00", "#7d1f6b")
_WORST_MARKS = (WORST, replace(WORST, mark="square"), replace(WORST, mark="dot"))


def sweep_charts(pairs: list[tuple[Plot, Result]], words: Words) -> Iterator[Drawing]:
    """The whole sweep, and for a pattern whose mask is crowded round its beam, that part again."""
    plot, result = pairs[0]
    axis = _x_axis(_merged(pairs), x_of(result, plot))
    yield _chart(pairs, axis, words, "legend.cropped")
    if plot.axis == "angle":
        near = [s for s in plot.limits if np.abs(s.x).max() < (axis.high - axis.low) / 10]
        if len(near) > 2 and (ends := _extent(limit.x for limit in near)):
            close = replace(
                plot, limits=near, gaps=[g for g in plot.gaps if g[0] < ends[1] and g[1] > ends[0]]
            )
            yield _chart([(close, result)], Axis.around(*ends, pad=0), words, "legend.main_beam")


def _merged(pairs: list[tuple[Plot, Result]]) -> Plot:
    """A trace that several of the rules judged is drawn once."""
    plots = [plot for plot, _ in pairs]
    curves = {
        (str(c.conditions), c.sample, c.x.tobytes(), c.values.tobytes()): c
        for plot in plots
        for c in plot.curves
    }
    return replace(
        plots[0],
        curves=list(curves.values()),
        limits=[limit for plot in plots for limit in plot.limits],
        gaps=[gap for plot in plots for gap in plot.gaps],
    )


def _chart(
    pairs: list[tuple[Plot, Result]], x_axis: Axis, words: Words, if_cropped: str
) -> Drawing:
    plot, results = _merged(pairs), [result for _, result in pairs]
    # The engine gives the span from the first hole to the last; each is marked where it is.
    holed = [span for result in results for span in _spans_without_readings(result, plot)]
    required = [x for result in results for x in _required(result) if plot.axis == "frequency"]
    gaps = [gap for gap in plot.gaps if gap not in holed]
    plot = replace(plot, gaps=gaps + [(x, x) for x in required])
    curves = [_within(curve, x_axis) for curve in plot.curves]
    chart = Chart(x_axis, _y_axis(curves, plot, results[0]))
    draw_gaps(chart, plot.gaps)
    _grid(chart, plot, results[0], words)
    draw_traces(chart, curves, plot, results[0], words)
    draw_holes(chart, curves, holed, words)
    for (own, result), ink in zip(pairs, cycle(_LIMIT_INKS)):
        draw_limits(chart, own.limits, words, _detector(result, words), ink)
    if plot.gaps:
        chart.key(words("legend.gap"), GAP, marks=True)
    for result, mark in zip(results, cycle(_WORST_MARKS)):
        draw_marks(chart, result.remeasure, plot, _REMEASURE, words("legend.remeasure"))
        worst = words.labelled(_detector(result, words) if pairs[1:] else "", _worst(result, words))
        draw_marks(chart, [result], plot, mark, worst)
    if any(result.status == "pass" and _crosses(own) for own, result in pairs):
        chart.key(words("legend.settled"))
    if any(len(cut.x) < len(whole.x) for cut, whole in zip(curves, plot.curves, strict=True)):
        chart.key(words(if_cropped))
    if common := words.conditions(common_conditions(curves)):
        chart.key(common)
    title = words.named("quantities", results[0].quantity) if pairs[1:] else ""
    detectors = words.joined(_detector(result, words) for result in results)
    return chart.drawing(words.bracketed(title or words.title(results[0].title), detectors))


def _detector(result: Result, words: Words) -> str:
    detector = result.conditions.get("detector")
    return words.term("detector", str(detector)) if detector else ""


def _worst(result: Result, words: Words) -> str:
    shown = figures(result)
    other = result.reading_detector not in (None, result.conditions.get("detector"))
    aside = words.term("detector", str(result.reading_detector)) if other else ""
    aside = words("statistics.bound") if result.statistics else aside
    measured = words.bracketed(with_unit(shown.measured, result.unit), aside)
    worst = words("legend.worst", measured=measured, place=place(result))
    margin = words("legend.margin", margin=as_difference(shown.margin, result.unit))
    return words.joined([worst, "" if result.margin is None else margin])


def _crosses(plot: Plot) -> bool:
    """Whether a reading that states its detector stands over a maximum."""
    return any(
        (curve.values > np.interp(curve.x, limit.x, limit.values, np.inf, np.inf)).any()
        for limit in plot.limits
        for curve in plot.curves
        if limit.bound == "max" and "detector" in curve.conditions
    )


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
