"""Agilent ESA, PSA and E7400 trace CSV."""

import re

from limitline.messages import say
from limitline.model.traces import FileContents
from limitline.readers.cells import cell_at, split
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source

_NAMES_AND_UNITS = re.compile(r'^([" ]*[,;\t][" ]*Trace.*)\n(.*)\n', re.IGNORECASE | re.MULTILINE)


def recognises(source: Source) -> bool:
    return bool(separator_after(source, "Num Points: *"))


def read(source: Source) -> FileContents:
    separator = separator_after(source, "Num Points: *")
    header = _NAMES_AND_UNITS.search(source.head)
    if not header:
        raise source.refusal(say("export_has_no_trace"))
    settings = Settings(source, separator).read(0, header.start())
    rows, end = instrument_rows(source, header.end(), separator, end=len(source.text))
    check_count(source, len(rows), settings.value("Num Points"), end)
    units = split(header[2], separator)
    sweep = Sweep(
        cell_at(units, 0),
        cell_at(units, 1),
        split(header[1], separator)[1:],
        rbw_hz=settings.value("Resolution Bandwidth"),
        zero_span_hz=zero_span_hz(settings),
    )
    return contents(source, "agilent-esa", sweep_traces(source, rows, sweep, header.end()))
