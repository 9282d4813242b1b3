"""Checks that an export holds all that it should."""

import re
from collections.abc import Sequence

import numpy as np

from limitline.messages import say
from limitline.model.traces import Trace
from limitline.readers.source import Source

_ROW = re.compile(r'[ \t"]*[-+]?[0-9.]')
_FEWEST_ROWS = 3
_MOST_ROWS = 40


def check_count(source: Source, found: int, declared: float | None, position: int) -> None:
    """Refuse a trace that has fewer or more rows than its header declares."""
    if declared is not None and found != declared:
        if found < declared:
            detail = say("file_has_too_few_points", declared=declared, found=found)
        else:
            detail = say("file_has_too_many_points", declared=declared, found=found)
        raise source.refusal(detail, position)


def check_reaches(source: Source, traces: Sequence[Trace], stop_hz: float | None, end: int) -> None:
    """Refuse rows that end short of the stop frequency, where a format declares no count."""
    ends = [np.sort(trace.x)[-2:] for trace in traces if trace.axis == "frequency"]
    if stop_hz and ends and all(x[-1] + 0.6 * max(x[-1] - x[0], 1) < stop_hz for x in ends):
        raise source.refusal(say("file_ends_below_stop"), end)


def check_last_row(source: Source) -> None:
    """Refuse a last row that has no line end and stops short of the pattern of those above."""
    if source.has_last_line_end:
        return
    *above, last = [line.strip() for line in source.text[-16_384:-1].split("\n")]
    rows = [line for line in above[1:][-_MOST_ROWS:] if _ROW.match(line)]
    if not _ROW.match(last) and last not in ("+", "-"):
        return
    if len(rows) >= _FEWEST_ROWS and _ROW.match(above[-1]) and _stops_short(last, rows):
        raise source.refusal(say("file_ends_inside_row"), len(source.text))


def _stops_short(last: str, rows: list[str]) -> bool:
    if _marks(last) < min(map(_marks, rows)):
        return True
    tails, tail = {_tail(row) for row in rows}, _tail(last)
    if len(rows) < _FEWEST_ROWS * 3:
        return False
    # Fixed decimals show any loss; free ones show only the loss of the whole fraction.
    return tail < min(tails) if len(tails) == 1 else tail <= 1 < min(tails)


def _marks(row: str) -> int:
    """How many separators a row has. A comma counts only where no other mark parts the cells."""
    if ";" in row or "\t" in row or ("," in row and " " in row and "." not in row):
        return row.count(";") or len(row.split()) - 1
    return row.count(",") or len(row.split()) - 1


def _tail(row: str) -> int:
    """The characters from the last decimal mark to the end of the row's last number."""
    tail = re.search(r"[.,][0-9]*(?:[eE][-+]?[0-9]*)?$", row[-60:])
    return len(tail[0]) if tail and (tail[0][0] == "." or "." not in row) else 0
