"""One column of a table: its heading, its unit and its first cells."""

import re
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

from limitline.readers.cells import (
    SPACES,
    UNCALCULATED,
    cell_at,
    is_no_reading,
    is_number,
    number,
    split,
)
from limitline.readers.rows import Column
from limitline.readers.source import Source
from limitline.readers.tables.headings import Heading, read_heading
from limitline.readers.tables.layout import Layout
from limitline.readers.vocabulary import axis_of, known_unit

_MOST_SEARCHED_COLUMNS = 8


@dataclass(frozen=True)
class Named:
    heading: Heading
    column: Column
    cells: list[str]
    """Its first cells that are not empty."""
    kind: Literal["reading", "raw", "correction", "unheaded"] = "reading"
    transducer: str | None = None

    @property
    def is_numeric(self) -> bool:
        texts = [cell for cell in self.cells if not is_no_reading(cell)]
        numbers = sum(is_number(cell) or cell == UNCALCULATED for cell in texts)
        return bool(texts) and 2 * numbers >= len(texts)

    @property
    def is_constant(self) -> bool:
        return len(self.cells) > 1 and len(set(self.cells)) == 1

    @property
    def values(self) -> list[float]:
        parsed = (number(cell, ".") or number(cell, ",") for cell in self.cells)
        return [value for value, _ in filter(None, parsed)]

    @property
    def counts_rows(self) -> bool:
        values = self.values
        return (
            len(values) > 1
            and values[0] in (0, 1)
            and all(value == values[0] + step for step, value in enumerate(values))
        )


def named_columns(source: Source, layout: Layout, width: int) -> list[Named]:
    """Every column. One that starts empty, as final readings do, is searched further down."""
    columns = [_named(layout, index) for index in range(width)]
    empty = [named for named in columns if not named.cells and named.heading.role == "level"]
    if layout.separator == SPACES:
        return columns
    for count, named in enumerate(empty):
        index = named.column.index
        if count >= _MOST_SEARCHED_COLUMNS:
            # Too many to search: a headed one is read, whatever it turns out to hold.
            columns[index] = replace(named, cells=["-"] if named.heading.name else [])
        elif not named.heading.promises_readings:
            columns[index] = replace(named, cells=_later_cells(source, layout, index))
    return columns


def _later_cells(source: Source, layout: Layout, index: int) -> list[str]:
    mark = re.escape(layout.separator)
    row = re.compile(rf'\n(?:(?:"[^"\n]*+")?+[^{mark}\n]*+{mark}){{{index}}}[ "]*[-+.]?[0-9].*')
    found = islice(row.finditer(source.text, layout.start, layout.end), 5)
    return [cell_at(split(line[0][1:], layout.separator), index) for line in found]


def _named(layout: Layout, index: int) -> Named:
    heading = read_heading(cell_at(layout.header, index))
    cells = [cell for row in layout.sample if (cell := cell_at(row, index))]
    column = Column(index, heading.unit)
    parsed = next(filter(None, (number(c, ".") or number(c, ",") for c in cells)), None)
    beside = [cell_at(row, index + 1) for row in layout.sample if cell_at(row, index)]
    units = [u for c in beside if len(c) > 1 and not is_number(c) and (u := known_unit(c))]
    if parsed and parsed[1] and not heading.unit:
        column = Column(index, parsed[1], unit_in_rows=True)
    elif parsed and 2 * len(units) > len(beside):
        column = Column(index, heading.unit or units[0], True, index + 1)
    if heading.role == "index" and index and heading.name.upper() == "N":
        heading = replace(heading, role="level")  # Past the first column, the neutral line.
    if heading.role == "level" and (axis := axis_of(column.unit)):
        heading = replace(heading, role=axis)
    return Named(heading, column, cells)
