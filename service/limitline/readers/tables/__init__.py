"""Plain tables: sweeps, lists of signals, transducer factors and antenna patterns."""

from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Floats, Trace
from limitline.readers.cells import UNCALCULATED
from limitline.readers.contents import contents
from limitline.readers.foreign import LIMIT_LINE
from limitline.readers.labels import labelled_by_name
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_decimal
from limitline.readers.source import Source
from limitline.readers.tables.columns import plan_columns
from limitline.readers.tables.groups import group_traces
from limitline.readers.tables.layout import Layout, find_layout
from limitline.readers.tables.marks import decimal_mark
from limitline.readers.tables.sections import sections_of
from limitline.readers.tables.shapes import unbroken, upright, with_footer
from limitline.readers.tables.titles import stated_points, titled, with_frequency_in_name
from limitline.readers.vocabulary import known_detector


def recognises(source: Source) -> bool:
    """Any text that no other reader knows is tried as a table."""
    return True


def read(source: Source) -> FileContents:
    source.text = unbroken(source.text)
    if not (turned := upright(source)):
        return _read_upright(source)
    text, position = turned
    line = source.line_number(position)
    try:
        found = _read_upright(Source(source.name, text, source.hints))
    except Refusal as refusal:
        refusal.faults = [replace(fault, line=line) for fault in refusal.faults]
        raise
    return replace(
        found,
        skipped=tuple(replace(row, line=line) for row in found.skipped),
        unread=tuple(replace(row, line=line) for row in found.unread),
    )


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
    groups = plan_columns(source, layout)
    used = [named.column.index for group in groups for named in (group.axis, *group.levels)]
    sections = sections_of(source, layout, used[0])
    decimal = source.hints.decimal or decimal_mark(source, layout, used)
    hint = source.hints.frequency_unit
    traces = []
    for section in sections:
        if LIMIT_LINE.fullmatch(section.name):
            if len(sections) == 1:
                raise source.refusal(say("file_is_limit_line"))
            source.understood.append((section.layout.start, section.layout.end))
            source.note(say("section_is_limit_line", name=section.name))
            continue
        own = with_footer(source, section.layout)
        own_rows = replace(own, title=layout.title)
        found = [
            t for group in groups for t in group_traces(source, own_rows, group, decimal, hint)
        ]
        found = [with_frequency_in_name(trace) for trace in found]
        if len(sections) > 1:
            found = [_in_section(trace, section.name, alone=len(found) == 1) for trace in found]
        traces += titled(titled(labelled_by_name(found), own.title), layout.title)
    _check_stated_points(source, layout, traces)
    return contents(source, "table", traces)


def _in_section(trace: Trace, name: str, alone: bool) -> Trace:
    return replace(
        trace,
        name=name if name and alone else f"{name} {trace.name}".strip(),
        detector=trace.detector or known_detector(name),
    )


def _check_stated_points(source: Source, layout: Layout, traces: list[Trace]) -> None:
    """A sweep must be as long as its title says. A list of its peaks is shorter by right."""
    declared = stated_points(layout.title)
    if declared and traces:
        x = np.unique(np.concatenate([trace.x for trace in traces]))
        found = max(len(x), *(len(trace.x) for trace in traces))
        if len(x) > 2 and found + len(source.unread) < declared and _is_swept(x):
            check_count(source, found, declared, layout.end)


def _is_swept(x: Floats) -> bool:
    """Whether most steps are alike, on a linear or a logarithmic scale."""
    return any(
        np.mean(np.isclose(steps, np.median(steps), rtol=0.02)) > 0.6
        for steps in (np.diff(x), np.diff(np.log(x)))
    )


def _layout(source: Source, start: int, end: int) -> Layout:
    if not (layout := find_layout(source, start, end)):
        uncalculated = source.text.find(UNCALCULATED, start, end)
        if uncalculated >= 0:
            raise source.refusal(say("formulas_uncalculated"), uncalculated)
        raise source.refusal(say("no_rows_found"), start)
    source.understood.append((layout.header_position, layout.start))
    return layout
