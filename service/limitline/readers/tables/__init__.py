"""Plain tables: sweeps, lists of signals, transducer factors and antenna patterns."""

import re
from dataclasses import replace

from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.rows.exported import instrument_decimal
from limitline.readers.settings import setting_value
from limitline.readers.source import Source
from limitline.readers.tables.columns import plan_columns
from limitline.readers.tables.groups import group_traces
from limitline.readers.tables.layout import Layout, find_layout
from limitline.readers.tables.marks import decimal_mark
from limitline.readers.tables.shapes import refuse_second_table, unbroken, upright, without_totals
from limitline.readers.vocabulary import known_detector

_HERTZ = r"([0-9][0-9.]{0,20})[ ,;\t]{0,3}([kMG]?Hz)"
_STATED = r'(?im)^[#! ,;\t"]*(?:{})["\t ]*[:=,;\t][ ,;\t"]*{}'


def recognises(source: Source) -> bool:
    """Any text that no other reader knows is tried as a table."""
    return True


def read(source: Source) -> FileContents:
    source.text = unbroken(source.text)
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
    return [
        trace for group in groups for trace in group_traces(source, layout, group, decimal, None)
    ]


def _read_upright(source: Source) -> FileContents:
    layout = _layout(source, 0, len(source.text))
    refuse_second_table(source, layout)
    layout = without_totals(source, layout)
    groups = plan_columns(source, layout)
    used = [named.column.index for group in groups for named in (group.axis, *group.levels)]
    decimal = source.hints.decimal or decimal_mark(source, layout, used)
    hint = source.hints.frequency_unit
    traces = [
        trace for group in groups for trace in group_traces(source, layout, group, decimal, hint)
    ]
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
