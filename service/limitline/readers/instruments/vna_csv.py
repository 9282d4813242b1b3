"""Network analysers' trace CSV: Keysight ENA and PNA, Rohde & Schwarz ZN and ZV."""

import re
from collections.abc import Iterator

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Floats, Trace
from limitline.readers.cells import split
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, sweep_traces
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.source import Source

_ENA = re.compile(r'^"?Frequency"?([,;\t])[ "]*Formatted Data.*', re.IGNORECASE | re.MULTILINE)
_PNA = re.compile(r"^ *BEGIN CH[0-9]+_DATA", re.MULTILINE)
_RS = re.compile(r"^freq\[\w+\] *[,;\t] *(?:re|db|mag):.*", re.IGNORECASE | re.MULTILINE)
_MARK = re.compile(r'\n[ "]{0,9}(BEGIN|END)\b.*')
_UNIT_OF_PART = {"db": "dB", "swr": "1", "u": "1"}


def recognises(source: Source) -> bool:
    return any(pattern.search(source.head) for pattern in (_ENA, _PNA, _RS))


def read(source: Source) -> FileContents:
    if header := _ENA.search(source.head):
        traces = _formatted(source, header)
    else:
        header = _RS.search(source.head)
        blocks = [(header.start(), len(source.text))] if header else marked_blocks(source)
        traces = [trace for start, end in blocks for trace in _labelled(source, start, end)]
    return contents(source, "vna-csv", traces)


def marked_blocks(source: Source) -> Iterator[tuple[int, int]]:
    """What lies between each BEGIN line and its END line."""
    marks = _MARK.finditer("\n" + source.text)
    for begin in marks:
        end = next(marks, None)
        if begin[1] != "BEGIN" or not end or end[1] != "END":
            raise source.refusal(say("begin_without_end"), begin.start())
        source.reserve(0, 1)
        yield begin.end(), end.start()


def decibels(magnitude: Floats) -> Floats:
    """NaN for an exact zero, which an analyser writes where it has not measured."""
    return np.where(magnitude > 0, 20 * np.log10(magnitude), np.nan)


def _formatted(source: Source, header: re.Match[str]) -> list[Trace]:
    """The ENA does not say which format the trace is in; a scalar one has a column of zeros."""
    start = source.next_line(header.start())
    rows, _ = instrument_rows(source, start, header[1], end=len(source.text))
    if not rows[:, 2:].any():
        rows = rows[:, :2]
    number = re.search(r"# ?(Trace [0-9]+)", source.text[: header.start()])
    names = [number[1] if number else "Trace 1"] * (rows.shape[1] - 1)
    return sweep_traces(source, rows, Sweep(names=names), start)


def _labelled(source: Source, start: int, end: int) -> Iterator[Trace]:
    """Columns such as S21(DB), S21(DEG), or re:Trc1_S21, im:Trc1_S21, as a level for each."""
    first = source.next_line(start)
    line = source.text[start:first]
    separator = next((mark for mark in ";\t" if mark in line), ",")
    (_, x_unit), *labels = [_label(cell) for cell in split(line, separator) or [""]]
    rows, _ = instrument_rows(source, first, separator, end=end)
    if rows.shape[1] != len(labels) + 1:
        raise source.refusal(say("rows_differ_from_header"), first)
    columns = {(name, part.lower()[:2]): rows[:, i] for i, (name, part) in enumerate(labels, 1)}
    for index, (name, part) in enumerate(labels, 1):
        values, kind = rows[:, index], part.lower()
        paired = sum(other == name for other, _ in labels) > 1
        if kind in ("re", "real") and (name, "im") in columns:
            values, kind = decibels(np.hypot(values, columns[name, "im"])), "db"
        elif kind == "mag":
            values, kind = decibels(values), "db"
        elif paired and kind in ("im", "imag", "deg", "ang"):
            continue
        sweep = Sweep(x_unit, _UNIT_OF_PART.get(kind, part), [name])
        yield from sweep_traces(source, np.column_stack([rows[:, 0], values]), sweep, first)


def _label(cell: str) -> tuple[str, str]:
    """A heading's name, and the part or unit that it holds."""
    if prefixed := re.fullmatch(r"(\w+):(.+)", cell[:200]):
        return prefixed[2], prefixed[1]
    bracketed = re.fullmatch(r"(.*?) ?[(\[](\w*)[)\]]", cell[:200])
    return (bracketed[1], bracketed[2]) if bracketed else (cell, "")
