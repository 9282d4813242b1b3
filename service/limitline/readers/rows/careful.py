"""Rows read cell by cell, so that each oddity is understood, reported or refused at its line."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import Floats
from limitline.model.units import find_unit
from limitline.readers.cells import cell_at, is_no_reading, is_number, number, split
from limitline.readers.rows.block import Block, Column
from limitline.readers.source import Source

_MAX_SKIPPED = 10_000


def careful_rows(source: Source, block: Block, start: int, end: int) -> Floats:
    rows = []
    axis, *levels = block.columns
    for position, line in source.lines(start, end):
        cells = split(line, block.separator)
        x = cell_at(cells, axis.index)
        if not number(x, block.decimal):
            _pass_over(source, block, cells, position)
            continue
        if any(number(cell, block.decimal) for cell in cells[block.width :]):
            raise source.refusal(say("row_too_wide", cells=len(cells), width=block.width), position)
        rows.append([_value(source, block, c, cells, position) for c in (axis, *levels)])
    return np.array(rows, dtype=np.float64).reshape(-1, len(block.columns))


def _pass_over(source: Source, block: Block, cells: list[str], position: int) -> None:
    """Report a row that is no point, and refuse one that looks like a damaged point."""
    x, *levels = (cell_at(cells, column.index) for column in block.columns)
    if not x and not any(levels) and (len(cells) > 1 or not cells):
        if any(cells) and len(block.columns) >= block.width:
            source.skip(position, "no readings")
        return
    has_reading = any(number(level, block.decimal) for level in levels)
    remark = cells[0].startswith(("#", "!", "//", "%", "※")) and not is_no_reading(x)
    damaged = has_reading and (is_no_reading(x) or re.search(r"[0-9]", x))
    labelled = not x and block.columns[0].index > 0 and cells[0][:1].isalpha()
    if not remark and not labelled and (damaged or re.match(r"[-+]?[0-9]+\S*$", x[:80])):
        cure = "A row needs its frequency, angle or time: correct it, or remove the row."
        raise _not_a_number(source, block, block.columns[0], x, cure, position)
    source.skip(position, f"not a point: '{clip(' '.join(filter(None, cells)))}'")
    if source.skipped_count > _MAX_SKIPPED:
        raise source.refusal(say("too_many_other_rows"), position)


def _value(source: Source, block: Block, column: Column, cells: list[str], position: int) -> float:
    cell = cell_at(cells, column.index)
    if column.words is not None:
        return column.words.setdefault(cell, len(column.words))
    parsed = number(cell, block.decimal)
    if not parsed:
        if is_no_reading(cell):
            return np.nan
        cure = "Correct it, or leave the cell empty for no reading."
        raise _not_a_number(source, block, column, cell, cure, position)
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
    raise source.refusal(
        f"'{clip(cell)}' is in {unit.name if unit else 'no known unit'}, but column "
        f"{column.index + 1} is in {wanted.name if wanted else 'none'}. Use one unit for it.",
        position,
    )


def _not_a_number(
    source: Source, block: Block, column: Column, cell: str, cure: str, position: int
) -> Refusal:
    place = f"'{clip(cell)}' in column {column.index + 1}" if cell else f"Column {column.index + 1}"
    if not is_number(cell):
        return source.refusal(f"{place} is {'not a number' if cell else 'empty'}. {cure}", position)
    return source.refusal(
        f"{place} does not have the decimal mark '{block.decimal}' that the table is read with. "
        "Use one mark throughout, or correct `decimal`.",
        position,
        "decimal",
        (".", ","),
    )
