"""Which columns of a table are its axis and its readings."""

import re
from dataclasses import dataclass, replace

from limitline.model.names import listed
from limitline.readers.cells import cell_at, is_no_reading, is_number, number
from limitline.readers.rows import Column
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES
from limitline.readers.tables.headings import Heading, read_heading
from limitline.readers.tables.layout import Layout
from limitline.readers.vocabulary import axis_of, known_unit

_DETECTOR = re.compile(r"(?i)det\.?|detector|検波(?:方式|器)?")


@dataclass(frozen=True)
class Named:
    heading: Heading
    column: Column
    cells: list[str]
    """Its first cells that are not empty."""

    @property
    def is_numeric(self) -> bool:
        texts = [cell for cell in self.cells if not is_no_reading(cell)]
        return bool(texts) and 2 * sum(map(is_number, texts)) >= len(texts)

    @property
    def is_constant(self) -> bool:
        return len(self.cells) > 1 and len(set(self.cells)) == 1

    @property
    def values(self) -> list[float]:
        parsed = (number(cell, ".") or number(cell, ",") for cell in self.cells)
        return [value for value, _ in filter(None, parsed)]


@dataclass(frozen=True)
class Group:
    """An axis and the readings along it."""

    axis: Named
    levels: list[Named]
    width: int
    taken_at: Column | None = None
    """The frequency that a pattern repeats on every row."""
    detector_index: int | None = None
    """The column that names the detector of each row."""


def plan_columns(source: Source, layout: Layout) -> list[Group]:
    first = len(layout.sample[0])
    # Between commas, cells past the header may be pieces of 1,5 or 1,234, and are refused.
    width = (
        (len(layout.header) or first) if layout.separator == "," else max(len(layout.header), first)
    )
    source.reserve(0, width // 2)
    columns = [_named(layout, index) for index in range(width)]
    beside = {named.column.unit_index for named in columns}
    columns = [named for named in columns if named.column.index not in beside]
    width = max(width, *((index or 0) + 1 for index in beside))
    axes = _axes(source, layout, columns)
    detector = next((n.column.index for n in columns if _DETECTOR.fullmatch(n.heading.name)), None)
    columns = [named for named in columns if named.column.index != detector]
    levels = _levels([named for named in columns if named not in axes], axes[0])
    if not levels:
        raise source.refusal(
            "The table has no column of readings; limits, margins and settings are not read. "
            "Add one, such as 'Level (dBµV)'.",
            layout.header_position,
        )
    unread = [n.heading.name for n in columns if n not in (*axes, *levels) and n.heading.name]
    if unread:
        source.note(f"Columns not read as traces: {listed(unread)}.")
    groups = [Group(axis, [], width, _fixed_frequency(columns, axis), detector) for axis in axes]
    for level in levels:
        left = [group for group in groups if group.axis.column.index < level.column.index]
        (left or groups[:1])[-1].levels.append(level)
    return [group for group in groups if group.levels]


def _named(layout: Layout, index: int) -> Named:
    heading = read_heading(cell_at(layout.header, index))
    cells = [cell for row in layout.sample if (cell := cell_at(row, index))]
    column = Column(index, heading.unit)
    parsed = next(filter(None, (number(c, ".") or number(c, ",") for c in cells)), None)
    beside = [cell_at(row, index + 1) for row in layout.sample if cell_at(row, index)]
    if parsed and parsed[1] and not heading.unit:
        column = Column(index, parsed[1], unit_in_rows=True)
    elif parsed and all(
        len(cell) > 1 and not is_number(cell) and known_unit(cell) for cell in beside
    ):
        column = Column(index, heading.unit or known_unit(beside[0]), True, index + 1)
    if heading.role == "level" and (axis := axis_of(column.unit)):
        heading = replace(heading, role=axis)
    return Named(heading, column, cells)


def _axes(source: Source, layout: Layout, columns: list[Named]) -> list[Named]:
    numeric = [named for named in columns if named.is_numeric]
    by_role = []
    for role in AXES:
        found = [named for named in numeric if named.heading.role == role]
        if found:
            by_role.append([named for named in found if named.heading.names_an_axis] or found[:1])
    # A pattern or a time record may repeat its one frequency on every row.
    varying = [moving for found in by_role if (moving := [n for n in found if not n.is_constant])]
    if by_role:
        return (varying or by_role)[0]
    unnamed = [named for named in numeric if named.heading.role != "index"] or numeric
    if not unnamed:
        raise source.refusal("No column holds frequencies or angles.", layout.header_position)
    if len(unnamed) > 2 and _counts_rows(unnamed[0]):
        second = unnamed[1].values
        if sorted(set(second)) in (second, second[::-1]) and min(second) >= 0:
            raise source.refusal(
                "The first column may number the rows or hold the frequencies. Name the columns "
                "in a header, such as 'No.,Frequency (MHz),Level (dBµV)'.",
                layout.start,
            )
    return unnamed[:1]


def _counts_rows(named: Named) -> bool:
    values = named.values
    return (
        len(values) > 1
        and values[0] in (0, 1)
        and all(value == values[0] + step for step, value in enumerate(values))
    )


def _levels(others: list[Named], axis: Named) -> list[Named]:
    def holds_readings(named: Named) -> bool:
        if named.column.index < axis.column.index and _counts_rows(named) and not named.column.unit:
            return False
        # A column of readings that is empty or damaged stays, or its neighbour would stand in.
        placeholders = bool(named.cells) and all(map(is_no_reading, named.cells))
        return named.is_numeric or named.heading.promises_readings or placeholders

    for role in ("level", "correction"):
        if found := [n for n in others if n.heading.role == role and holds_readings(n)]:
            return found
    return []


def _fixed_frequency(columns: list[Named], axis: Named) -> Column | None:
    if axis.heading.role not in AXES[1:]:
        return None
    return next((n.column for n in columns if n.heading.role == "frequency" and n.is_numeric), None)
