"""Keysight X-series trace CSV, with one trace or all of them."""

import re

from limitline.model.traces import FileContents
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source

_DATA = re.compile(r'^"?DATA"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)


def recognises(source: Source) -> bool:
    return bool(separator_after(source, "Y Axis Units?") and _DATA.search(source.head))


def read(source: Source) -> FileContents:
    separator = separator_after(source, "Y Axis Units?")
    data = _DATA.search(source.head)
    first = source.next_line(data.start() if data else 0)
    settings = Settings(source, separator).read(0, first)
    rows, end = instrument_rows(source, first, separator, end=len(source.text))
    check_count(source, len(rows), settings.value("Number of Points"), end)
    sweep = Sweep(
        settings.text("X Axis Units", "X Axis Unit"),
        settings.text("Y Axis Units", "Y Axis Unit"),
        settings.cells("Trace Name"),
        [_detector(word, settings) for word in settings.cells("Detector")],
        settings.cells("Trace Type"),
        settings.value("RBW"),
        settings.value("Input Z Correction", "Impedance"),
        zero_span_hz(settings),
    )
    return contents(source, "keysight-x", sweep_traces(source, rows, sweep, first))


def _detector(word: str, settings: Settings) -> str:
    """What the Average detector averages is a setting; the mean of logarithms reads low."""
    averaged = settings.text("Average Type").lower()
    if word.lower() != "average" or not averaged or "volt" in averaged:
        return word
    return "log average" if "log" in averaged else "rms"
