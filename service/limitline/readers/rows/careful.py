"""Rows read cell by cell, so that each oddity is understood, reported or refused at its line."""

from typing import NamedTuple

import numpy as np

from limitline.messages import say, together
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import Flags, Floats
from limitline.model.units import find_unit
from limitline.readers.cells import (
    SPACES,
    UNCALCULATED,
    cell_at,
    is_lost_reading,
    is_no_reading,
    is_number,
    number,
    split,
)
from limitline.readers.rows.block import Block, Column
from limitline.readers.source import MAX_OTHER_ROWS, Source
from limitline.readers.tidying import DAMAGE


class _Row(NamedTuple):
    position: int
    cells: list[str]
    width: int
    """How many cells it has, with the empty ones at its end."""
    values: list[float]


def is_over_range(values: Floats | float) -> Flags | bool:
    """SCPI writes 9.9E37 for a reading that is too high to show, and 9.91E37 for none."""
    return (values > 9.8e37) & (values < 9.905e37)


def careful_rows(source: Source, block: Block, start: int, end: int, others: list[int]) -> Floats:
    """The points between two positions. The positions of other rows are added to `others`."""
    rows = []
    for position, line in source.lines(start, end):
        cells = split(line, block.separator)
        x = cell_at(cells, block.columns[0].index)
        if not number(x, block.decimal):
            if cells and not _is_a_neighbours_row(block, cells):
                others.append(position)
            if len(others) > MAX_OTHER_ROWS:
                raise source.refusal(say("too_many_other_rows"), position)
            continue
        if any(number(cell, block.decimal) for cell in cells[block.width :]):
            detail = say("row_too_wide", cells=len(cells), width=block.width)
            raise source.refusal(detail, position)
        values = [_value(source, block, column, cells, position) for column in block.columns]
        width = len(cells) if block.separator == SPACES else line.count(block.separator) + 1
        rows.append(_Row(position, cells, width, values))
    points = []
    for index, row in enumerate(rows):
        if _has_lost_a_cell(block, row, rows[index - 1 : index] + rows[index + 1 : index + 2]):
            reason = say("row_lacks_a_cell", text=clip(source.line_at(row.position)))
            source.skip(row.position, reason)
            source.leave_unread(row.position, reason)
        else:
            points.append(row.values)
    return np.array(points, dtype=np.float64).reshape(-1, len(block.columns))


def _is_a_neighbours_row(block: Block, cells: list[str]) -> bool:
    """Tables side by side differ in length, so one has rows where the other has none."""
    return (
        block.has_neighbours
        and len(cells) <= block.width
        and not any(cell_at(cells, column.index) for column in block.columns)
    )


def _has_lost_a_cell(block: Block, row: _Row, neighbours: list[_Row]) -> bool:
    """Whether a short row's cells may have moved left, so that a level stands as its frequency."""
    if not neighbours or any(row.width >= other.width for other in neighbours):
        return False
    numbers = sum(map(is_number, row.cells))
    if any(numbers >= sum(map(is_number, other.cells)) for other in neighbours):
        return False
    places = [other.values[0] for other in neighbours]
    in_its_place = len(places) == 2 and min(places) <= row.values[0] <= max(places)
    return block.separator == SPACES or numbers == 1 or not in_its_place


def _value(source: Source, block: Block, column: Column, cells: list[str], position: int) -> float:
    cell = cell_at(cells, column.index)
    if column.words is not None:
        return column.words.setdefault(cell, len(column.words))
    parsed = number(cell, block.decimal)
    if is_over_range(parsed[0]) if parsed else is_lost_reading(cell):
        source.leave_unread(position, say("reading_lost", text=clip(cell), column=column.index + 1))
        return parsed[0] if parsed else np.nan
    if not parsed:
        if is_no_reading(cell):
            return np.nan
        raise not_a_number(source, block, column, cell, position)
    value, unit = parsed
    if column.unit_index is not None:
        unit = find_unit(cell_at(cells, column.unit_index))
    wanted = column.unit
    if unit == wanted or (unit is None and not column.unit_in_rows):
        return value
    if (
        unit
        and wanted
        and unit.dimension == wanted.dimension
        and unit.decibels == wanted.decibels == 0
    ):
        return value * unit.scale / wanted.scale
    detail = say(
        "cell_in_other_unit",
        text=clip(cell),
        unit=unit.name if unit else say("no_known_unit"),
        column=column.index + 1,
        wanted=wanted.name if wanted else say("no_known_unit"),
    )
    raise source.refusal(detail, position)


def not_a_number(source: Source, block: Block, column: Column, cell: str, position: int) -> Refusal:
    """The refusal of a cell that should hold a number."""
    text, place = clip(cell), column.index + 1
    if cell == UNCALCULATED:
        return source.refusal(say("formulas_uncalculated"), position)
    if is_number(cell):
        detail = say("cell_has_other_decimal_mark", text=text, column=place, mark=block.decimal)
        return source.refusal(detail, position, "decimal", (".", ","))
    if not cell:
        cause = say("cell_is_empty", column=place)
    elif DAMAGE in cell or not cell.isprintable():
        shown = "".join(c if c.isprintable() else DAMAGE for c in text)
        cause = say("cell_has_control_character", text=shown, column=place)
    else:
        cause = say("cell_is_not_a_number", text=text, column=place)
    cure = say("row_needs_its_place") if column is block.columns[0] else say("correct_the_cell")
    return source.refusal(together(cause, cure), position)
