"""A form's plot: its own axes, grown where a judged reading or a limit would fall outside."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from limitline.model.plots import LimitSegment
from limitline.model.traces import Floats
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import Chart
from limitline.reports.charts.limits import draw_limits
from limitline.reports.charts.shapes import FAINT, INK, TRACES, Drawing, Label, Pen
from limitline.reports.charts.thinning import thin
from limitline.reports.figures import number
from limitline.reports.forms.curves import FormCurve, curves_of, limits_of, placed, tilt_lines
from limitline.reports.forms.format import Part, PlotBlock, Scale
from limitline.reports.forms.source import MHZ, Source

_COLUMNS = 400
_MOST_TICKS = 15
_FEW_POINTS = 20
_REFERENCE = Pen("reference", INK, 0.8, mark="up", size=3.5, fill=INK)
_BAND_EDGE = Pen("band-edge", INK, 0.8, mark="up", size=3.5)
_TILT_LINE = Pen("tilt-line", INK, 1, (5, 3))


def form_plot(
    block: PlotBlock, parts: list[Part], title: str, height: float, source: Source
) -> Drawing:
    words = source.words
    scale = block.x or next(part.x for part in parts if part.x)
    curves = curves_of(block, parts, scale, source)
    limits = limits_of(block, parts, curves, scale, source) if block.limit else []
    tilts = tilt_lines(parts, scale, source) if block.tilt_line else []
    x_axis = _x_axis(scale, curves, limits)
    limits = [cut for limit in limits if (cut := _cropped(limit, x_axis))]
    lines = [*(limit.values for limit in limits), *(levels for _, levels in tilts)]
    y_axis, y_ticks = _y_axis(block.y, x_axis, curves, lines)
    chart = Chart(x_axis, y_axis, height)
    chart.grid(
        _x_ticks(scale, x_axis),
        source.text(scale.title),
        source.text(block.y.title),
        y_ticks=y_ticks,
    )
    _draw_curves(chart, curves, source)
    draw_limits(chart, limits, words)
    for x, levels in tilts:
        chart.add(_TILT_LINE.line([chart.at(x, levels)]))
        chart.key(words("form.tilt_line"), _TILT_LINE)
    edges = [f for part in parts for f in part.band_mhz or ()]
    references = [*block.marks_mhz, *(f for part in parts for f in part.reference_mhz)]
    for frequencies, pen, key in ((edges, _BAND_EDGE, "edge"), (references, _REFERENCE, "mark")):
        if frequencies:
            across = chart.across(placed(np.array(frequencies) * MHZ, scale))
            chart.add(pen.marks((x, chart.bottom - 4) for x in across))
            chart.key(words(f"form.{key}"), pen, marks=True)
    if not any(curve.traces for curve in curves):
        why = "form.blank" if source.limits([*parts, block]) else "form.no_limit"
        chart.add(Label(385, chart.bottom - 0.88 * height + 5, words(why), 13, "middle", FAINT))
    return chart.drawing(title)


def _x_axis(scale: Scale, curves: list[FormCurve], limits: list[LimitSegment]) -> Axis:
    held = [np.array([scale.from_, scale.to])]
    if not scale.crops:
        held += [trace.x[trace.matters] for curve in curves for trace in curve.traces]
        held += [limit.x for limit in limits]
    low, high = _extent(held)
    return Axis(low, high, scale.log and low > 0)


def _x_ticks(scale: Scale, axis: Axis) -> list[tuple[float, str]]:
    if scale.ticks:
        values = [value for value in scale.ticks if axis.low <= value <= axis.high]
    else:
        values = _steps(scale.from_, scale.step or 1, axis.low, axis.high, 2 * _MOST_TICKS)
        values = [value for value in values if axis.low <= value <= axis.high]
    return [(value, number(value)) for value in values]


def _y_axis(
    scale: Scale, x_axis: Axis, curves: list[FormCurve], lines: list[Floats]
) -> tuple[Axis, list[tuple[float, str]]]:
    held = [np.array([scale.from_, scale.to]), *lines]
    for trace in (trace for curve in curves for trace in curve.traces):
        held.append(trace.y[trace.matters & (trace.x >= x_axis.low) & (trace.x <= x_axis.high)])
    values = _steps(scale.from_, scale.step or 1, *_extent(held), _MOST_TICKS)
    return Axis(values[0], values[-1]), [(value, number(value)) for value in values]


def _steps(origin: float, step: float, low: float, high: float, most: int) -> list[float]:
    """Even steps through `origin` that take in `low` and `high`."""
    while (high - low) / step > most:
        step *= 2
    first, last = round((low - origin) / step, 6), round((high - origin) / step, 6)
    return [round(origin + n * step, 9) for n in range(math.floor(first), math.ceil(last) + 1)]


def _extent(arrays: list[Floats]) -> tuple[float, float]:
    joined = np.concatenate(arrays)
    finite = joined[np.isfinite(joined)]
    return float(finite.min()), float(finite.max())


def _cropped(limit: LimitSegment, axis: Axis) -> LimitSegment | None:
    if limit.x.max() < axis.low or limit.x.min() > axis.high:
        return None
    x = limit.x.clip(axis.low, axis.high)
    return replace(limit, x=x, values=np.interp(x, limit.x, limit.values))


def _draw_curves(chart: Chart, curves: list[FormCurve], source: Source) -> None:
    if len(curves) > len(TRACES):
        traces = [trace for curve in curves for trace in curve.traces]
        curves = [FormCurve(source.words("form.curves", count=len(curves)), traces)]
    for curve, pen in zip(curves, TRACES, strict=False):
        if not curve.traces:
            if curve.name:
                chart.key(source.words.bracketed(curve.name, source.words("form.blank")))
            continue
        columns = max(40, _COLUMNS // len(curve.traces))
        for trace in curve.traces:
            _draw(chart, trace.x, trace.y, pen, columns, joined=trace.joined)
        name = curve.name or source.words("legend.measured")
        chart.key(name, pen, marks=not any(trace.joined for trace in curve.traces))


def _draw(chart: Chart, x: Floats, y: Floats, pen: Pen, columns: int, *, joined: bool) -> None:
    inside = (x >= chart.x.low) & (x <= chart.x.high)
    # What lies off the scale is left out, as a line along its edge would read as a measurement.
    x, y = x[inside], np.where((y >= chart.y.low) & (y <= chart.y.high), y, np.nan)[inside]
    if not x.size:
        return
    kept = thin(chart.x.share(x), y, columns)
    points = chart.at(x[kept], y[kept])
    breaks = [-1, *np.flatnonzero(np.isnan(y[kept])).tolist(), len(points)]
    runs = [points[start + 1 : end] for start, end in pairwise(breaks)]
    if joined:
        chart.add(pen.line([run for run in runs if len(run) > 1]))
    few = not joined or x.size < _FEW_POINTS
    chart.add(pen.marks(point for run in runs if few or len(run) == 1 for point in run))
