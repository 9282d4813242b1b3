"""Rohde & Schwarz ASCII export (DAT or CSV) of EMI receivers and spectrum analysers."""

import re
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.instruments.rs_ascii.lists import final_results, is_peak_list, peak_list
from limitline.readers.instruments.rs_ascii.sections import (
    SCAN,
    TRACE,
    sections,
    with_scan_settings,
)
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows, next_text
from limitline.readers.settings import Settings
from limitline.readers.source import Source

_IN_USE = re.compile(r"^Trace Mode\W+(?!blank)\w", re.IGNORECASE | re.MULTILINE)
_CUT_HEADING = re.compile(
    r"^Trace[ ;]*[0-9]*[:;]*\n(?:T[a-z ]*;?\n)?\Z", re.IGNORECASE | re.MULTILINE
)
_VALUES = re.compile(r'\n"?(?:Values|VALUES|values)"?[;,\t]')


def recognises(source: Source) -> bool:
    if not separator_after(source, "x-(?:Axis|Unit)"):
        return False
    opening = re.match(r'\s*"?Type"?[;,\t]', source.head, re.IGNORECASE)
    return bool(opening or separator_after(source, "Values"))


def read(source: Source) -> FileContents:
    separator = separator_after(source, "x-(?:Axis|Unit)")
    shared = Settings(source, separator)
    traces: list[Trace] = []
    scans: list[Settings] = []
    start = 0
    while values := _VALUES.search(source.text, start):
        first = source.next_line(values.end())
        shared.read(start, first)
        scans = list(sections(source, SCAN, separator, start, first).values()) or scans
        source.reserve(0, 1)
        found, start = _block(source, shared, separator, start, first)
        traces += (t if t.ranges else with_scan_settings(source, t, scans) for t in found)
    unread = _IN_USE.search(source.text, start) or _CUT_HEADING.search(source.text, start)
    if not traces or unread:
        raise source.refusal(say("export_has_no_values"), len(source.text))
    # Older receivers name one detector for the whole file, which need not be the first trace's.
    if len(traces) > 1 and not any(trace.detector or trace.listed for trace in traces[1:]):
        traces[0] = replace(traces[0], detector=None)
    return contents(source, "rs-ascii", traces)


def _block(
    source: Source, shared: Settings, separator: str, start: int, first: int
) -> tuple[list[Trace], int]:
    """The traces whose header lies between two positions, and where their rows end."""
    own = Settings(source, separator).read(start, first)
    declared = own.value("Values")
    if declared == 0:
        return [], first
    if re.match(r"Frames?\b", source.text[first : first + 8]):
        raise source.refusal(say("file_is_spectrogram"), first)
    if source.text.startswith("Data Start", first):
        first = source.next_line(first)
    headings = list(TRACE.finditer(source.text, start, first))
    # An analyser's sweep ranges each name a detector, which is not that of the whole trace.
    ranged = headings and SCAN.search(source.text, start, headings[-1].start())
    detector = own.text("Scan Detector", "Detector")
    if ranged and shared.text("Mode").lower() != "receiver":
        detector = Settings(source, separator).read(headings[-1].start(), first).text("Detector")
    sweep = Sweep(
        shared.text("x-Unit"),
        shared.text("y-Unit"),
        [f"Trace {headings[-1][1]}"] if headings else [],
        [detector],
        [own.text("Trace Mode")],
        shared.value("RBW"),
        shared.value("Input Impedance", "Impedance"),
        zero_span_hz(shared) if shared.text("Mode").lower() != "receiver" else None,
    )
    if any(heading[2] for heading in headings) or (
        own.text("Final Detector") and not own.text("Scan Detector")
    ):
        sweep = replace(sweep, detectors=[own.text("Final Detector", "Detector")])
        headers = sections(source, TRACE, separator, start, first)
        finals = final_results(source, first, separator, sweep, headers, declared)
        return list(finals), next_text(source, first)
    if is_peak_list(source, first, separator) and own.text("PeaksPerRange"):
        return list(peak_list(source, first, separator, sweep, declared)), next_text(source, first)
    # Auto Peak adds the minimum of each point as a third column; the maximum is the reading.
    rows, end = instrument_rows(source, first, separator, most=2)
    check_count(source, len(rows), declared, end)
    traces = sweep_traces(source, rows, sweep, first)
    return [_as_pattern(source, trace, shared) for trace in traces], end


def _as_pattern(source: Source, trace: Trace, settings: Settings) -> Trace:
    """Converters wrap antenna patterns in this format, whose only other x unit is seconds."""
    swept = settings.text("SWT") or trace.frequency_hz
    if trace.axis != "time" or trace.unit not in ("dBi", "dBd") or swept:
        return trace
    if np.abs(trace.x).max() > 360 or np.ptp(trace.x) < 180:
        return trace
    source.note(say("pattern_read_by_degree"))
    return replace(trace, axis="angle")
