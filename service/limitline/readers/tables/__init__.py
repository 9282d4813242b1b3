"""Plain tables: sweeps, lists of signals, transducer factors and antenna patterns."""

import re
from dataclasses import replace

import numpy as np

from limitline.model.names import listed
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import FileContents, Trace
from limitline.model.units import UNITS, Unit, find_unit
from limitline.readers.cells import Decimal
from limitline.readers.contents import contents
from limitline.readers.rows import Block, instrument_decimal, read_rows
from limitline.readers.settings import setting_value
from limitline.readers.source import Source
from limitline.readers.tables.columns import Group, Named, plan_columns
from limitline.readers.tables.layout import Layout, find_layout
from limitline.readers.tables.marks import decimal_mark
from limitline.readers.tables.shapes import refuse_second_table, upright, without_totals
from limitline.readers.vocabulary import axis_of, known_detector, scaled

_FREQUENCY_UNITS = ("Hz", "kHz", "MHz", "GHz")
_HERTZ = r"([0-9][0-9.]{0,20})[ ,;\t]{0,3}([kMG]?Hz)"
_STATED = r'(?im)^[#! ,;\t"]*(?:{})["\t ]*[:=,;\t][ ,;\t"]*{}'


def recognises(source: Source) -> bool:
    """Any text that no other reader knows is tried as a table."""
    return True


def read(source: Source) -> FileContents:
    if not (turned := upright(source)):
        return _read_upright(source)
    text, position = turned
    try:
        return _read_upright(Source(source.name, text, source.hints))
    except Refusal as refusal:
        refusal.faults = [replace(f, line=source.line_number(position)) for f in refusal.faults]
        raise


def instrument_table(source: Source, start: int, end: int) -> list[Trace]:
    """The table within an instrument's export, on which the user's hints have no bearing."""
    layout = _layout(source, start, end)
    decimal = instrument_decimal(source.text, layout.start, end, layout.separator)
    groups = plan_columns(source, layout)
    return [trace for group in groups for trace in _traces(source, layout, group, decimal, None)]


def _read_upright(source: Source) -> FileContents:
    layout = _layout(source, 0, len(source.text))
    refuse_second_table(source, layout)
    layout = without_totals(source, layout)
    groups = plan_columns(source, layout)
    used = [named.column.index for group in groups for named in (group.axis, *group.levels)]
    decimal = source.hints.decimal or decimal_mark(source, layout, used)
    hint = source.hints.frequency_unit
    traces = [trace for group in groups for trace in _traces(source, layout, group, decimal, hint)]
    title = source.text[: layout.header_position][:10_000]
    return contents(source, "table", [_titled(trace, title, len(traces)) for trace in traces])


def _layout(source: Source, start: int, end: int) -> Layout:
    if layout := find_layout(source, start, end):
        return layout
    raise source.refusal(
        "No rows of readings were found. Send an instrument's export, or a table with a header "
        "such as 'Frequency (MHz),Level (dBµV)' and a row for each point.",
        start,
    )


def _traces(
    source: Source, layout: Layout, group: Group, decimal: Decimal, hint: str | None
) -> list[Trace]:
    unit = _axis_unit(source, layout, group.axis, hint)
    columns = [replace(group.axis.column, unit=unit), *(level.column for level in group.levels)]
    columns += [group.taken_at] if group.taken_at else []
    block = Block(layout.start, layout.end, layout.separator, columns, group.width, decimal)
    rows = read_rows(source, block)
    if not len(rows):
        raise source.refusal(f"No row is a point with the decimal mark '{decimal}'.", layout.start)
    frequency_hz = None
    if group.taken_at:
        if len(np.unique(rows[:, -1][~np.isnan(rows[:, -1])])) > 1:
            raise source.refusal(
                "The table holds cuts at several frequencies, one below another. Give each its "
                "own column, or its own file.",
                layout.header_position,
            )
        if group.taken_at.unit:
            frequency_hz = float(scaled(rows[:1, -1], group.taken_at.unit.scale)[0])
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
            frequency_hz=frequency_hz,
        )
        for index, level in enumerate(group.levels, 1)
    ]


def _titled(trace: Trace, title: str, traces: int) -> Trace:
    """`trace` with what lines such as 'Detector: QP' or 'RBW,9,kHz' above the table state."""

    def hertz(found: re.Match[str] | None) -> float | None:
        return setting_value(found[1], found[2]) if found else None

    detector = re.search(_STATED.format("detector|検波(?:方式|器)?", r'([^,;\t"\n]+)'), title)
    if detector and traces == 1 and not trace.detector:
        trace = replace(trace, detector=known_detector(detector[1].strip()))
    if trace.axis != "frequency" and not trace.frequency_hz:
        taken_at = re.search(_HERTZ, trace.name) or re.search(
            _STATED.format("freq(?:uency)?|(?:測定)?周波数", _HERTZ), title
        )
        trace = replace(trace, frequency_hz=hertz(taken_at))
    return replace(
        trace, rbw_hz=hertz(re.search(_STATED.format("rbw|分解能帯域幅", _HERTZ), title))
    )


def _axis_unit(source: Source, layout: Layout, axis: Named, hint: str | None) -> Unit:
    stated, odd = axis.column.unit, axis.heading.unit_text
    role = axis_of(stated) or axis.heading.role
    if role in ("angle", "time"):
        return stated or UNITS["deg" if role == "angle" else "s"]
    if odd or (stated and role != "frequency"):
        raise source.refusal(
            f"Column {axis.column.index + 1} is in {stated.name if stated else odd}, and no column "
            f"is in {listed(_FREQUENCY_UNITS)} or degrees. Name one, such as 'Frequency (MHz)'.",
            layout.header_position,
        )
    hinted = find_unit(hint) if hint else None
    if hint and axis_of(hinted) != "frequency":
        detail = f"'{clip(hint)}' is not a frequency unit. Use {listed(_FREQUENCY_UNITS)}."
    elif stated and hinted and stated != hinted and not axis.column.unit_in_rows:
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
