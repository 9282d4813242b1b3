"""The readings of a plot: lines, marks, and where there are none."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from limitline.model.plots import Curve, Plot
from limitline.model.verdict import Conditions, Point, Result
from limitline.reports.charts.chart import LEFT, RIGHT, TOP, Chart
from limitline.reports.charts.shapes import (
    OTHER_TRACES,
    TRACES,
    Path,
    Pen,
)
from limitline.reports.charts.thinning import thin
from limitline.reports.words import Words

Range = tuple[float, float]

GAP = Pen("gap", "#d9a441", 0.6, mark="bar", size=4.5, fill="#fdf0d2")
_HOLE = Pen("hole", "#7a4a00", 1.2, mark="cross", size=3)
_COLUMNS = 480
# However many traces a plot has, they share about this many columns between them.
_ALL_COLUMNS = 3000


def x_of(point: Point, plot: Plot) -> float | None:
    return point.angle_deg if plot.axis == "angle" else point.frequency_hz


def common_conditions(curves: list[Curve]) -> Conditions:
    """The conditions that all the traces share."""
    first, *others = (curve.conditions for curve in curves)
    return {key: value for key, value in first.items() if all(c.get(key) == value for c in others)}


def draw_traces(
    chart: Chart, curves: list[Curve], plot: Plot, result: Result, words: Words
) -> None:
    named: dict[str, list[Curve]] = {}
    common = common_conditions(curves)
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
        _trace(chart, curve, pen, plot, x_of(result, plot), _COLUMNS if fine else columns)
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


def draw_gaps(chart: Chart, gaps: list[Range]) -> None:
    spans: list[list[float]] = []
    for low, high in sorted(chart.across(np.reshape(gaps, (-1, 2))).tolist()):
        low, high = max(min(low, high - 3), LEFT), min(max(high, low + 3), RIGHT)
        if spans and low <= spans[-1][1]:
            spans[-1][1] = max(high, spans[-1][1])
        else:
            spans.append([low, high])
    boxes = [[(a, TOP), (b, TOP), (b, chart.bottom), (a, chart.bottom)] for a, b in spans]
    chart.add(Path(boxes, GAP.ink, GAP.width, fill=GAP.fill, closed=True, role=GAP.role))


def draw_holes(chart: Chart, curves: list[Curve], spans: list[Range], words: Words) -> None:
    x = np.concatenate([curve.x[np.isnan(curve.values)] for curve in curves])
    lacking = np.zeros(len(x), bool)
    for low, high in spans:
        lacking |= (x >= low) & (x <= high)
    if lacking.any():
        columns = np.unique(chart.across(x[lacking]) // 6)
        chart.add(_HOLE.marks((6 * column + 3, chart.bottom - 5) for column in columns))
        chart.key(words("legend.hole"), _HOLE, marks=True)


def draw_marks(chart: Chart, points: Iterable[Point], plot: Plot, pen: Pen, text: str) -> None:
    pairs = [(x_of(point, plot), point.measured) for point in points]
    known = [
        (x, y)
        for x, y in pairs
        if x is not None and y is not None and chart.x.low <= x <= chart.x.high
    ]
    if known:
        chart.add(pen.marks(chart.at(*np.transpose(known))))
        chart.key(text, pen, marks=True)
