"""The scan table of a Keysight EMI receiver: a row of settings for each frequency range."""

import re
from dataclasses import dataclass, replace

from limitline.model.names import fold
from limitline.model.traces import ScanRange, Trace
from limitline.readers.cells import split
from limitline.readers.length import check_count, check_reaches
from limitline.readers.settings import setting_value
from limitline.readers.source import Source

_HEADINGS = re.compile(r"^.{0,40}Start Freq.{0,20}[,;\t][ \"]*Stop Freq.*", re.I | re.MULTILINE)


@dataclass(frozen=True)
class Range:
    start_hz: float
    stop_hz: float
    rbw_hz: float | None
    points: float | None


def scan_table(source: Source, separator: str, end: int) -> list[Range]:
    """The ranges above `end`, ascending; none if the file is a plain sweep."""
    headings = _HEADINGS.search(source.text, 0, end)
    if not headings:
        return []
    names = [fold(cell).replace("frequency", "freq") for cell in split(headings[0], separator)]
    ranges = []
    for position, line in source.lines(headings.end(), end):
        row = dict(zip(names, map(setting_value, split(line, separator)), strict=False))
        start, stop = row.get("startfreq"), row.get("stopfreq")
        if start is not None and stop is not None and start < stop:
            source.understood.append((position, source.next_line(position)))
            points = row.get("scanpoints") or row.get("points")
            ranges.append(Range(start, stop, row.get("rbw") or row.get("resbw"), points))
    source.reserve(0, len(ranges))
    return sorted(ranges, key=lambda scan: scan.start_hz)


def check_scan(source: Source, traces: list[Trace], ranges: list[Range], end: int) -> None:
    """Refuse a scan with fewer points than its ranges have, or one that stops short of them."""
    if not ranges or not traces:
        return
    found, declared = len(traces[0].x), sum(scan.points or 0 for scan in ranges)
    # Ranges that meet may share the point at their edge.
    if found < declared - (len(ranges) - 1):
        check_count(source, found, declared, end)
    if found < declared or not declared:
        check_reaches(source, traces, max(scan.stop_hz for scan in ranges), end)


def with_scan_bandwidths(trace: Trace, ranges: list[Range]) -> Trace:
    bandwidths = {scan.rbw_hz for scan in ranges}
    if len(bandwidths) < 2:
        return replace(trace, rbw_hz=next(iter(bandwidths), None) or trace.rbw_hz)
    scans = tuple(ScanRange(scan.start_hz, scan.rbw_hz) for scan in ranges)
    return replace(trace, rbw_hz=None, ranges=scans)
