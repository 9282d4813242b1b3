"""A plot's limit line, hatched on the side where a reading fails."""

from dataclasses import replace

import numpy as np

from limitline.model.plots import LimitSegment
from limitline.reports.charts.chart import Chart
from limitline.reports.charts.shapes import (
    INFERRED_LIMIT,
    LIMIT,
    XY,
    Path,
)
from limitline.reports.charts.thinning import thin
from limitline.reports.words import Words

_COLUMNS = 480


def draw_limits(
    chart: Chart, limits: list[LimitSegment], words: Words, name: str = "", ink: str = LIMIT.ink
) -> None:
    """`name` and `ink` tell one limit from another in the same plot."""
    limits = [limit for limit in limits if len(limit.x)]
    starts = {(limit.bound, limit.x[0]): limit.values[0] for limit in limits}
    ends = {(limit.bound, limit.x[-1]): limit.values[-1] for limit in limits}
    steps = [
        chart.at([edge[1]] * 2, [level, starts[edge]])
        for edge, level in ends.items()
        if edge in starts and np.isfinite([level, starts[edge]]).all()
    ]
    chart.add(Path(steps, ink, 0.8, role="step"))
    for limit in sorted(limits, key=lambda limit: limit.inferred):
        pen = replace(INFERRED_LIMIT if limit.inferred else LIMIT, ink=ink)
        known = np.isfinite(limit.values)
        x, values = limit.x[known], limit.values[known]
        if not len(x):
            continue
        kept = thin(chart.x.share(x), values, _COLUMNS)
        line = chart.at(x[kept], values[kept])
        joins_another = (limit.bound, x[0]) in ends or (limit.bound, x[-1]) in starts
        # A limit at one frequency, or over a sliver that stands alone, still needs a length.
        if x[0] == x[-1] or (line[-1][0] - line[0][0] < 6 and not joins_another):
            line = [(line[0][0] - 8, line[0][1]), (line[-1][0] + 8, line[-1][1])]
        chart.add(pen.line([line]), _hatching(line, limit.bound, ink))
        label = words("legend.inferred" if limit.inferred else "legend.limit")
        chart.key(words.bracketed(label, name), pen)


def _hatching(line: list[XY], bound: str, ink: str) -> Path:
    """Short strokes on the side of the line where a reading fails."""
    across, down = np.transpose(line)
    x = np.arange(across[0] + 1, across[-1] - 2, 7)
    rise = -5 if bound == "max" else 5
    strokes = [
        [(a, b), (a + 3, b + rise)] for a, b in zip(x, np.interp(x, across, down), strict=True)
    ]
    return Path(strokes, ink, 0.6, role="hatching")
