"""Keysight X-series trace CSV: a swept analyser's traces, or an EMI receiver's frequency scan."""

import re
from dataclasses import replace

from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.instruments.keysight_header import DATA, read_header
from limitline.readers.instruments.keysight_scan import check_scan, scan_table, with_scan_bandwidths
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source

# A frequency scan names each trace and its detector below `DATA`.
_TRACE_SETTINGS = re.compile(
    r'\n(?:"?(?:Trace|Detector)[ A-Za-z]{0,20}"?[,;\t].*\n[,;\t \n]*)+', re.IGNORECASE
)


def recognises(source: Source) -> bool:
    return bool(separator_after(source, "Y Axis Units?") and DATA.search(source.head))


def read(source: Source) -> FileContents:
    separator = separator_after(source, "Y Axis Units?")
    first = source.next_line(next(DATA.finditer(source.head)).start())
    settings = read_header(source, separator, first)
    scan = scan_table(source, separator, first)
    traces: list[Trace] = []
    for heading, start, end in _blocks(source, first):
        own = Settings(source, separator).read(heading, start)
        rows, _ = instrument_rows(source, start, separator, end=end)
        check_count(source, len(rows), settings.value("Number of Points"), end)
        numbered = [f"Trace {cell}" if cell.isdigit() else cell for cell in own.cells("Trace")]
        detectors = own.cells("Detector") or settings.cells("Detector")
        sweep = Sweep(
            settings.text("X Axis Units", "X Axis Unit"),
            settings.text("Y Axis Units", "Y Axis Unit"),
            numbered or own.cells("Trace Name") or settings.cells("Trace Name"),
            [_detector(word, settings) for word in detectors],
            own.cells("Trace Type") or settings.cells("Trace Type"),
            settings.value("RBW"),
            settings.value("Input Z Correction", "Impedance"),
        )
        if not scan:
            sweep = replace(sweep, zero_span_hz=zero_span_hz(settings))
        found = sweep_traces(source, rows, sweep, start)
        check_scan(source, found, scan, end)
        traces += (with_scan_bandwidths(trace, scan) for trace in found)
    return contents(source, "keysight-x", traces)


def _blocks(source: Source, first: int) -> list[tuple[int, int, int]]:
    """For each block of rows, where its own settings start, and where its rows start and end."""
    headings = []
    for found in _TRACE_SETTINGS.finditer(source.text, first - 1):
        source.reserve(0, 1)
        headings.append((found.start() + 1, source.text.rfind("\n", 0, found.end()) + 1))
    if not headings or source.text[first : headings[0][0]].strip(",;\t \n"):
        headings.insert(0, (first, first))
    ends = [heading for heading, _ in headings[1:]] + [len(source.text)]
    return [(*heading, end) for heading, end in zip(headings, ends, strict=True)]


def _detector(word: str, settings: Settings) -> str:
    """What the Average detector averages is a setting; the mean of logarithms reads low."""
    averaged = settings.text("Average Type").lower()
    if word.lower() != "average" or not averaged or "volt" in averaged:
        return word
    return "log average" if "log" in averaged else "rms"
