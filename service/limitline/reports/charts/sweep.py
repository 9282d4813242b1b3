"""Readings against their limit line, with the worst point marked and gaps left open."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from limitline.model.plots import Curve, LimitSegment, Plot
from limitline.model.traces import Floats
from limitline.model.units import UNITS
from limitline.model.verdict import Conditions, Point, Result
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import LEFT, RIGHT, TOP, Chart
from limitline.reports.charts.shapes import (
    INFERRED_LIMIT,
    LIMIT,
    OTHER_TRACES,
    TRACES,
    WORST,
    XY,
    Drawing,
    Path,
    Pen,
)
from limitline.reports.charts.thinning import thin
from limitline.reports.figures import figures, frequency_unit, place, with_unit
from limitline.reports.words import Words

Range = tuple[float, float]

_GAP = Pen("gap", "#d9a441", 0.6, mark="bar", size=4.5, fill="#fdf0d2")
_HOLE = Pen("hole", "#7a4a00", 1.2, mark="cross", size=3)
_REMEASURE = Pen("remeasure", "#7a4a00", 1.2, mark="down", size=4)
_COLUMNS = 480
# However many traces a plot has, they share about this many columns between them.
_ALL_COLUMNS = 3000


def sweep_chart(plot: Plot, result: Result, words: Words) -> Drawing:
    worst_x = _x_of(result, plot)
    # The engine gives the span from the first hole to the last; each is marked where it is.
    holed = _spans_without_readings(result, plot)
    gaps = [gap for gap in plot.gaps if gap not in holed]
    plot = replace(
        plot, gaps=gaps + [(x, x) for x in _required(result) if plot.axis == "frequency"]
    )
    x_axis = _x_axis(plot, worst_x)
    curves = [_within(curve, x_axis) for curve in plot.curves]
    chart = Chart(x_axis, _y_axis(curves, plot, result))
    _gaps(chart, plot.gaps)
    _grid(chart, plot, result, words)
    _traces(chart, curves, plot, result, words)
    _holes(chart, curves, holed, words)
    _limits(chart, plot.limits, words)
    if plot.gaps:
        chart.key(words("legend.gap"), _GAP, marks=True)
    _mark(chart, result.remeasure, plot, _REMEASURE, words("legend.remeasure"))
    shown = figures(result)
    measured, margin = (with_unit(text, result.unit) for text in (shown.measured, shown.margin))
    measured = words.bracketed(measured, words("statistics.bound") if result.statistics else "")
    worst = words("legend.worst", measured=measured, place=place(result))
    if result.margin is not None:
        worst = words.joined([worst, words("legend.margin", margin=margin)])
    _mark(chart, [result], plot, WORST, worst)
    if any(len(cut.x) < len(whole.x) for cut, whole in zip(curves, plot.curves, strict=True)):
        chart.key(words("legend.cropped"))
    if common := words.conditions(_common(curves)):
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


def _x_of(point: Point, plot: Plot) -> float | None:
    return point.angle_deg if plot.axis == "angle" else point.frequency_hz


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


def _common(curves: list[Curve]) -> Conditions:
    """The conditions that all the traces share."""
    first, *others = (curve.conditions for curve in curves)
    return {key: value for key, value in first.items() if all(c.get(key) == value for c in others)}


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


def _gaps(chart: Chart, gaps: list[Range]) -> None:
    spans: list[list[float]] = []
    for low, high in sorted(chart.across(np.reshape(gaps, (-1, 2))).tolist()):
        low, high = max(min(low, high - 3), LEFT), min(max(high, low + 3), RIGHT)
        if spans and low <= spans[-1][1]:
            spans[-1][1] = max(high, spans[-1][1])
        else:
            spans.append([low, high])
    boxes = [[(a, TOP), (b, TOP), (b, chart.bottom), (a, chart.bottom)] for a, b in spans]
    chart.add(Path(boxes, _GAP.ink, _GAP.width, fill=_GAP.fill, closed=True, role=_GAP.role))


def _traces(chart: Chart, curves: list[Curve], plot: Plot, result: Result, words: Words) -> None:
    named: dict[str, list[Curve]] = {}
    common = _common(curves)
    for curve in curves:
        own = {key: value for key, value in curve.conditions.items() if key not in common}
        name = words.conditions(own, curve.sample) or words("legend.measured")
        named.setdefault(name, []).append(curve)

    def is_worst(name: str) -> bool:
        curve = named[name][0]
        shared = curve.conditions.keys() & result.conditions.keys() - {"detector"}
        same = all(curve.conditions[key] == result.conditions[key] for key in shared)
        return same and result.sample in (None, curve.sample)

    names = list(named)
    if len(names) > len(TRACES):
        names = sorted(names, key=is_worst, reverse=True)[:1]
    pens = dict(zip(names, TRACES, strict=False))
    columns = max(8, min(_COLUMNS, _ALL_COLUMNS // len(curves)))
    # Sweeps go under listed readings, and the traces without a name under all the rest.
    layers = [(curve, pens.get(name, OTHER_TRACES)) for name in named for curve in named[name]]
    for curve, pen in sorted(
        layers, key=lambda pair: (pair[1] is not OTHER_TRACES, pair[0].listed)
    ):
        fine = pen is not OTHER_TRACES and len(pens) == 1 and len(named[names[0]]) <= len(TRACES)
        _trace(chart, curve, pen, plot, _x_of(result, plot), _COLUMNS if fine else columns)
    for name, pen in pens.items():
        chart.key(name, pen, marks=all(c.listed or len(c.x) < 2 for c in named[name]))
    if others := len(named) - len(pens):
        chart.key(
            words("legend.others", count=others), OTHER_TRACES, marks=all(c.listed for c in curves)
        )


def _trace(
    chart: Chart, curve: Curve, pen: Pen, plot: Plot, worst_x: float | None, columns: int
) -> None:
    if not len(curve.x):
        return
    x, values = curve.x, curve.values
    if plot.gaps and not curve.listed:
        # A hole between the two readings on either side of a gap keeps them from being joined.
        gaps = np.array(plot.gaps)
        low, high = gaps[:, 0], gaps[:, 1]
        after = np.searchsorted(x, low, side="right")
        open_ = (after == np.searchsorted(x, high)) & (after > 0) & (after < len(x))
        after = np.unique(after[open_])
        x, values = (
            np.insert(x, after, (x[after - 1] + x[after]) / 2),
            np.insert(values, after, np.nan),
        )
    worst = None if worst_x is None else int(np.argmin(np.abs(x - worst_x) + np.isnan(values)))
    kept = thin(chart.x.share(x), values, columns, worst)
    points = chart.at(x[kept], values[kept])
    ends = [-1, *np.flatnonzero(np.isnan(values[kept])).tolist(), len(points)]
    runs = [points[start + 1 : end] for start, end in pairwise(ends)]
    joined = [] if curve.listed else [run for run in runs if len(run) > 1]
    alone = [point for run in runs if curve.listed or len(run) == 1 for point in run]
    # Dashes would eat the narrow peaks of a dense trace.
    dense = replace(pen, dash=(), width=min(pen.width, 0.8)) if len(x) > 150 else pen
    chart.add(dense.line(joined), pen.marks(alone))


def _holes(chart: Chart, curves: list[Curve], spans: list[Range], words: Words) -> None:
    x = np.concatenate([curve.x[np.isnan(curve.values)] for curve in curves])
    lacking = np.zeros(len(x), bool)
    for low, high in spans:
        lacking |= (x >= low) & (x <= high)
    if lacking.any():
        columns = np.unique(chart.across(x[lacking]) // 6)
        chart.add(_HOLE.marks((6 * column + 3, chart.bottom - 5) for column in columns))
        chart.key(words("legend.hole"), _HOLE, marks=True)


def _limits(chart: Chart, limits: list[LimitSegment], words: Words) -> None:
    limits = [limit for limit in limits if len(limit.x)]
    starts = {(limit.bound, limit.x[0]): limit.values[0] for limit in limits}
    ends = {(limit.bound, limit.x[-1]): limit.values[-1] for limit in limits}
    steps = [
        chart.at([edge[1]] * 2, [level, starts[edge]])
        for edge, level in ends.items()
        if edge in starts and np.isfinite([level, starts[edge]]).all()
    ]
    chart.add(Path(steps, LIMIT.ink, 0.8, role="step"))
    for limit in sorted(limits, key=lambda limit: limit.inferred):
        pen = INFERRED_LIMIT if limit.inferred else LIMIT
        known = np.isfinite(limit.values)
        x, values = limit.x[known], limit.values[known]
        if not len(x):
            continue
        kept = thin(chart.x.share(x), values, _COLUMNS)
        line = chart.at(x[kept], values[kept])
        if line[-1][0] - line[0][0] < 6:  # A limit at one frequency still needs a length.
            line = [(line[0][0] - 3, line[0][1]), (line[-1][0] + 3, line[-1][1])]
        chart.add(pen.line([line]), _hatching(line, limit.bound))
        chart.key(words("legend.inferred" if limit.inferred else "legend.limit"), pen)


def _hatching(line: list[XY], bound: str) -> Path:
    """Short strokes on the side of the line where a reading fails."""
    across, down = np.transpose(line)
    x = np.arange(across[0] + 1, across[-1] - 2, 7)
    rise = -5 if bound == "max" else 5
    strokes = [
        [(a, b), (a + 3, b + rise)] for a, b in zip(x, np.interp(x, across, down), strict=True)
    ]
    return Path(strokes, LIMIT.ink, 0.6, role="hatching")


def _mark(chart: Chart, points: Iterable[Point], plot: Plot, pen: Pen, text: str) -> None:
    pairs = [(_x_of(point, plot), point.measured) for point in points]
    known = [(x, y) for x, y in pairs if x is not None and y is not None]
    if known:
        chart.add(pen.marks(chart.at(*np.transpose(known))))
        chart.key(text, pen, marks=True)
