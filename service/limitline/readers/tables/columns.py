"""Which columns of a table are its axis and its readings."""

import re
from dataclasses import dataclass, field, replace

from limitline.messages import say
from limitline.model.names import listed
from limitline.readers.labels import label_of_heading, label_of_word
from limitline.readers.rows import Column
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES
from limitline.readers.tables.layout import Layout
from limitline.readers.tables.levels import trace_columns
from limitline.readers.tables.named import Named, named_columns

_THOUSANDS = re.compile(r"[0-9]{3}(?![0-9])")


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
    settings: list[Named] = field(default_factory=list)
    """The other columns beside it, such as limits, bandwidths and angles."""
    has_neighbours: bool = False


def plan_columns(source: Source, layout: Layout) -> list[Group]:
    if not layout.has_clear_groups:
        raise source.refusal(say("group_headings_ambiguous"), layout.header_position)
    width = _width(layout)
    source.reserve(0, width // 2)
    columns = named_columns(source, layout, width)
    beside = {named.column.unit_index for named in columns}
    columns = [named for named in columns if named.column.index not in beside]
    width = max(width, *((index or 0) + 1 for index in beside))
    axes = _axes(source, layout, columns)
    # Tables side by side are each read from the whole text.
    source.reserve((len(axes) - 1) * (layout.end - layout.start) // 64)
    labelling = [(name, n) for n in columns if n not in axes and (name := _label(n))]
    columns = [named for named in columns if all(named is not n for _, n in labelling)]
    others = [named for named in columns if named not in axes]
    groups = [Group(axis, [], width, _fixed_frequency(columns, axis)) for axis in axes]
    members: dict[int, list[Named]] = {axis.column.index: [] for axis in axes}
    for named in others:
        members[_group_of(named, groups).axis.column.index].append(named)
    for group in groups:
        beside_it = members[group.axis.column.index]
        group.levels.extend(trace_columns(layout, beside_it, axes[0]))
        group.settings.extend(n for n in beside_it if n.heading.role in ("aside", "angle"))
    read = {named.column.index for group in groups for named in group.levels}
    if not read:
        raise source.refusal(say("no_column_of_readings"), layout.header_position)
    left_out = [n.heading for n in others if n.column.index not in read]
    if unread := [heading.name for heading in left_out if heading.name and heading.role != "index"]:
        source.note(say("columns_not_read", text=listed(unread)))
    factors = [n for n in others if n.heading.role == "correction" and n.column.index not in read]
    is_settled = any(level.transducer for group in groups for level in group.levels)
    if not is_settled and (names := [n.heading.name for n in factors if any(n.values)]):
        source.note(say("factor_taken_as_included", text=listed(names)))
    for name, named in labelling:
        # Tables side by side each have their own column of labels, or else share one.
        repeated = sum(other == name for other, _ in labelling) > 1
        for group in [_group_of(named, groups)] if repeated else groups:
            if group.labels.setdefault(name, named.column.index) != named.column.index:
                raise source.refusal(say("two_label_columns", label=name), layout.header_position)
    # Theta beside phi is a second axis of the same readings, not a table of its own.
    spare = [
        group.axis for group in groups if not group.levels and group.axis.heading.role == "angle"
    ]
    groups = [group for group in groups if group.levels]
    return [
        replace(group, settings=group.settings + spare, has_neighbours=len(groups) > 1)
        for group in groups
    ]


def _width(layout: Layout) -> int:
    """Between commas, cells past the header may be pieces of 1,5 or 1,234, and are refused."""
    first = len(layout.sample[0])
    cells = [cell for row in layout.sample for cell in row[1:]]
    may_be_pieces = not any("." in cell for cell in cells) or any(map(_THOUSANDS.match, cells))
    if layout.separator == "," and layout.header and may_be_pieces:
        return len(layout.header)
    return max(len(layout.header), first)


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
    if len(unnamed) > 2 and unnamed[0].counts_rows:
        second = unnamed[1].values
        if sorted(set(second)) in (second, second[::-1]) and min(second) >= 0:
            raise source.refusal(say("first_column_ambiguous"), layout.start)
    return unnamed[:1]


def _fixed_frequency(columns: list[Named], axis: Named) -> Column | None:
    if axis.heading.role not in AXES[1:]:
        return None
    return next((n.column for n in columns if n.heading.role == "frequency" and n.is_numeric), None)
