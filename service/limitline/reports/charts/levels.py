"""A building's level diagram: for each band, the level after every item of the chain."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitline.judging.submission import Evaluation
from limitline.model.building import Column, LevelDiagram, Stage
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import Chart
from limitline.reports.charts.shapes import INK, LIMIT, OTHER_TRACES, TRACES, Drawing, Pen
from limitline.reports.figures import frequency, number
from limitline.reports.words import Words

_RATED = Pen("rated", INK, 1.1, mark="down", size=4)
_MOST_NAMED = 36


def column_name(column: Column) -> str:
    return column.channel or frequency(column.frequency_hz)


def stage_name(stage: Stage, words: Words) -> str:
    return words.term("stage", stage.name)


def level_charts(evaluation: Evaluation, diagram: LevelDiagram, words: Words) -> Iterator[Drawing]:
    for band in dict.fromkeys(column.band for column in diagram.columns):
        columns = {i: column for i, column in enumerate(diagram.columns) if column.band == band}
        limits = _outlet_limits(evaluation, [column.frequency_hz for column in columns.values()])
        chart = _chart(diagram.stages, columns, limits, words)
        yield chart.drawing(words.bracketed(words("heading.diagram"), band))


def _outlet_limits(evaluation: Evaluation, frequencies: list[float]) -> list[float]:
    """The levels that the outlet was judged against at these frequencies."""
    return sorted(
        {
            float(np.interp(hertz, limit.x, limit.values))
            for plot in evaluation.plots
            if evaluation.verdict.results[plot.result].unit == "dBµV"
            for limit in plot.limits
            for hertz in frequencies
            if len(limit.x) and limit.x[0] <= hertz <= limit.x[-1]
        }
    )


def _chart(
    stages: list[Stage], columns: dict[int, Column], limits: list[float], words: Words
) -> Chart:
    levels = {i: [stage.level_dbuv[i] for stage in stages] for i in columns}
    rated = {
        (position, level)
        for position, stage in enumerate(stages)
        for i in columns
        if stage.rated_output_dbuv and (level := stage.rated_output_dbuv[i]) is not None
    }
    drawn = [*np.ravel(list(levels.values())), *limits, *(level for _, level in rated)]
    last = len(stages) - 1
    chart = Chart(Axis(-0.6, last + 0.6), Axis.around(min(drawn), max(drawn), pad=0.08), 170)
    names = list(enumerate(stage_name(stage, words) for stage in stages))
    chart.grid(names[:: last // _MOST_NAMED + 1], "", words("diagram.level"), slanted=True)
    named = sorted(columns, key=lambda i: columns[i].frequency_hz)
    named = named if len(named) <= len(TRACES) else [named[0], named[-1]]
    others = [chart.at(range(last + 1), levels[i]) for i in columns if i not in named]
    chart.add(OTHER_TRACES.line(others))
    for i, pen in zip(named, TRACES, strict=False):
        points = chart.at(range(last + 1), levels[i])
        chart.add(pen.line([points]), replace(pen, size=2).marks(points))
        chart.key(f"{columns[i].band} {column_name(columns[i])}", pen)
    if others:
        chart.key(words("legend.others", count=len(others)), OTHER_TRACES)
    if rated:
        chart.add(_RATED.marks(chart.at(*np.transpose(sorted(rated)))))
        chart.key(words("diagram.rated"), _RATED, marks=True)
    if limits:
        chart.add(LIMIT.line([chart.at([last - 0.5, last + 0.5], [v, v]) for v in limits]))
        chart.key(words("diagram.limits", levels=words.joined(map(number, limits))), LIMIT)
    return chart
