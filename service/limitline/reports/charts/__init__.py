"""The plots of a judgement, as plain shapes that both SVG and PDF can draw."""

from collections.abc import Iterator

from limitline.judging.submission import Evaluation
from limitline.reports.charts.detectors import sharing_a_plot
from limitline.reports.charts.levels import level_charts
from limitline.reports.charts.sample import sample_chart
from limitline.reports.charts.shapes import Drawing
from limitline.reports.charts.sweep import sweep_charts
from limitline.reports.words import Words


def charts(
    evaluation: Evaluation, words: Words, *, shared_once: bool = False
) -> Iterator[tuple[int | None, Drawing]]:
    """Each drawing with the index of its result; the level diagram has none.

    Limits for different detectors share a plot. `shared_once` gives it to the first result alone.
    """
    verdict, words = evaluation.verdict, words.about(evaluation)
    if verdict.level_diagram:
        for drawing in level_charts(evaluation, verdict.level_diagram, words):
            yield None, drawing
    groups = sharing_a_plot([plot for plot in evaluation.plots if plot.curves], verdict.results)
    for index, result in enumerate(verdict.results):
        for group in groups:
            if index in [plot.result for plot in (group[:1] if shared_once else group)]:
                pairs = [(plot, verdict.results[plot.result]) for plot in group]
                yield from ((index, drawing) for drawing in sweep_charts(pairs, words))
        if result.statistics:
            yield index, sample_chart(result.statistics, result, words)
