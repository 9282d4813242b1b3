"""A sample of units: each unit's level, their mean, mean + kS, and the limit."""

from dataclasses import replace

from limitline.model.verdict import Result, SampleStatistics
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.chart import LEFT, RIGHT, Chart
from limitline.reports.charts.shapes import FAINT, INK, LIMIT, TRACES, Drawing, Pen
from limitline.reports.charts.sweep import value_title
from limitline.reports.figures import figures, number, place, with_unit
from limitline.reports.text import ems
from limitline.reports.words import Words

_UNIT = replace(TRACES[0], role="unit", size=4)
_MEAN = Pen("mean", FAINT, 1, (2, 3))
_BOUND = Pen("bound", INK, 1.7, (9, 3))
_MOST_NAMED = 30


def sample_chart(sample: SampleStatistics, result: Result, words: Words) -> Drawing:
    levels = [unit.level for unit in sample.units]
    lines = [sample.mean, sample.bound, *([] if result.limit is None else [result.limit])]
    y = Axis.around(min(levels + lines), max(levels + lines), pad=0.15)
    chart = Chart(Axis(-0.5, max(len(levels), 1) - 0.5), y, height=170)
    named = list(enumerate(unit.sample for unit in sample.units))[:: len(levels) // _MOST_NAMED + 1]
    slanted = any(ems(name) * 11 > (RIGHT - LEFT) / len(named) - 4 for _, name in named)
    x_title = words.bracketed(words("column.sample"), place(result))
    chart.grid(named, x_title, value_title(result, words), slanted=slanted)
    chart.key(words("column.sample"), _UNIT, marks=True)
    shown = figures(result.model_copy(update={"measured": sample.bound}))

    def stated(key: str, text: str) -> str:
        return words.labelled(words(key), with_unit(text, result.unit))

    chart.level(sample.mean, _MEAN, stated("statistics.mean", number(sample.mean, 4)))
    if result.limit is not None:
        chart.level(result.limit, LIMIT, stated("legend.limit", shown.limit))
    factor = f"n = {sample.n}, k = {number(sample.k, 4)}"
    bound = words.bracketed(stated("statistics.bound", shown.measured), factor)
    chart.level(sample.bound, _BOUND, bound)
    chart.add(_UNIT.marks(chart.at(range(len(levels)), levels)))
    return chart.drawing(words.labelled(words.title(result.title), words("heading.statistics")))
