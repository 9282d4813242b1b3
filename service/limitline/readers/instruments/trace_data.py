"""Keysight N934xC and N932xC, and Siglent SSA and SVA: settings, `Trace Data`, then rows."""

import re

from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import (
    Sweep,
    separator_after,
    sweep_traces,
    zero_span_hz,
)
from limitline.readers.length import check_count, check_reaches
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source

_DATA = re.compile(r'\n"?Trace Data"?[,;\t ]*\n(?:"?Freq.*\n)?', re.IGNORECASE)
_UNIT_OF_FORMAT = {"log mag": "dB", "phase": "deg", "swr": "1"}


def recognises(source: Source) -> bool:
    return "machine module" in source.text[:200].lower()


def read(source: Source) -> FileContents:
    separator = separator_after(source, "(?:Trace Name|Start Frequency)") or ","
    settings = Settings(source, separator)
    traces: list[Trace] = []
    start = 0
    while data := _DATA.search(source.text, start):
        settings.read(start, data.start())
        own = Settings(source, separator).read(start, data.start())
        source.reserve(0, 1)
        rows, start = instrument_rows(source, data.end(), separator)
        check_count(source, len(rows), settings.value("Number of Points"), start)
        # Each trace of a row may come with its own copy of the frequency.
        rows = rows[:, [i == 0 or (rows[:, i] != rows[:, 0]).any() for i in range(rows.shape[1])]]
        form = own.text("Format")
        sweep = Sweep(
            settings.text("X Axis Units", "X Axis Unit"),
            _UNIT_OF_FORMAT.get(form.lower(), form) or settings.text("Y Axis Unit"),
            own.cells("Trace Name"),
            own.cells("Trace Detector"),
            own.cells("Trace Type"),
            settings.value("RBW"),
            settings.value("Impedance"),
            zero_span_hz(settings),
        )
        found = sweep_traces(source, rows, sweep, data.end())
        if not settings.text("Number of Points"):
            check_reaches(source, found, settings.value("Stop Frequency"), start)
        traces += found
    if not start:
        raise source.refusal("The export has settings but no `Trace Data`. Export it again.")
    return contents(source, "trace-data", traces)
