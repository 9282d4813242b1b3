"""The numbered sections of a header: scan ranges and traces."""

import re
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.traces import ScanRange, Trace
from limitline.readers.settings import Settings
from limitline.readers.source import Source
from limitline.readers.vocabulary import detector_name

TRACE = re.compile(r'^"?Trace[ ;,\t]+([0-9]{1,3})\b *(final)?', re.IGNORECASE | re.MULTILINE)
SCAN = re.compile(r'^"?(?:Scan|Range) [0-9]+\b', re.IGNORECASE | re.MULTILINE)
MAX_SECTIONS = 100


def sections(
    source: Source, heading: re.Pattern[str], separator: str, start: int, end: int
) -> dict[int, Settings]:
    """The settings under each heading, such as `Scan 2:`, by its number."""
    found = {}
    for mark in list(heading.finditer(source.text, start, end))[:MAX_SECTIONS]:
        others = (other.search(source.text, mark.end(), end) for other in (SCAN, TRACE))
        until = min((other.start() for other in others if other), default=end)
        number = int(re.sub(r"\D", "", mark[0])[:9])
        found[number] = Settings(source, separator).read(mark.start(), until)
    return found


def with_scan_settings(source: Source, trace: Trace, scans: list[Settings]) -> Trace:
    """A trace may run through several scan ranges, each with its own bandwidth and detector."""
    if not scans or trace.axis != "frequency" or not len(trace.x):
        return trace
    low, high = trace.x.min(), trace.x.max()
    spans = [(scan.value("Start") or 0, scan.value("Stop") or np.inf, scan) for scan in scans]
    crossed = [span for span in spans if span[0] < high and span[1] > low]
    ranges = [
        ScanRange(start, scan.value("RBW"), detector_name(scan.text("Detector")))
        for start, _, scan in sorted(crossed or spans, key=lambda span: span[0])
    ]
    bandwidths, detectors = {r.rbw_hz for r in ranges}, {r.detector for r in ranges}
    if len(bandwidths) == len(detectors) == 1:
        return replace(trace, rbw_hz=bandwidths.pop(), detector=trace.detector or detectors.pop())
    source.note(say("scan_ranges_differ"))
    return replace(
        trace,
        rbw_hz=bandwidths.pop() if len(bandwidths) == 1 else None,
        detector=trace.detector or (detectors.pop() if len(detectors) == 1 else None),
        ranges=tuple(ranges),
    )
