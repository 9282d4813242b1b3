"""Emissions as a lab lists them: by line or polarisation, from the reading to the margin."""

from collections.abc import Sequence

from limitline.model.plots import Emission
from limitline.model.verdict import Result
from limitline.reports.blocks import Cell, Column, Table
from limitline.reports.figures import DASH, difference_unit, figures, place
from limitline.reports.words import Words

# With more sets of conditions than this, such as six faces, each gets one row and not one table.
_MOST_TABLES = 4
_OF_THE_ROW = ("detector", "source")


def emission_tables(result: Result, emissions: Sequence[Emission], words: Words) -> list[Table]:
    """Without the readings, or where their sum is judged, the verdict's own list stands in."""
    if not emissions or result.total is not None:
        emissions = [Emission(point, None, None) for point in result.emissions]
    groups: dict[str, list[Emission]] = {}
    for emission in emissions:
        point = emission.point
        shared = {k: v for k, v in point.conditions.items() if k not in _OF_THE_ROW}
        groups.setdefault(words.conditions(shared, point.sample), []).append(emission)
    heading = words("heading.emissions")
    if len(groups) > _MOST_TABLES:
        highest = [min(own, key=lambda e: e.point.margin or 0) for own in groups.values()]
        return [_table(result, highest, heading, words, all_conditions=True)]
    return [
        _table(result, own, words.bracketed(heading, name), words, all_conditions=False)
        for name, own in groups.items()
    ]


def _table(
    result: Result, emissions: list[Emission], caption: str, words: Words, *, all_conditions: bool
) -> Table:
    units = {emission.reading_unit for emission in emissions if emission.reading_unit}
    heads = {
        "reading": words.joined(sorted(units)) or result.unit,
        "factor": "dB",
        "level": result.unit,
        "limit": result.unit,
        "margin": difference_unit(result.unit),
    }
    columns = [
        Column(words("column.at"), 14),
        *(
            Column(words.in_unit(f"column.{k}", unit), 11, numeric=True)
            for k, unit in heads.items()
        ),
        Column(words("column.conditions"), 31),
    ]
    ordered = sorted(emissions, key=lambda emission: emission.point.frequency_hz or 0)
    return Table(columns, [_row(e, result, words, all_conditions) for e in ordered], caption)


def _row(emission: Emission, result: Result, words: Words, all_conditions: bool) -> list[Cell]:
    point, shown = emission.point, figures(emission.point)
    reading = factor = DASH
    if emission.reading is not None and point.measured is not None:
        in_decibels = all(difference_unit(u) == "dB" for u in (emission.reading_unit, result.unit))
        reading = f"{emission.reading:.2f}" if in_decibels else f"{emission.reading:.4g}"
        factor = f"{point.measured - emission.reading:+.2f}" if in_decibels else DASH
    own = {k: v for k, v in point.conditions.items() if all_conditions or k in _OF_THE_ROW}
    conditions = words.conditions(own, point.sample if all_conditions else None) or DASH
    texts = (place(point), reading, factor, shown.measured, shown.limit, shown.margin, conditions)
    return [Cell(text) for text in texts]
