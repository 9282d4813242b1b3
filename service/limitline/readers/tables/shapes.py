"""Sheets that are not one bare upright table: on its side, with totals, or several stacked."""

import re
from dataclasses import replace
from itertools import islice, zip_longest

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.readers.cells import is_number, split
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES
from limitline.readers.tables.headings import read_heading
from limitline.readers.tables.layout import SEPARATORS, Layout
from limitline.readers.tables.titles import stated_labels

_MOST_SIDEWAYS_ROWS = 40
_TOTALS = re.compile(r'(?im)^[ "]*(?:(?:grand )?total|sum|average|mean|合計|総計|平均値?)\W')
_HEADER_CHARACTERS = 20_000
_QUOTING_ROW = re.compile(
    r'^(?:[^"\n]*+(?<![^,;\t\n])"(?:[^"\n]*+\n){0,3}[^"\n]*+"(?=[,;\t\n]))++[^"\n]*+$', re.MULTILINE
)
_NUMBERED = re.compile(r'[\s,;"]*[0-9]')
_WORDY_LINE = re.compile(r'\n[ \t,;"]*+[^-+0-9\n][^\n]*')
_ROW_FOLLOWS = re.compile(r'\n[ \t,;"]*[-+]?[0-9]')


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
                columns = zip_longest(*below, fillvalue="")
                return "".join("\t".join(column) + "\n" for column in columns), rows[index][0]
    return None


def unbroken(text: str) -> str:
    """`text` with each broken heading, such as "Frequency⏎(MHz)", on one line."""

    def on_one_line(row: re.Match[str]) -> str:
        # The breaks move to the row's end, so that the rows below keep their numbers.
        return row[0].replace("\n", " ") + "\n" * row[0].count("\n")

    head = text[:_HEADER_CHARACTERS]
    return _QUOTING_ROW.sub(on_one_line, head) + text[len(head) :] if '"' in head else text


def without_totals(source: Source, layout: Layout) -> Layout:
    """Under a column of row numbers, "Total" heads sums that would pass for one more point."""
    if not is_number(layout.sample[0][0]):
        return layout
    totals = _TOTALS.search(source.text, max(layout.start, layout.end - 2000), layout.end)
    if not totals or any(_NUMBERED.match(line) for _, line in source.lines(totals.start())):
        return layout
    for position, line in source.lines(totals.start()):
        source.skip(position, f"not a point: '{clip(line)}'")
    return replace(layout, end=totals.start())


def refuse_second_table(source: Source, layout: Layout) -> None:
    """Rows under another header, line or detector are other readings, perhaps in other units."""
    header = source.text[layout.header_position : layout.start].split("\n")
    repeats = {tuple(split(line, layout.separator)) for line in header}
    stated = stated_labels(source.text[: layout.start][-10_000:])
    for line in islice(_WORDY_LINE.finditer(source.text, layout.start, layout.end), 20_000):
        cells = split(line[0][1:2000], layout.separator)
        if not cells or tuple(cells) in repeats or any(map(is_number, cells)):
            continue
        if not _ROW_FOLLOWS.search(source.text, line.end(), line.end() + 400):
            continue
        if len(cells) > 1 and any(read_heading(cell).role in AXES[:2] for cell in cells[:8]):
            raise source.refusal(say("second_table"), line.start() + 1)
        for name, _ in stated_labels(line[0][:2000]).items() - stated.items():
            raise source.refusal(say("rows_of_another_label", label=name), line.start() + 1)
