"""Plain tables: sweeps, lists of signals, transducer factors and antenna patterns."""

import re
from dataclasses import replace

import numpy as np

from limitline.model.names import listed
from limitline.model.refusal import clip
from limitline.model.traces import FileContents, Trace
from limitline.model.units import UNITS, Unit, find_unit
from limitline.readers.cells import Decimal, cell_at, decimal_shown, split
from limitline.readers.contents import contents
from limitline.readers.rows import Block, read_rows
from limitline.readers.source import Source
from limitline.readers.tables.columns import Group, Named, plan_columns
from limitline.readers.tables.headings import read_heading
from limitline.readers.tables.layout import AXES, Layout, find_layout
from limitline.readers.vocabulary import axis_of, scaled

_FREQUENCY_UNITS = ("Hz", "kHz", "MHz", "GHz")
_TEXT_LINE = re.compile(r"\n[^0-9\n][^\n]*")


def recognises(source: Source) -> bool:
    """Any text that no other reader knows is tried as a table."""
    return True


def read(source: Source) -> FileContents:
    layout = find_layout(source)
    if layout is None:
        raise source.refusal(
            "No table of readings was found, and the file is no known instrument's export. A table "
            "has a header such as 'Frequency (MHz),Level (dBµV)' and a row for each point."
        )
    _refuse_second_table(source, layout)
    groups = plan_columns(source, layout)
    decimal = source.hints.decimal or _decimal(source, layout, groups)
    traces = [trace for group in groups for trace in _traces(source, layout, group, decimal)]
    return contents(source, "table", traces)


def _traces(source: Source, layout: Layout, group: Group, decimal: Decimal) -> list[Trace]:
    unit = _axis_unit(source, layout, group.axis)
    columns = [replace(group.axis.column, unit=unit), *(level.column for level in group.levels)]
    width = len(layout.header) if layout.header else len(layout.sample[0])
    width = max(width, *(column.index + 1 for column in columns))
    block = Block(layout.start, len(source.text), layout.separator, columns, width, decimal)
    rows = read_rows(source, block)
    x = scaled(rows[:, 0], unit.scale)
    if group.axis.heading.unit_text == "rad":
        x = np.degrees(x)
    return [
        Trace(
            level.heading.name or f"Column {level.column.index + 1}",
            x,
            rows[:, index],
            axis_of(unit) or "frequency",
            level.column.unit.name if level.column.unit else level.heading.unit_text,
            level.heading.detector,
            frequency_hz=group.frequency_hz,
        )
        for index, level in enumerate(group.levels, 1)
    ]


def _axis_unit(source: Source, layout: Layout, axis: Named) -> Unit:
    stated, hint = axis.column.unit, source.hints.frequency_unit
    role = axis_of(stated) or axis.heading.role
    if role in ("angle", "time"):
        return stated or UNITS["deg" if role == "angle" else "s"]
    hinted = find_unit(hint) if hint else None
    if stated and (role != "frequency" or axis.heading.unit_text):
        raise source.refusal(
            f"Column {axis.column.index + 1} is in {stated.name}, and no column is a frequency or "
            "an angle. Name one in the header, such as 'Frequency (MHz)'.",
            layout.header_position,
        )
    if hint and axis_of(hinted) != "frequency":
        detail = f"'{clip(hint)}' is not a frequency unit. Use {listed(_FREQUENCY_UNITS)}."
    elif stated and hinted and stated != hinted:
        detail = (
            f"The file gives its frequencies in {stated.name}, but `frequency_unit` says "
            f"{hinted.name}. Leave `frequency_unit` out, or make them agree."
        )
    elif unit := stated or hinted:
        return unit
    else:
        detail = (
            "The table does not state the unit of its frequencies. Give `frequency_unit`, or put "
            "the unit in the header, such as 'Frequency (MHz)' or 'Angle (deg)'."
        )
    raise source.refusal(detail, layout.header_position, "frequency_unit", _FREQUENCY_UNITS)


def _decimal(source: Source, layout: Layout, groups: list[Group]) -> Decimal:
    """The decimal mark that the first telling cell shows; a later cell that differs is refused."""
    has = {mark: source.text.find(mark, layout.start) >= 0 for mark in '.,"'}
    if (layout.separator == "," and not has['"']) or not (has["."] or has[","]):
        return "."
    indices = [named.column.index for group in groups for named in (group.axis, *group.levels)]
    doubt = None
    for position, line in source.lines(layout.start):
        cells = split(line, layout.separator)
        for cell in (cell_at(cells, index) for index in indices):
            shown = decimal_shown(cell)
            if shown == "either":
                # 1.234 is a thousand only where commas are decimal, as semicolons suggest.
                if not doubt and ("," in cell or layout.separator == ";"):
                    doubt = cell, position
            elif shown:
                return shown
    if doubt:
        raise source.refusal(
            f"'{doubt[0]}' may have a decimal mark or a thousands mark, and no other number in the "
            "table tells which. Give `decimal`.",
            doubt[1],
            "decimal",
            (".", ","),
        )
    return "."


def _refuse_second_table(source: Source, layout: Layout) -> None:
    """Rows under another header are other readings, perhaps in other units."""
    first = source.text[layout.header_position : layout.start]
    known = {tuple(split(line, layout.separator)) for line in first.split("\n")}
    for line, _ in zip(_TEXT_LINE.finditer(source.text, layout.start), range(20_000), strict=False):
        if not re.search(r"[^\W\d_eE]{2}", line[0][:200]):
            continue
        cells = split(line[0][1:2000], layout.separator)
        if len(cells) < 2 or tuple(cells) in known or any(map(decimal_shown, cells)):
            continue
        if any(
            read_heading(cell).role in AXES[:2] and not cell[0].isdigit()
            for cell in cells[:8]
            if cell
        ):
            following = source.text[line.end() : line.end() + 400]
            if re.search(r'\n[\s,;"]*[-+]?[0-9]', following):
                raise source.refusal(
                    "A second table starts here, under another header. Save each in its own file.",
                    line.start() + 1,
                )
