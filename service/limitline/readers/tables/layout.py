"""Where a plain table lies in its file: the separator, the header and the first row."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from limitline.readers.cells import (
    SPACES,
    cell_at,
    is_no_reading,
    is_number,
    is_run_together,
    marked_number,
    may_be_level,
    split,
)
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES, continues_above, joined, regroup
from limitline.readers.tables.headings import read_heading

SEPARATORS = ("\t", ";", ",", "|", "、", SPACES, ":")
_SEARCHED_LINES = 600
_SEARCHED_CHARACTERS = 300_000
_TITLE_CHARACTERS = 10_000
_SAMPLED_ROWS = 30
_STARTS_AS_NUMBER = re.compile(r"""[\s,;|"']*[-+.]?[0-9]""")

Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    separator: str
    header: list[str]
    """One text for each column, joined from the header's rows; empty if there is no header."""
    header_position: int
    start: int
    end: int
    sample: list[list[str]]
    """The first rows of readings."""
    title: str = ""
    """The lines above the header."""
    footer: int | None = None
    """Where rows of totals start that would pass for points."""
    has_clear_groups: bool = True
    """False if the header leaves open which columns a heading such as "Limit" names."""


def find_layout(source: Source, start: int = 0, end: int | None = None) -> Layout | None:
    """The separator under which a header names an axis, and most rows are readings."""
    end = len(source.text) if end is None else end
    lines, numeric = [], 0
    for position, line in islice(source.lines(start, end), _SEARCHED_LINES):
        lines.append((position, line))
        numeric = numeric + 1 if _STARTS_AS_NUMBER.match(line) else 0
        if numeric > _SAMPLED_ROWS + 10 or position - start > _SEARCHED_CHARACTERS:
            break
    text = "".join(line for _, line in lines)
    layouts = [_layout(lines, separator, end) for separator in SEPARATORS if separator in text]
    found = list(filter(None, layouts))
    # Blanks also part tab-separated cells, but lose the empty ones and so shift the columns.
    enough = max((len(layout.sample) for layout in found), default=0) / 2
    if any(
        layout.separator == "\t"
        and len(layout.sample) >= enough
        and all(map(_unspaced, layout.sample))
        for layout in found
    ):
        found = [layout for layout in found if layout.separator != SPACES]
    if not found:
        return None
    best = max(found, key=_merit)
    return replace(best, title=source.text[start : best.header_position][:_TITLE_CHARACTERS])


def _unspaced(cells: list[str]) -> bool:
    return not any(len(words := cell.split()) > 1 and all(map(is_number, words)) for cell in cells)


def _merit(layout: Layout) -> tuple[bool, int, int, bool]:
    named = any(read_heading(cell).role in AXES for cell in layout.header[:40])
    return named, len(layout.sample), -layout.start, _is_numbers(layout.sample[0])


def _layout(lines: list[tuple[int, str]], separator: str, end: int) -> Layout | None:
    split_lines = ((at, split(line, separator)) for at, line in lines)
    rows = [(at, cells) for at, cells in split_lines if cells]
    found = _below_named_axis(rows, separator) or _first_numbers(rows)
    if not found:
        return None
    top, first, axis = found
    points = (cells for _, cells in rows[first:] if is_number(cell_at(cells, axis)))
    sample = list(islice(points, _SAMPLED_ROWS))
    width = max(map(len, sample))
    if width < 2:
        return None
    above = [
        regroup(cells, width) if separator == SPACES else cells for _, cells in rows[top:first]
    ]
    header, is_clear = joined(above)
    return Layout(
        separator, header, rows[top][0], rows[first][0], end, sample, has_clear_groups=is_clear
    )


def _is_numbers(cells: list[str]) -> bool:
    if len(cells) < 2:
        return False
    numbers = [is_number(cell) for cell in cells[:20] if not is_no_reading(cell)]
    return sum(map(bool, cells)) > 1 and any(numbers[:1]) and sum(numbers) * 2 >= len(numbers)


def _below_named_axis(rows: list[Line], separator: str) -> tuple[int, int, int] | None:
    """The header's first row, the first row below it and the axis column, if one is named."""
    top, axis, unheaded = None, 0, 0
    for index, (_, cells) in enumerate(rows):
        if top is not None and is_number(cell_at(cells, axis)):
            header = rows[top][1]
            # "Frequency,600,MHz" is a setting, unless the rows below are just as wide.
            if len(header) == len(cells) or separator == SPACES or not _has_number(header):
                below = range(top + 1, index)
                first = next((i for i in below if _may_be_point(rows[i][1], axis)), index)
                while (
                    top
                    and separator != SPACES
                    and continues_above(rows[top - 1][1], rows[top][1], axis)
                ):
                    top -= 1
                return top, first, axis
        if _is_numbers(cells):
            unheaded += 1
            if unheaded > 3:
                return None
        elif (
            column := _axis_column(regroup(cells, 0) if separator == SPACES else cells)
        ) is not None:
            if top == index - 1 and _is_first_point(rows[index - 1][1], cells):
                continue
            units_row = separator == SPACES and top == index - 1 and read_heading(cells[0]).unit
            top, axis = (top if units_row else index), column
        elif top is not None and index - top > 3 and not _has_number(cells):
            top = None
    return None


def _has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells[:40]))


def _may_be_point(cells: list[str], axis: int) -> bool:
    """False for a header's second row, even one such as ",3m,10m"."""
    has_place = marked_number(cell_at(cells, axis)) or is_run_together(cells[0])
    return bool(has_place) or any(map(may_be_level, cells[:40]))


def _is_first_point(header: list[str], cells: list[str]) -> bool:
    """Whether `cells`, which name an axis, are a point like "clock frequency,70.2" all the same."""
    names = [cell for cell in header[:40] if read_heading(cell).promises_readings]
    return len(names) > 1 and not _has_number(header) and any(map(may_be_level, cells[:40]))


def _axis_column(cells: list[str]) -> int | None:
    if len(cells) < 2:
        return None
    roles = []
    for cell in cells[:40]:
        if is_number(cell):
            break
        roles.append(read_heading(cell).role)
    return next((roles.index(role) for role in AXES if role in roles), None)


def _first_numbers(rows: list[Line]) -> tuple[int, int, int] | None:
    for index, (_, cells) in enumerate(rows):
        if _is_numbers(cells):
            above = rows[index - 1][1] if index else []
            headed = len(above) >= len(cells) and not _has_number(above)
            axis = next(column for column, cell in enumerate(cells) if is_number(cell))
            return index - headed, index, axis
    return None
