"""Under a form's plot: the worst reading of each curve in each band of the limit."""

import numpy as np

from limitline.model.plots import Readings
from limitline.reports.blocks import Cell, Column, Table
from limitline.reports.figures import DASH
from limitline.reports.forms.cells import limit_at, worst_of
from limitline.reports.forms.format import Selection
from limitline.reports.forms.source import MHZ, Selections, Source, quantities_of

_MOST_ROWS = 10


def tables_by_band(over: Selections, source: Source) -> list[Table]:
    """One for each quantity that has readings. `over` ends with the plot's own selection."""
    *outer, own = over
    narrowed = ([*outer, own.model_copy(update={"quantities": [q]})] for q in quantities_of(over))
    return [table for selections in narrowed if (table := _table(selections, source))]


def _table(over: Selections, source: Source) -> Table | None:
    words = source.words
    edges = {(b.from_hz, b.to_hz) for _, bands in source.limits(over) for b in bands}
    spans = sorted((low, high) for low, high in edges if low is not None and high is not None)
    curves: dict[str, list[Readings]] = {}
    for readings in source.readings(over):
        name = words.conditions(readings.curve.conditions, readings.curve.sample)
        curves.setdefault(name or words("column.measured"), []).append(readings)
    if not (spans and curves):
        return None
    if len(curves) > _MOST_ROWS:
        curves = {words("form.worst_of", count=len(curves)): source.readings(over)}
    rows = [
        [Cell(name), *(_worst(own, span, over, source) for span in spans)]
        for name, own in curves.items()
    ]
    title = words.named("quantities", quantities_of(over)[0])
    columns = [
        Column(words("form.by_band", quantity=title), 2.2),
        *(Column(words.span(*span).removesuffix(" MHz"), 1, centred=True) for span in spans),
    ]
    return Table(columns, rows)


def _worst(
    own: list[Readings], span: tuple[float, float], over: Selections, source: Source
) -> Cell:
    """With the limit under it, as that may differ from curve to curve."""
    found = []
    for readings in own:
        where = {n: [v] for n, v in readings.curve.conditions.items() if isinstance(v, str)}
        here = Selection.model_validate({"band_mhz": [f / MHZ for f in span], "where": where})
        limit = limit_at(source, [*over, here], None).text(source)
        points = source.points(readings, [*over, here]) & readings.judged
        # A point on an edge is judged by the stricter band, whose column then shows it.
        on_edge = np.isin(readings.curve.x, span)
        for index in np.flatnonzero(points & on_edge):
            both = limit_at(source, [*over, Selection(where=here.where)], readings.curve.x[index])
            points[index] = both.text(source) == limit
        if limit:
            worst = worst_of(source, readings, points, [*over, here]) if points.any() else None
            found.append((worst, limit))
    measured = [(worst, limit) for worst, limit in found if worst]
    if not measured:
        return Cell("", source.words("form.blank")) if found else Cell(DASH)
    worst, limit = min(measured, key=lambda pair: pair[0].gravity)
    return worst.cell(source, limit)
