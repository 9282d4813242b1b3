"""Lists of signals: a receiver's final results, and an analyser's spurious or mask evaluation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.traces import Floats, Trace
from limitline.readers.cells import split
from limitline.readers.instruments.sweep import Sweep, sweep_traces
from limitline.readers.labels import parted
from limitline.readers.length import check_count
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.rows.exported import instrument_decimal, next_text
from limitline.readers.settings import Settings, with_bandwidths
from limitline.readers.source import Source

_LAST_TRACE = 6
_LISN_PHASES = ("N", "L", "L1", "L2", "L3")
# Range number, start and stop come before the bandwidth, frequency and level of each peak.
_PEAK_COLUMNS = (4, 5, 3)


def final_results(
    source: Source,
    start: int,
    separator: str,
    sweep: Sweep,
    traces: dict[int, Settings],
    count: float | None,
) -> Iterator[Trace]:
    """Each row is frequency and level, after its trace's number if any, and before its line."""
    cells = _first_cells(source, start, separator)
    numbered = len(cells) > 2 and cells[0] in map(str, range(1, _LAST_TRACE + 1))
    phases: dict[str, int] = {}
    columns = [Column(numbered + 0), Column(numbered + 1), Column(0)]
    columns += [Column(i, words=phases) for i, c in enumerate(cells) if c.upper() in _LISN_PHASES][
        :1
    ]
    rows = _rows(source, start, separator, columns, count)
    if np.isnan(rows[:, 2]).any():
        raise source.refusal(say("final_without_trace_number"), start)
    for number in np.unique(rows[:, 2]) if numbered else [None]:
        own, described = rows, sweep
        if number is not None:
            header = traces.get(int(number))
            detector = header.text("Final Detector", "Detector") if header else ""
            own = rows[rows[:, 2] == number]
            described = replace(sweep, names=[f"Trace {number:g}"], detectors=[detector], modes=[])
        source.reserve(0, 1)
        labels = [("line", list(phases), own[:, 3])] if phases else []
        for trace in sweep_traces(source, own[:, :2], described, start):
            final = replace(trace, name=f"{trace.name} final", listed=True)
            yield from (part for part, _ in parted(source, final, labels, start))


def is_peak_list(source: Source, start: int, separator: str) -> bool:
    return len(_first_cells(source, start, separator)) > max(_PEAK_COLUMNS)


def peak_list(
    source: Source, start: int, separator: str, sweep: Sweep, count: float | None
) -> Iterator[Trace]:
    """The highest peaks of each range, with the bandwidth that each was found in."""
    rows = _rows(source, start, separator, [Column(index) for index in _PEAK_COLUMNS], count)
    for trace in sweep_traces(source, rows[:, :2], sweep, start):
        peaks = replace(trace, name=f"{trace.name} peaks", listed=True)
        yield with_bandwidths(source, peaks, rows[:, 2])


def _first_cells(source: Source, start: int, separator: str) -> list[str]:
    return split(next(source.lines(start, next_text(source, start)), (0, ""))[1], separator)


def _rows(
    source: Source, start: int, separator: str, columns: list[Column], count: float | None
) -> Floats:
    end = next_text(source, start)
    decimal = instrument_decimal(source.text, start, end, separator)
    width = max(len(_first_cells(source, start, separator)), 2)
    rows = read_rows(source, Block(start, end, separator, columns, width, decimal))
    check_count(source, len(rows), count, end)
    return rows
