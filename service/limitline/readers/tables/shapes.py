"""Sheets that are not one bare upright table: on its side, or with totals."""

import re
from dataclasses import replace
from itertools import islice, zip_longest

from limitline.readers.cells import is_number, split
from limitline.readers.rows.others import SUMMARY
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES
from limitline.readers.tables.headings import read_heading
from limitline.readers.tables.layout import SEPARATORS, Layout

_MOST_SIDEWAYS_ROWS = 40
_FOOTER_CHARACTERS = 2000
_HEADER_CHARACTERS = 20_000
_QUOTING_ROW = re.compile(
    r'^(?:[^"\n]*+(?<![^,;\t\n])"(?:[^"\n]*+\n){0,3}[^"\n]*+"(?=[,;\t\n]))++[^"\n]*+$', re.MULTILINE
)
_NUMBERED = re.compile(r'[\s,;"]*[0-9]')


def upright(source: Source) -> tuple[str, int] | None:
    """A table whose points run across, turned upright, and the position of its first row."""
    lines = list(islice(source.lines(), _MOST_SIDEWAYS_ROWS + 1))
    if len(lines) > _MOST_SIDEWAYS_ROWS:
        return None
    for separator in SEPARATORS[:3]:
        rows = [(at, cells) for at, line in lines if (cells := split(line, separator))]
        margin = min((next(i for i, c in enumerate(cells) if c) for _, cells in rows), default=0)
        table = [cells[margin:] for _, cells in rows]
        for index, (label, *points) in enumerate(table[:-1]):
            if len(points) < 2 or read_heading(label).role not in AXES[:2]:
                continue
            below = [cells for cells in table[index:] if len(cells) > 1]
            if all(map(is_number, points[1:])) and not any(is_number(cells[0]) for cells in below):
                # A row of levels may stand above the frequencies. Anything shorter is the title.
                above = [cells for cells in table[:index] if _is_row_of(below[0], cells)]
                title = [cells for cells in table[:index] if cells not in above]
                turned = [*title, *zip_longest(*below, *above, fillvalue="")]
                return "".join("\t".join(cells) + "\n" for cells in turned), rows[index][0]
    return None


def _is_row_of(axis: list[str], cells: list[str]) -> bool:
    return len(cells) == len(axis) and all(map(is_number, cells[2:]))


def unbroken(text: str) -> str:
    """`text` with each broken heading, such as "Frequency⏎(MHz)", on one line."""

    def on_one_line(row: re.Match[str]) -> str:
        # The breaks move to the row's end, so that the rows below keep their numbers.
        return row[0].replace("\n", " ") + "\n" * row[0].count("\n")

    head = text[:_HEADER_CHARACTERS]
    return _QUOTING_ROW.sub(on_one_line, head) + text[len(head) :] if '"' in head else text


def with_footer(source: Source, layout: Layout) -> Layout:
    """Under a column of row numbers, "Total" or "Max" heads a row that would pass for a point."""
    if not is_number(layout.sample[0][0]):
        return layout
    footer = None
    tail = source.next_line(max(layout.start, layout.end - _FOOTER_CHARACTERS))
    for position, line in source.lines(tail, layout.end):
        if _NUMBERED.match(line):
            footer = None
        elif footer is None and SUMMARY.match(line.lstrip(' "')):
            footer = position
    return replace(layout, footer=footer)
