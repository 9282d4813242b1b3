"""Plain tables: sweeps, lists of signals, transducer factors and antenna patterns."""

from dataclasses import replace

from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.labels import labelled_by_name
from limitline.readers.rows.exported import instrument_decimal
from limitline.readers.source import Source
from limitline.readers.tables.columns import plan_columns
from limitline.readers.tables.groups import group_traces
from limitline.readers.tables.layout import Layout, find_layout
from limitline.readers.tables.marks import decimal_mark
from limitline.readers.tables.shapes import refuse_second_table, unbroken, upright, without_totals
from limitline.readers.tables.titles import titled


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
    traces = labelled_by_name(traces)
    alone = sum(len(group.levels) for group in groups) == 1
    title = source.text[: layout.header_position][:10_000]
    return contents(source, "table", [titled(trace, title, alone) for trace in traces])


def _layout(source: Source, start: int, end: int) -> Layout:
    if layout := find_layout(source, start, end):
        return layout
    raise source.refusal(say("no_rows_found"), start)
