"""Rohde & Schwarz FSH, FPH and FPC: settings, then a table with its units in the header."""

import re
from dataclasses import replace

from limitline.messages import say
from limitline.model.traces import FileContents
from limitline.readers.contents import contents
from limitline.readers.dates import date_in
from limitline.readers.instruments.sweep import detector_in_mode, separator_after, zero_span_hz
from limitline.readers.length import check_reaches
from limitline.readers.settings import Settings
from limitline.readers.source import Source
from limitline.readers.tables import instrument_table

_TABLE = re.compile(r'^"?(?:Freq\w*\.?|Time) ?\[\w+\]', re.IGNORECASE | re.MULTILINE)


def recognises(source: Source) -> bool:
    return bool(separator_after(source, "(?:Instrument Mode|Trace Detector)")) and bool(
        separator_after(source, "Instrument") or separator_after(source, "Name")
    )


def read(source: Source) -> FileContents:
    table = _TABLE.search(source.text)
    if not table:
        raise source.refusal(say("export_cut_before_trace"), len(source.text))
    separator = separator_after(source, "(?:Instrument Mode|Trace Detector)")
    settings = Settings(source, separator).read(0, table.start())
    source.measured_on = date_in(settings.text("Date"), first="day")
    traces = instrument_table(source, table.start(), len(source.text))
    # Auto Peak saves the minimum of each point beside its maximum, which is the reading.
    traces = [trace for trace in traces if not trace.name.lower().startswith("min")] or traces
    centre, span = settings.value("Center Frequency"), settings.value("Span")
    if centre and span and not settings.value("Frequency Offset"):
        check_reaches(source, traces, centre + span / 2, len(source.text))
    # Several traces stand side by side, each with its own copy of the settings.
    detectors = settings.repeated("Trace Detector")
    modes = settings.repeated("Trace Mode") + [""] * len(traces)
    if len(detectors) != len(traces):
        detectors = [""] * len(traces)
    described = [
        replace(
            trace,
            detector=detector_in_mode(detector, mode),
            rbw_hz=settings.value("RBW") if len(set(settings.repeated("RBW"))) == 1 else None,
            impedance_ohm=settings.value("RF Input"),
            frequency_hz=zero_span_hz(settings),
        )
        for trace, detector, mode in zip(traces, detectors, modes, strict=False)
    ]
    return contents(source, "rs-handheld", described)
