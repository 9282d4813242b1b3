"""Keysight N934xC and N932xC, and Siglent SSA and SVA: settings, `Trace Data`, then rows."""

import re
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Floats, Trace
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count, check_reaches
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source

_DATA = re.compile(r'\n(?:"?Trace Data"?[,;\t ]*+)++\n(?:"?Freq.*\n)?', re.IGNORECASE)
_UNIT_OF_FORMAT = {"log mag": "dB", "phase": "deg", "swr": "1"}


def recognises(source: Source) -> bool:
    named = "machine module" in source.text[:200].lower()
    return named or bool(_DATA.search(source.head) and separator_after(source, "Y Axis Unit"))


def read(source: Source) -> FileContents:
    separator = separator_after(source, "(?:Trace Name|Start Frequency)") or ","
    settings = Settings(source, separator)
    traces: list[Trace] = []
    start = 0
    if model := re.search(r'Machine Module[ ,;\t"]+(\w{1,20})', source.text[:200]):
        source.instrument = model[1]
    while data := _DATA.search(source.text, start):
        settings.read(start, data.start())
        own = Settings(source, separator).read(start, data.start())
        source.reserve(0, 1)
        rows, start = instrument_rows(source, data.end(), separator)
        check_count(source, len(rows), settings.value("Number of Points"), start)
        form = own.text("Format")
        sweep = Sweep(
            settings.text("X Axis Units", "X Axis Unit"),
            _UNIT_OF_FORMAT.get(form.lower(), form) or settings.text("Y Axis Unit"),
            _each(own, "Trace Name"),
            _each(own, "Trace Detector"),
            _each(own, "Trace Type"),
            settings.value("RBW"),
            settings.value("Impedance"),
            zero_span_hz(settings),
        )
        found = _traces(source, rows, sweep, data.end())
        if not settings.text("Number of Points"):
            check_reaches(source, found, settings.value("Stop Frequency"), start)
        traces += found
    if not start:
        raise source.refusal(say("export_has_no_trace_data"))
    return contents(source, "trace-data", traces)


def _traces(source: Source, rows: Floats, sweep: Sweep, position: int) -> list[Trace]:
    """One column of frequencies for all traces, or else one before each."""
    if rows.shape[1] < 4 or rows.shape[1] != 2 * len(sweep.names):
        # A column that repeats the frequencies is never a level.
        rows = rows[:, [i == 0 or (rows[:, i] != rows[:, 0]).any() for i in range(rows.shape[1])]]
        return sweep_traces(source, rows, sweep, position)
    traces = []
    for index, name in enumerate(sweep.names):
        pair = rows[:, 2 * index : 2 * index + 2]
        detectors, modes = sweep.detectors[index:], sweep.modes[index:]
        own = replace(sweep, names=[name], detectors=detectors, modes=modes)
        traces += sweep_traces(source, pair[~np.isnan(pair[:, 0])], own, position)
    return traces


def _each(settings: Settings, name: str) -> list[str]:
    """A setting of each trace; side by side, Siglent repeats the name before every value."""
    repeated = settings.repeated(name)
    return repeated if len(repeated) > 1 else settings.cells(name)
