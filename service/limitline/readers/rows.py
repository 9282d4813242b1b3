"""A block of rows as an array: by NumPy where it is clean, cell by cell where it is not."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from limitline.model.refusal import Refusal, clip
from limitline.model.traces import Floats
from limitline.model.units import Unit, find_unit
from limitline.readers.cells import (
    SPACES,
    Decimal,
    cell_at,
    is_no_reading,
    is_number,
    number,
    split,
)
from limitline.readers.source import Source

_CHUNK = 131_072
_MAX_SKIPPED = 10_000
_FIRST_ROW = re.compile(r'^[ \t"]*[-+]?[.,]?[0-9]', re.MULTILINE)
_POINTED = re.compile(r"[0-9]\.[0-9]")
_QUOTED_COMMA = re.compile(r'"[-+]?[0-9]+,(?![0-9]{3}")[0-9]+(?:[eE][-+]?[0-9]+)?"')
_FIRST_TEXT = re.compile(r'\n[ \t"]*[^-+.,;0-9\s"]')


@dataclass(frozen=True)
class Column:
    index: int
    unit: Unit | None = None
    """What its values are in; a cell that names another unit is converted or refused."""
    unit_in_rows: bool = False
    """Every reading carries its unit, in its own cell or at `unit_index`."""
    unit_index: int | None = None
    words: dict[str, int] | None = None
    """For a column of words: filled with those found, and the number that stands for each."""


@dataclass(frozen=True)
class Block:
    """Where rows lie in the text, and how they are written."""

    start: int
    end: int
    separator: str
    columns: Sequence[Column]
    """The axis, then the readings."""
    width: int
    """The most cells that a row may have."""
    decimal: Decimal = "."


def instrument_rows(
    source: Source,
    start: int,
    separator: str,
    *,
    end: int | None = None,
    least: int = 2,
    most: int = 1024,
) -> tuple[Floats, int]:
    """The first columns of the rows up to `end`, or else the next text; and where they end."""
    end = _next_text(source, start) if end is None else end
    first = _FIRST_ROW.search(source.text, start, end)
    row = source.text[first.start() : source.next_line(first.start()) - 1] if first else ""
    width = len(split(row, separator))
    columns = [Column(index) for index in range(min(max(width, least), most))]
    decimal = instrument_decimal(source.text, start, end, separator)
    rows = read_rows(source, Block(start, end, separator, columns, max(width, least), decimal))
    if not len(rows):
        raise source.refusal("The file is cut short: no readings follow. Export it again.", start)
    return rows, end


def _next_text(source: Source, start: int) -> int:
    """Where the next line that starts with a word does."""
    # NumPy skips the stretches that hold no letter many times faster than the pattern does.
    for at in range(start, len(source.text), _CHUNK):
        letters = np.frombuffer(source.text[at : at + _CHUNK].encode(), np.uint8) > ord(";")
        if letters.any():
            line = source.text.rfind("\n", 0, at + int(letters.argmax()))
            text = _FIRST_TEXT.search(source.text, max(line, 0))
            return text.start() + 1 if text else len(source.text)
    return len(source.text)


def instrument_decimal(text: str, start: int, end: int, separator: str) -> Decimal:
    """Instruments write no thousands marks, so a comma that parts no cells is a decimal mark."""
    if separator == ",":
        return "," if _QUOTED_COMMA.search(text, start, min(start + 4096, end)) else "."
    pointed = _POINTED.search(text, start, min(start + 4096, end))
    return "," if not pointed and text.find(",", start, end) >= 0 else "."


def check_count(source: Source, found: int, declared: float | None, position: int) -> None:
    """Refuse a trace that has fewer or more rows than its header declares."""
    if declared is not None and found != declared:
        cause = "is cut short" if found < declared else "has been edited"
        raise source.refusal(
            f"The file {cause}: it declares {declared:.0f} points and holds {found}. "
            "Export it again.",
            position,
        )


def read_rows(source: Source, block: Block) -> Floats:
    """One row for each point, in file order; NaN where a cell has no reading."""
    parts = [np.empty((0, len(block.columns)))]
    start = block.start
    while start < block.end:
        end = min(source.next_line(start + _CHUNK), block.end)
        rows = _clean_rows(source.text[start:end], block)
        if rows is None:
            rows = _careful_rows(source, block, start, end)
        source.reserve(max(rows.size - len(rows), len(rows)))
        parts.append(rows)
        start = end
    return np.concatenate(parts)


def _clean_rows(text: str, block: Block) -> Floats | None:
    if any(c.unit_in_rows or c.words is not None for c in block.columns) or text.isspace():
        return None
    if block.decimal == ",":
        if "." in text or block.separator == ",":
            return None
        text = text.replace(",", ".")
    spaced = block.separator == SPACES
    lines = text.split("\n")
    if not spaced and not _is_even(text, lines[0], block):
        return None
    indices = [column.index for column in block.columns]
    try:
        rows = np.loadtxt(
            lines,
            delimiter=None if spaced else block.separator,
            usecols=None if spaced else indices,
            comments=None,
            quotechar='"',
            ndmin=2,
        )
    except ValueError:
        return None
    if spaced:
        if not max(indices) < rows.shape[1] <= block.width:
            return None
        rows = rows[:, indices]
    elif '"' in text and len(rows) != len(lines) - lines.count(""):
        return None  # An open quote has swallowed rows.
    return rows if np.isfinite(rows[:, 0]).all() and not np.isinf(rows).any() else None


def _is_even(text: str, first: str, block: Block) -> bool:
    """Whether no row has cells past the table's width, which `loadtxt` would pass over."""
    codes = np.frombuffer(text.encode(), np.uint8)
    parting, ends = codes == ord(block.separator), codes == ord("\n")
    extra = first.count(block.separator) + 1 - block.width
    rows = np.count_nonzero(ends) - np.count_nonzero(ends[1:] & ends[:-1])
    if np.count_nonzero(parting) != rows * first.count(block.separator):
        return False
    if extra == 1 and first.endswith(block.separator):
        return bool(np.count_nonzero(parting[:-1] & ends[1:]) == rows)
    return extra <= 0 or text.count(block.separator * extra + "\n") == rows


def _careful_rows(source: Source, block: Block, start: int, end: int) -> Floats:
    rows = []
    axis, *levels = block.columns
    for position, line in source.lines(start, end):
        cells = split(line, block.separator)
        x = cell_at(cells, axis.index)
        if not number(x, block.decimal):
            _pass_over(source, block, cells, position)
            continue
        if any(number(cell, block.decimal) for cell in cells[block.width :]):
            raise source.refusal(
                f"The row has {len(cells)} cells where the table has {block.width}. If its numbers "
                "hold commas, put them in quotes or separate the columns with tabs or semicolons.",
                position,
            )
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
        raise source.refusal("Too many rows are not readings. Save the table alone.", position)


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
