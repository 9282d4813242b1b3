"""One heading for each column, from a header of several rows or one split by blanks."""

import re
from collections import Counter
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
        rows[0] = _spread(rows[0], rows[1])
    return [
        " ".join(
            f"[{cell}]" if row and len(cell) == 1 else cell
            for row, cell in enumerate(cells)
            if cell
        )
        for cells in zip_longest(*rows, fillvalue="")
    ]


def _spread(top: list[str], below: list[str]) -> list[str]:
    """A group's heading, such as "Limit" over "QP" and "AV", in each of its columns."""
    top = top + [""] * (len(below) - len(top))
    # A merged cell is saved in its first column only.
    merged = list(top)
    for column in range(1, len(top)):
        spans = not top[column] and cell_at(below, column)
        if spans and read_heading(merged[column - 1]).role not in AXES:
            merged[column] = merged[column - 1]
    # A typed heading may stand over any of its columns, which leaves the first group's start bare.
    groups = _repeated_groups(below)
    headings = [[top[column] for column in group if top[column]] for group in groups]
    if not groups or merged[groups[0][0]] or any(len(found) != 1 for found in headings):
        return merged
    for group, (heading,) in zip(groups, headings, strict=True):
        for column in group:
            top[column] = heading
    return top


def _repeated_groups(cells: list[str]) -> list[list[int]]:
    """The columns of each round of a row that repeats itself, as "QP, AV, QP, AV" does."""
    counts = Counter(cells)
    groups: list[list[int]] = []
    seen: set[str] = set()
    for column, cell in enumerate(cells):
        if not cell or counts[cell] == 1 or read_heading(cell).role in AXES:
            continue
        if not groups or cell in seen or groups[-1][-1] != column - 1:
            groups.append([])
            seen.clear()
        groups[-1].append(column)
        seen.add(cell)
    return groups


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
