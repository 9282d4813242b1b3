"""Where a plain table lies in its file: the separator, the header and the first row."""

import re
from dataclasses import dataclass
from itertools import islice, zip_longest

from limitline.readers.cells import SPACES, cell_at, is_no_reading, is_number, split
from limitline.readers.source import Source
from limitline.readers.tables.headings import read_heading

_SEPARATORS = ("\t", ";", ",", "|", "、", SPACES, ":")
_SEARCHED_LINES = 600
_SAMPLED_ROWS = 50
AXES = ("frequency", "angle", "time")

Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    separator: str
    header: list[str]
    """One text for each column, joined from the header's rows; empty if there is no header."""
    header_position: int
    start: int
    sample: list[list[str]]
    """The first rows of readings."""


def find_layout(source: Source) -> Layout | None:
    """The reading of the file under which most rows are readings."""
    lines = [(at, line[:20_000]) for at, line in islice(source.lines(), _SEARCHED_LINES)]
    text = "".join(line for _, line in lines)
    layouts = [_layout(lines, separator) for separator in _SEPARATORS if separator in text]
    return max(filter(None, layouts), key=_merit, default=None)


def _merit(layout: Layout) -> tuple[bool, int, int]:
    named = any(read_heading(cell).role in AXES for cell in layout.header)
    return named and len(layout.header) > 1, len(layout.sample), -layout.start


def _layout(lines: list[tuple[int, str]], separator: str) -> Layout | None:
    split_lines = ((at, split(line, separator)) for at, line in lines)
    rows = [(at, cells) for at, cells in split_lines if cells]
    found = _below_named_axis(rows, separator) or _first_numbers(rows)
    if not found:
        return None
    top, first, axis = found
    sample = list(islice((r for _, r in rows[first:] if _is_point(r, axis)), _SAMPLED_ROWS))
    width = max(map(len, sample))
    above = [
        _regroup(cells, width) if separator == SPACES else cells for _, cells in rows[top:first]
    ]
    return Layout(separator, _joined(above), rows[top][0], rows[first][0], sample)


def _is_point(cells: list[str], axis: int) -> bool:
    return is_number(cell_at(cells, axis))


def _is_numbers(cells: list[str]) -> bool:
    numbers = [is_number(cell) for cell in cells[:20] if not is_no_reading(cell)]
    return sum(map(bool, cells)) > 1 and any(numbers[:1]) and sum(numbers) * 2 >= len(numbers)


def _below_named_axis(rows: list[Line], separator: str) -> tuple[int, int, int] | None:
    """The header's first row, the first point and the axis column, where a heading names it."""
    top, axis, unheaded = None, 0, 0
    for index, (_, cells) in enumerate(rows):
        if top is not None and len(cells) > 1 and _is_point(cells, axis):
            return _header_top(rows, top, axis), index, axis
        if _is_numbers(cells):
            top, unheaded = None, unheaded + 1
            if unheaded > 2:
                return None
            continue
        headings = _regroup(cells, 0) if separator == SPACES else cells
        roles = [read_heading(cell).role for cell in headings[:40]]
        column = next((roles.index(role) for role in AXES if role in roles), None)
        if column is not None and len(headings) > 1 and not is_number(headings[column]):
            top, axis = index, column
        elif top is not None and index - top > 3:
            top = None
    return None


def _header_top(rows: list[Line], top: int, axis: int) -> int:
    """Climb from a row of bare units to the row of names that it belongs to."""
    for above in (top - 1, top - 2):
        heading = read_heading(cell_at(rows[top][1], axis))
        if above < 0 or not heading.unit or read_heading(heading.name).unit is None:
            break
        cells = rows[above][1]
        named = read_heading(cell_at(cells, axis))
        if len(cells) > 1 and (named.role in AXES or not any(map(is_number, cells))):
            if named.role in AXES or len(cells) == len(rows[top][1]):
                return above
    return top


def _first_numbers(rows: list[Line]) -> tuple[int, int, int] | None:
    for index, (_, cells) in enumerate(rows):
        if _is_numbers(cells):
            above = rows[index - 1][1] if index else []
            headed = len(above) >= len(cells) and not any(map(is_number, above))
            axis = next(column for column, cell in enumerate(cells) if is_number(cell))
            return index - headed, index, axis
    return None


def _regroup(words: list[str], width: int) -> list[str]:
    """Headings from a header that blanks have split into words."""
    words = [word for word in words if word not in ("#", "!", "%", "//")]
    text = " ".join(words)
    # A unit stays with its name; failing that, each unit closes a heading of several words.
    joined: list[str] = []
    for word in re.sub(r" ?/ ?", "/", text).split():
        if joined and word[0] in "([" and joined[-1][-1] not in ")]":
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    closed = re.split(r"(?<=[)\]]) ", text)
    for headings in (words if len(words) == width == len(joined) else [], joined, closed):
        if len(headings) == width:
            return headings
    return closed if len(closed) > 1 and width else joined


def _joined(rows: list[list[str]]) -> list[str]:
    """One heading for each column. A lone remark between header and rows is not part of it."""
    rows = rows[:1] + [row for row in rows[1:] if len(row) > 1 or read_heading(row[0]).unit]
    if len(rows) > 1:
        # A merged cell, such as "Limit" over "QP" and "AV", is saved in its first column only.
        top = rows[0] + [""] * (len(rows[1]) - len(rows[0]))
        for column in range(1, len(top)):
            if not top[column] and cell_at(rows[1], column):
                top[column] = (
                    top[column - 1] if read_heading(top[column - 1]).role not in AXES else ""
                )
        rows[0] = top
    return [
        " ".join(_as_part(cell, index) for index, cell in enumerate(cells) if cell)
        for cells in zip_longest(*rows, fillvalue="")
    ]


def _as_part(cell: str, row: int) -> str:
    return f"[{cell}]" if row and cell in ("s", "W", "°", "度", "%") else cell
