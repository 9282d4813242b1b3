"""Which columns of a table are its axis and its readings."""

from dataclasses import dataclass, field, replace

from limitline.messages import say
from limitline.model.names import listed
from limitline.readers.cells import cell_at, is_no_reading, is_number, number
from limitline.readers.labels import label_of_heading, label_of_word
from limitline.readers.rows import Column
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES
from limitline.readers.tables.headings import Heading, read_heading
from limitline.readers.tables.layout import Layout
from limitline.readers.vocabulary import axis_of, known_unit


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
    labels: dict[str, int] = field(default_factory=dict)
    """The columns that name each row's detector, line, polarisation and so on."""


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
    labelling = [(name, n) for n in columns if n not in axes and (name := _label(n))]
    columns = [named for named in columns if all(named is not n for _, n in labelling)]
    levels = _levels([named for named in columns if named not in axes], axes[0])
    if not levels:
        raise source.refusal(say("no_column_of_readings"), layout.header_position)
    unread = [n.heading.name for n in columns if n not in (*axes, *levels) and n.heading.name]
    if unread:
        source.note(say("columns_not_read", text=listed(unread)))
    groups = [Group(axis, [], width, _fixed_frequency(columns, axis)) for axis in axes]
    for level in levels:
        _group_of(level, groups).levels.append(level)
    for name, named in labelling:
        # Tables side by side each have their own column of labels, or else share one.
        repeated = sum(other == name for other, _ in labelling) > 1
        for group in [_group_of(named, groups)] if repeated else groups:
            if group.labels.setdefault(name, named.column.index) != named.column.index:
                raise source.refusal(say("two_label_columns", label=name), layout.header_position)
    return [group for group in groups if group.levels]


def _group_of(named: Named, groups: list[Group]) -> Group:
    left = [group for group in groups if group.axis.column.index < named.column.index]
    return (left or groups[:1])[-1]


def _label(named: Named) -> str | None:
    """What the column's words say of each row, by its heading or else by the words themselves."""
    name = None if named.column.unit else label_of_heading(named.heading.name)
    if named.is_numeric:
        numbered = all(cell.isdigit() for cell in named.cells)
        repeats = 2 * len(set(named.cells)) <= len(named.cells)
        return name if numbered and repeats and named.heading.role == "level" else None
    kinds = {label and label[0] for label in map(label_of_word, named.cells)}
    # V alone may be a unit, and N an answer.
    telling = len(kinds) == 1 and len({label_of_word(cell) for cell in named.cells}) > 1
    return (kinds.pop() if telling else None) or name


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
        raise source.refusal(say("no_axis_column"), layout.header_position)
    if len(unnamed) > 2 and _counts_rows(unnamed[0]):
        second = unnamed[1].values
        if sorted(set(second)) in (second, second[::-1]) and min(second) >= 0:
            raise source.refusal(say("first_column_ambiguous"), layout.start)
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
