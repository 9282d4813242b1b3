"""The sheets that a type needs, each with its head, its blocks and the results that it bears on."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from limitline.model.plots import Readings
from limitline.model.verdict import Point, Result
from limitline.reports.blocks import Block, Cell, Column, Facts, Remark, Sheet, Table
from limitline.reports.figures import as_difference, figures, place, with_unit
from limitline.reports.findings import reading, status_cell
from limitline.reports.forms.by_band import tables_by_band
from limitline.reports.forms.format import Form, Part, PlotBlock, Statement, TableBlock
from limitline.reports.forms.plots import form_plot
from limitline.reports.forms.source import MHZ, Selections, Source, overlaps, quantities_of
from limitline.reports.forms.tables import FilledTable
from limitline.reports.particulars import days_of_test

_PLOT_HEIGHTS = {1: 520, 2: 270, 3: 170, 4: 130}
_TABLE_ROOM = 0.7


def sheets(source: Source) -> Iterator[Sheet]:
    for form in source.forms.forms:
        for names in product(*form.sheets):
            parts = [source.forms.parts[name] for name in names]
            needed = all(map(source.is_for_type, [form.types, *(part.types for part in parts)]))
            if needed and any(source.limits(over) for over in _selections(form, parts, source)):
                yield _sheet(form, parts, source)


def _selections(form: Form, parts: list[Part], source: Source) -> Iterator[Selections]:
    """All that the sheet asks of the readings."""
    for block in form.blocks:
        over = [*_parts_of(block, parts, source), block]
        if isinstance(block, PlotBlock):
            yield from ([*over, curve] for curve in block.curves)
        else:
            yield from ([*over, row] for row in block.rows if source.is_for_type(row.types))


def _parts_of(block: PlotBlock | TableBlock, parts: list[Part], source: Source) -> list[Part]:
    return [*parts, source.forms.parts[block.part]] if block.part else parts


def _sheet(form: Form, parts: list[Part], source: Source) -> Sheet:
    selections = list(_selections(form, parts, source))
    quantities = [q for over in (form.blocks, *selections) for q in quantities_of(over)]
    quantities += form.judged_by
    blocks: list[Block] = [_head(form, parts, selections, source), *_body(form, parts, source)]
    read = {readings.quantity for readings in source.evaluation.readings}
    if any(r.points_judged and r.quantity not in read for r in source.results(quantities)):
        blocks.insert(1, Remark(source.words("form.not_reproduced"), strong=True))
    if source.evaluation.verdict.base:
        blocks.insert(1, Remark(source.words("form.house_limits"), strong=True))
    if results := _results(quantities, parts, [*parts, *form.blocks[:1]], source):
        blocks.append(results)
    titles = [title for title in (form.title, form.subtitle) if title]
    english = [": ".join(title.en for title in titles)] if source.words.lang == "en" else []
    return Sheet(
        source.head(form.number).replace("\n", "  "),
        [*(title.ja for title in titles), *english],
        blocks,
    )


def _head(form: Form, parts: list[Part], selections: list[Selections], source: Source) -> Facts:
    words, equipment = source.words, source.evaluation.verdict.equipment
    found = [
        (readings, over)
        for over in selections
        for readings in (*source.readings(over), *source.searches(over))
    ]
    days = days_of_test(source.evaluation, {readings.measurement for readings, _ in found})
    months = dict.fromkeys(words("form.month", day=day) for day in days if found)
    heads = {name: source.head(title) for name, title in source.forms.heads.items()}
    rows = [
        (heads["type"], equipment.type),
        (heads["company"], equipment.company or ""),
        (heads["month"], words.joined(months)),
        (heads["model"], equipment.model or ""),
    ]
    if form.states_kind:
        rows.append((heads["kind"], words.named("types", equipment.type)))
    rows += [(source.head(s.head), _statement(s, parts, found, source)) for s in form.states]
    stated = {statement.condition for statement in form.states}
    rows += [
        (words("form.band" if part.band_mhz else "form.polarization"), source.text(part.label))
        for part in parts
        if part.label and stated.isdisjoint(part.where)
    ]
    return Facts(rows, side_by_side=True)


def _statement(
    statement: Statement,
    parts: list[Part],
    found: list[tuple[Readings, Selections]],
    source: Source,
) -> str:
    words, name = source.words, statement.condition
    if name is None:
        ends = [f for readings, over in found for f in _range_tested(readings, over)]
        return words.span(min(ends), max(ends)) if ends else ""
    values = [r.curve.conditions[name] for r, _ in found if name in r.curve.conditions]
    if values:
        return words.joined(dict.fromkeys(words.choice(name, value) for value in values))
    return words.joined(source.text(part.label) for part in parts if name in part.where)


def _range_tested(readings: Readings, over: Selections) -> list[float]:
    """The ends of the search or the sweep, as far as they lie on the sheet."""
    x = np.array(readings.searched or readings.curve.x[~np.isnan(readings.curve.values)])
    for selection in over:
        if selection.band_mhz:
            x = x.clip(selection.band_mhz[0] * MHZ, selection.band_mhz[1] * MHZ)
    return [float(x.min()), float(x.max())]


def _body(form: Form, parts: list[Part], source: Source) -> Iterator[Block]:
    blocks = [block for block in form.blocks if _is_printed(block, parts, source)]
    plots = [block for block in blocks if isinstance(block, PlotBlock)]
    with_tables = len(plots) < len(blocks) or any(plot.by_band for plot in plots)
    height = _PLOT_HEIGHTS.get(len(plots), 100) * (_TABLE_ROOM if with_tables else 1)
    for block in blocks:
        own = _parts_of(block, parts, source)
        caption = source.text(block.caption)
        if isinstance(block, TableBlock):
            yield from FilledTable(block, [*own, block], source).blocks(caption)
            continue
        caption = caption or source.text(own[-1].label if block.part else None)
        if caption:
            yield Remark(caption, strong=True)
        yield form_plot(block, own, caption or source.text(block.y.title), height, source)
        if block.by_band:
            yield from tables_by_band([*own, block], source)


def _is_printed(block: PlotBlock | TableBlock, parts: list[Part], source: Source) -> bool:
    if isinstance(block, PlotBlock) and block.only_if_limited:
        return source.is_for_type(block.types) and bool(source.limits([*parts, block]))
    return source.is_for_type(block.types)


def _results(
    quantities: list[str], parts: list[Part], over: Selections, source: Source
) -> Table | None:
    """So that a sheet that is handed in alone still shows what the verdict made of it."""
    words, rows = source.words, []
    for result in source.results(quantities):
        bands = [band for band in result.bands if overlaps(band.from_hz, band.to_hz, over)]
        if bands or not result.bands:
            judged = [band for band in bands if band.margin is not None]
            in_part = len(bands) < len(result.bands)
            worst = min(judged, key=lambda band: band.margin or 0, default=Point())
            shown = worst if in_part else source.worst_point(result, parts)
            rows.append(_result_row(result, shown, source))
    heads = {"item": 4.5, "measured": 1.9, "limit": 1.7, "margin": 1.9, "at": 2, "clause": 2.7}
    columns = [Column(words(f"column.{head}"), share) for head, share in heads.items()]
    columns.append(Column(words("form.status"), 2.2))
    return Table(columns, rows, words("form.results")) if rows else None


def _result_row(result: Result, worst: Point, source: Source) -> list[Cell]:
    words, shown = source.words, figures(worst)
    measured = reading(result, words) if result.attested is not None else shown.measured
    conditions = words.conditions(worst.conditions, worst.sample)
    return [
        Cell(words.title(result.title), conditions),
        Cell(with_unit(measured, result.unit)),
        Cell(shown.limit),
        Cell(as_difference(shown.margin, result.unit)),
        Cell(place(worst)),
        Cell(words.clause(result.clause).removeprefix(f"{source.version.ruleset.document} ")),
        status_cell(result, words),
    ]
