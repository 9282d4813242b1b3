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


def joined(rows: list[list[str]]) -> tuple[list[str], bool]:
    """Each column's heading, and whether it is clear which columns each group's heading names."""
    rows = [["" if cell == "-" else cell for cell in cells] for cells in rows]  # It has no unit.
    # A lone remark between the header and the readings belongs to no column.
    rows = rows[:1] + [r for r in rows[1:] if len(r) > 1 or (r and read_heading(r[0]).unit)]
    is_clear = True
    if len(rows) > 1:
        top = rows[0] + [""] * (len(rows[1]) - len(rows[0]))
        spread = _as_merged(top, rows[1:]) or _as_typed(top, rows[1])
        is_clear = spread is not None
        rows[0] = spread or top
    headings = [
        " ".join(
            f"[{cell}]" if row and len(cell) == 1 else cell
            for row, cell in enumerate(cells)
            if cell
        )
        for cells in zip_longest(*rows, fillvalue="")
    ]
    return headings, is_clear


def _as_merged(top: list[str], lower_rows: list[list[str]]) -> list[str] | None:
    """Each heading, such as "Limit" over "QP" and "AV", in the columns to its right too.

    That is how a merged cell is saved. None if the rows below show that these were not merged.
    """
    below = lower_rows[0]
    merged = list(top)
    for column in range(1, len(top)):
        # A heading with nothing under it, such as "Line", names its own column only.
        spans = not top[column] and cell_at(below, column) and cell_at(below, column - 1)
        if spans and read_heading(merged[column - 1]).role not in AXES:
            merged[column] = merged[column - 1]
    if (
        _starts_inside_its_group(merged, below)
        or (_names_levels_and_limits(top) and _leaves_a_detector_bare(merged, below))
        or _runs_into_the_next_group(top, merged, lower_rows)
    ):
        return None
    return merged


def _starts_inside_its_group(merged: list[str], below: list[str]) -> bool:
    """Whether the first group has a heading, but not over its first column."""
    first_group = next(iter(_repeated_groups(below)), [])
    return any(merged[column] for column in first_group) and not merged[first_group[0]]


def _names_levels_and_limits(top: list[str]) -> bool:
    """Whether both have headings, so that a detector with none must belong to one of them."""
    headings = [read_heading(cell) for cell in top if cell]
    has_level = any(heading.role == "level" and heading.promises_readings for heading in headings)
    return has_level and any(heading.role == "aside" for heading in headings)


def _runs_into_the_next_group(
    top: list[str], merged: list[str], lower_rows: list[list[str]]
) -> bool:
    """Whether a heading takes a second "QP", though another heading follows that could own it."""
    headed = [i for i, cell in enumerate(top) if cell and read_heading(cell).role not in AXES]
    seen: set[tuple[str, ...]] = set()
    for column in range(max(headed, default=0)):
        cell = cell_at(lower_rows[0], column)
        name = (merged[column], *(cell_at(cells, column) for cells in lower_rows))
        if name in seen and cell and not top[column] and not read_heading(cell).is_bare_unit:
            return True
        seen.add(name)
    return False


def _as_typed(top: list[str], below: list[str]) -> list[str] | None:
    """Each heading in all columns of the group that it stands over. None unless each has one."""
    spread = list(top)
    for group in _repeated_groups(below):
        headings = [top[column] for column in group if top[column]]
        if len(headings) != 1:
            return None
        for column in group:
            spread[column] = headings[0]
    return None if _leaves_a_detector_bare(spread, below) else spread


def _leaves_a_detector_bare(top: list[str], below: list[str]) -> bool:
    bare = (cell for heading, cell in zip(top, below, strict=False) if not heading)
    return any(read_heading(cell).detector for cell in bare)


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
