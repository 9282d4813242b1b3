"""Rohde & Schwarz ASCII export (DAT or CSV) of EMI receivers and spectrum analysers."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitline.model.traces import FileContents, Floats, Trace
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces, zero_span_hz
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings
from limitline.readers.source import Source

_TRACE = re.compile(r'^"?Trace[ ;,\t]+([0-9]{1,3})\b *(final)?', re.IGNORECASE | re.MULTILINE)
_SCAN = re.compile(r'^"?(?:Scan|Range) [0-9]+\b', re.IGNORECASE | re.MULTILINE)
_IN_USE = re.compile(r"^Trace Mode\W+(?!blank)\w", re.IGNORECASE | re.MULTILINE)
_MAX_SCANS = 100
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
        scans += _sections(source, _SCAN, separator, start, first).values()
        source.reserve(0, 1)
        del scans[_MAX_SCANS:]
        found, start = _block(source, shared, separator, start, first)
        traces += (_with_scan_bandwidth(source, trace, scans) for trace in found)
    if not traces or _IN_USE.search(source.text, start):
        raise source.refusal(
            "The export has no values for a trace: it is cut short, or no trace was active. "
            "Export it again.",
            len(source.text),
        )
    # Older receivers name one detector for the whole file, which need not be the first trace's.
    if len(traces) > 1 and not any(trace.detector for trace in traces[1:]):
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
        raise source.refusal("The file is a spectrogram. Export one trace instead.", first)
    if source.text.startswith("Data Start", first):
        first = source.next_line(first)
    headings = list(_TRACE.finditer(source.text, start, first))
    final = any(heading[2] for heading in headings) or bool(own.text("Final Detector"))
    # Auto Peak adds the minimum of each point as a third column; the maximum is the reading.
    rows, end = instrument_rows(source, first, separator, most=3 if final else 2)
    check_count(source, len(rows), declared, end)
    sweep = Sweep(
        shared.text("x-Unit"),
        shared.text("y-Unit"),
        [f"Trace {headings[-1][1]}"] if headings else [],
        [own.text("Final Detector", "Detector")],
        [own.text("Trace Mode")],
        shared.value("RBW"),
        shared.value("Input Impedance", "Impedance"),
        zero_span_hz(shared) if shared.text("Mode").lower() != "receiver" else None,
    )
    if final:
        sections = _sections(source, _TRACE, separator, start, first)
        return list(_final_results(source, rows, sweep, sections, first)), end
    traces = sweep_traces(source, rows, sweep, first)
    return [_as_pattern(source, trace, shared) for trace in traces], end


def _sections(
    source: Source, heading: re.Pattern[str], separator: str, start: int, end: int
) -> dict[str, Settings]:
    """The settings under each heading, such as `Scan 2:`, by its number."""
    marks = list(heading.finditer(source.text, start, end))[:_MAX_SCANS]
    ends = [mark.start() for mark in marks[1:]] + [end]
    return {
        re.sub(r"\D", "", mark[0]): Settings(source, separator).read(mark.start(), until)
        for mark, until in zip(marks, ends, strict=False)
    }


def _final_results(
    source: Source, rows: Floats, sweep: Sweep, sections: dict[str, Settings], position: int
) -> Iterator[Trace]:
    """A peak list: each row is frequency and level, after its trace's number if they are mixed."""
    numbered = rows.shape[1] == 3 and np.isin(rows[:, 0], [int(key) for key in sections]).all()
    parts = [(rows[:, :2], sweep)]
    if numbered:
        parts = [
            (
                rows[rows[:, 0] == int(key), 1:],
                replace(
                    sweep,
                    names=[f"Trace {key}"],
                    detectors=[own.text("Final Detector", "Detector")],
                    modes=[],
                ),
            )
            for key, own in sections.items()
        ]
    for part, described in parts:
        for trace in sweep_traces(source, part, described, position):
            yield replace(trace, name=f"{trace.name} final", listed=True)


def _with_scan_bandwidth(source: Source, trace: Trace, scans: list[Settings]) -> Trace:
    """A receiver's trace may run through several scan ranges, each with its own bandwidth."""
    if len(scans) < 2 or not len(trace.x):
        return trace
    low, high = trace.x.min(), trace.x.max()
    bandwidths = {
        scan.value("RBW")
        for scan in scans
        if (scan.value("Start") or 0) < high and (scan.value("Stop") or np.inf) > low
    }
    if len(bandwidths) > 1:
        source.note("The scan ranges have different bandwidths, so no one bandwidth is stated.")
    return replace(trace, rbw_hz=bandwidths.pop() if len(bandwidths) == 1 else None)


def _as_pattern(source: Source, trace: Trace, settings: Settings) -> Trace:
    """Converters wrap antenna patterns in this format, whose only other x unit is seconds."""
    swept = settings.text("SWT") or trace.frequency_hz
    if trace.axis != "time" or trace.unit not in ("dBi", "dBd") or swept:
        return trace
    if np.abs(trace.x).max() > 360 or np.ptp(trace.x) < 180:
        return trace
    source.note("The header says seconds, but antenna gain with no sweep time was read by degree.")
    return replace(trace, axis="angle")
