"""What stands behind one result: its plots, bands, peaks, sample and calculation."""

from collections.abc import Sequence

from limitline.messages import translated
from limitline.model.plots import Emission
from limitline.model.verdict import Derivation, Final, Point, Result, SampleStatistics
from limitline.reports.blocks import Block, Cell, Column, Facts, Heading, Remark, Table, facts
from limitline.reports.charts.shapes import Drawing
from limitline.reports.emission_tables import emission_tables
from limitline.reports.figures import (
    DASH,
    difference_unit,
    figures,
    frequency,
    number,
    place,
    with_unit,
)
from limitline.reports.findings import alternatives, band_span, plain_notes
from limitline.reports.words import Words


def details(
    ordinal: int,
    result: Result,
    drawings: Sequence[Drawing],
    emissions: Sequence[Emission] | None,
    words: Words,
) -> list[Block]:
    """Nothing, for a result that its row in the table of results tells in full."""
    blocks: list[Block] = list(drawings)
    judged = [band for band in result.bands if band.margin is not None]
    if judged and (len(result.bands) > 1 or any(band.alternatives for band in judged)):
        blocks.append(_bands(result, words))
    if result.remeasure:
        blocks.append(_finals(result, words))
    blocks += emission_tables(result, emissions or [], words)
    if result.statistics:
        blocks += _statistics(result.statistics, result.unit, words)
    further = facts(
        *(derivation_rows(result.derivation, result.unit, words) if result.derivation else []),
        (words("guard_band"), _amount(result.guard_band or None, difference_unit(result.unit))),
        (words("total"), _amount(result.total, result.unit)),
    )
    blocks += [further] if further.rows else []
    blocks += [
        Remark(words.labelled(words("note"), words.sentence(note))) for note in plain_notes(result)
    ]
    if result.points_unjudged or (blocks and result.points_judged > 1):
        counts = [words("points", judged=result.points_judged)]
        if result.points_unjudged:
            counts.append(words("points.unjudged", unjudged=result.points_unjudged))
        blocks.append(Remark(words.labelled(words("readings"), words.joined(counts))))
    detector = words.term("detector", str(result.conditions.get("detector", "")))
    title = words.title(result.title)
    title = f"{ordinal}. {words.bracketed(title, '' if detector in title else detector)}"
    heading = Heading(words.labelled(title, words.status(result.status)), 3, bool(drawings))
    return [heading, *blocks] if blocks else []


def derivation_rows(
    derivation: Derivation, unit: str | None, words: Words
) -> list[tuple[str, str | None]]:
    inputs = (f"{name} = {number(value, 10)}" for name, value in derivation.inputs.items())
    method = words.bracketed(words.method(derivation.method), derivation.test_method or "")
    return [
        (words("method"), method),
        (words("formula"), translated(derivation.formula, words.lang, phrase=True)),
        (words("formula.inputs"), words.joined(inputs)),
        (words("formula.value"), _amount(derivation.value, unit)),
    ]


def _amount(value: float | None, unit: str | None) -> str | None:
    return None if value is None else with_unit(number(value), unit)


def _point_columns(result: Result, words: Words) -> list[Column]:
    return [
        Column(words("column.at"), 14.5),
        *(
            Column(words.in_unit(f"column.{key}", result.unit), 11, numeric=True)
            for key in ("measured", "limit")
        ),
        Column(words.in_unit("column.margin", difference_unit(result.unit)), 11, numeric=True),
        Column(words("column.conditions"), 38),
    ]


def _point_cells(point: Point, words: Words) -> list[Cell]:
    shown = figures(point)
    conditions = words.conditions(point.conditions, point.sample) or DASH
    return [Cell(t) for t in (place(point), shown.measured, shown.limit, shown.margin, conditions)]


def _finals(result: Result, words: Words) -> Table:
    columns = [*_point_columns(result, words), Column(words("column.take_with"), 30)]
    rows = [
        [*_point_cells(final, words), Cell(_settings(final, words))] for final in result.remeasure
    ]
    return Table(columns, rows, words("heading.remeasure"))


def _settings(final: Final, words: Words) -> str:
    return words.joined(
        [
            words.term("detector", final.detector or ""),
            words.labelled(words("rbw"), frequency(final.rbw_hz)) if final.rbw_hz else "",
            words.method(final.method) if final.method else "",
            words("final.within", span=frequency(final.within_hz)) if final.within_hz else "",
        ]
    )


def _bands(result: Result, words: Words) -> Table:
    columns = [
        Column(words("column.band"), 21),
        *_point_columns(result, words),
        Column(words("column.basis"), 16),
    ]
    rows = [
        [
            Cell(band_span(band, words) or DASH),
            *_point_cells(band, words),
            Cell(words(f"basis.{band.basis}"), alternatives(band, words)),
        ]
        for band in result.bands
    ]
    return Table(columns, rows, words("heading.bands"))


def _statistics(sample: SampleStatistics, unit: str | None, words: Words) -> list[Block]:
    summary: Facts = facts(
        (words("statistics.n"), str(sample.n)),
        (words("statistics.mean"), _amount(sample.mean, unit)),
        (words("statistics.deviation"), number(sample.standard_deviation, 4)),
        (
            words("statistics.k"),
            words.bracketed(number(sample.k, 4), words(f"k.{sample.k_source}")),
        ),
        (words("statistics.bound"), _amount(sample.bound, unit)),
        (words("statistics.applied"), words(f"applied.{sample.applied_to}")),
        (words("column.clause"), words.clause(sample.clause)),
    )
    units = facts(
        *(
            (
                words.conditions({}, item.sample),
                words.bracketed(
                    _amount(item.level, unit) or DASH,
                    words("statistics.assumed") if item.assumed else "",
                ),
            )
            for item in sample.units
        )
    )
    return [Facts(units.rows + summary.rows, words("heading.statistics"))]
