"""One heading for each column, from a header of several rows or one split by blanks."""

import re
from itertools import zip_longest

from limitline.readers.cells import cell_at, is_number
from limitline.readers.tables.headings import read_heading

AXES = ("frequency", "angle", "time")


def continues_above(above: list[str], cells: list[str], axis: int) -> bool:
    """Whether the row above a header's row is part of the header, and not a title."""
    if len(above) < 2 or any(map(is_number, above[:40])):
        return False
    over_axis = cell_at(above, axis)
    if not over_axis:  # Groups, such as "Level" and "Limit", over their detectors.
        return sum(map(bool, above)) > 1 or read_heading(above[-1]).unit is not None
    heading = read_heading(cell_at(cells, axis))
    only_a_unit = heading.is_bare_unit
    return only_a_unit and (read_heading(over_axis).role in AXES or len(above) == len(cells))


def joined(rows: list[list[str]]) -> list[str]:
    rows = [["" if cell == "-" else cell for cell in cells] for cells in rows]  # It has no unit.
    # A lone remark between the header and the readings belongs to no column.
    rows = rows[:1] + [r for r in rows[1:] if len(r) > 1 or (r and read_heading(r[0]).unit)]
    if len(rows) > 1:
        # A merged cell, such as "Limit" over "QP" and "AV", is saved in its first column only.
        top = rows[0] + [""] * (len(rows[1]) - len(rows[0]))
        for column in range(1, len(top)):
            spans = not top[column] and cell_at(rows[1], column)
            if spans and read_heading(top[column - 1]).role not in AXES:
                top[column] = top[column - 1]
        rows[0] = top
    return [
        " ".join(
            f"[{cell}]" if row and len(cell) == 1 else cell
            for row, cell in enumerate(cells)
            if cell
        )
        for cells in zip_longest(*rows, fillvalue="")
    ]


def regroup(words: list[str], width: int) -> list[str]:
    """Headings from a header that blanks have split into words; `width` of them if possible."""
    words = [word for word in words[:200] if word not in ("#", "!", "%", "//")]
    # A unit stays with its name; failing that, each unit closes a heading of several words.
    named: list[str] = []
    for word in words:
        bracketed = word[:1] in ("(", "[", "/") and named and named[-1][-1:] not in ")]"
        bare = named and read_heading(word).unit and not read_heading(named[-1]).unit
        if named and (
            bracketed or named[-1].endswith("/") or (bare and read_heading(word).name == word)
        ):
            named[-1] += f" {word}"
        else:
            named.append(word)
    closed = re.split(r"(?<=[)\]]) ", " ".join(words))
    fitting = (headings for headings in (named, closed, words) if len(headings) == width)
    return next(fitting, closed if len(closed) > 1 and width else named)
