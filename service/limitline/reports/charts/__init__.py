"""The plots of a judgement, as plain shapes that both SVG and PDF can draw."""

from collections.abc import Iterator

from limitline.judging.submission import Judgement
from limitline.reports.charts.levels import level_charts
from limitline.reports.charts.sample import sample_chart
from limitline.reports.charts.shapes import Drawing
from limitline.reports.charts.sweep import sweep_charts
from limitline.reports.words import Words


def charts(judgement: Judgement, words: Words) -> Iterator[tuple[int | None, Drawing]]:
    """Each drawing with the index of its result; the level diagram has none."""
    verdict = judgement.verdict
    if verdict.level_diagram:
        for drawing in level_charts(judgement, verdict.level_diagram, words):
            yield None, drawing
    for index, result in enumerate(verdict.results):
        for plot in judgement.plots:
            if plot.result == index and plot.curves:
                yield from ((index, drawing) for drawing in sweep_charts(plot, result, words))
        if result.statistics:
            yield index, sample_chart(result.statistics, result, words)
