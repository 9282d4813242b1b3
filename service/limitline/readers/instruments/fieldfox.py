"""Keysight FieldFox CSV, in spectrum and network analyser modes."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import split
from limitline.readers.contents import contents
from limitline.readers.dates import date_in
from limitline.readers.instruments.sweep import Sweep, sweep_traces
from limitline.readers.instruments.vna_csv import decibels, marked_blocks
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import setting_value
from limitline.readers.source import Source


def recognises(source: Source) -> bool:
    return re.search(r"! ?FILETYPE CSV", source.text[:200], re.IGNORECASE) is not None


def read(source: Source) -> FileContents:
    traces: list[Trace] = []
    previous = 0
    source.measured_on = date_in(_stated(source.head, "TIMESTAMP"))
    source.instrument = clip(_stated(source.head, "MODEL")) or None
    for start, end in marked_blocks(source):
        header = source.text[previous:start]
        columns = _stated(header, "DATA(?! UNIT)")
        separator = next((mark for mark in "\t;" if mark in columns), ",")
        names = split(columns, separator)[1:]
        rows, previous = instrument_rows(source, start, separator, end=end)
        unit = _stated(header, "DATA UNIT")
        if parts := _stated(header, "XDATA UNIT").lower():
            # Smith and polar formats save two numbers for each point.
            if parts not in ("real", "magnitude") or rows.shape[1] != 3:
                raise source.refusal(say("trace_format_not_read"), start)
            magnitude = np.hypot(rows[:, 1], rows[:, 2]) if parts == "real" else rows[:, 1]
            rows, unit = np.column_stack([rows[:, 0], decibels(magnitude)]), "dB"
        timed = columns.lower().startswith("time")
        sweep = Sweep(
            _stated(header, "(?:FREQ|TIME|DISTANCE) UNIT") or ("s" if timed else ""),
            "1" if unit.upper() in ("SWR", "VSWR") else unit,
            names,
            [_stated(header, "Detect(?:or|ion)")] * len(names),
            modes=names,
            rbw_hz=setting_value(_stated(header, "(?:RBW|Res_?BW)")),
        )
        traces += sweep_traces(source, rows, sweep, start)
    return contents(source, "fieldfox", traces)


def _stated(header: str, label: str) -> str:
    line = re.search(rf'(?im)^"?! ?{label}[ ,:]+(.*)', header)
    return line[1][:2000].strip(' ,;\t"') if line else ""
