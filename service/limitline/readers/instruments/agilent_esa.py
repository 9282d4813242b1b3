"""Agilent ESA, PSA, E7400 and N9320B trace CSV."""

import re
from dataclasses import replace

from limitline.messages import say
from limitline.model.traces import FileContents
from limitline.readers.cells import cell_at, split
from limitline.readers.contents import contents
from limitline.readers.dates import date_in
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source
from limitline.readers.tables import instrument_table
from limitline.readers.vocabulary import detector_name

_NAMES_AND_UNITS = re.compile(r'^([" ]*[,;\t][" ]*Trace.*)\n(.*)\n', re.IGNORECASE | re.MULTILINE)
# The N9320B numbers its rows, and writes the unit in every cell.
_N9320_HEADER = re.compile(
    r'^(?:"?No\.?[" ]*[,;\t])?[" ]*(?:Freq|Time)[^:\n]*Amp', re.I | re.MULTILINE
)


def recognises(source: Source) -> bool:
    return bool(separator_after(source, "Num Points: *"))


def read(source: Source) -> FileContents:
    separator = separator_after(source, "Num Points: *")
    header = _NAMES_AND_UNITS.search(source.head) or _N9320_HEADER.search(source.head)
    if not header:
        raise source.refusal(say("export_has_no_trace"))
    settings = Settings(source, separator).read(0, header.start())
    source.measured_on = date_in(source.line_at(0), first="month")
    if header.re is _N9320_HEADER:
        traces = instrument_table(source, header.start(), len(source.text))
    else:
        rows, _ = instrument_rows(source, header.end(), separator, end=len(source.text))
        units, names = split(header[2], separator), split(header[1], separator)[1:]
        sweep = Sweep(cell_at(units, 0), cell_at(units, 1), names)
        sweep = replace(sweep, zero_span_hz=zero_span_hz(settings))
        traces = sweep_traces(source, rows, sweep, header.end())
    described = []
    for trace in traces:
        check_count(source, len(trace.x), settings.value("Num Points"), len(source.text))
        if (at_hz := zero_span_hz(settings)) is not None:
            trace = replace(trace, axis="time", frequency_hz=at_hz)
        described.append(
            replace(
                trace,
                rbw_hz=settings.value("Resolution Bandwidth"),
                detector=trace.detector or detector_name(settings.text("Detector")),
            )
        )
    return contents(source, "agilent-esa", described)
