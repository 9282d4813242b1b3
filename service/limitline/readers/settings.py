"""The name and value lines that instruments write above their rows."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from limitline.messages import say
from limitline.model.names import fold
from limitline.model.traces import Floats, ScanRange, Trace
from limitline.readers.cells import cell_at, number, split
from limitline.readers.source import Source
from limitline.readers.vocabulary import known_unit

_MAX_LINES = 5_000


class Settings:
    """Looked up without regard to case, spaces or a closing colon. The last line wins."""

    def __init__(self, source: Source, separator: str) -> None:
        self._source = source
        self._separator = separator
        self._cells: dict[str, list[str]] = {}

    def read(self, start: int, end: int) -> "Settings":
        """Take in the lines between two positions, over any read before."""
        for count, (position, line) in enumerate(self._source.lines(start, end)):
            if count > _MAX_LINES:
                raise self._source.refusal(say("header_too_long"), position)
            name, *cells = split(line, self._separator) or [""]
            self._cells[fold(name.rstrip(":"))] = cells
        return self

    def cells(self, *names: str) -> list[str]:
        """What follows the first of `names` that is set."""
        return next(filter(None, (self._cells.get(fold(name)) for name in names)), [])

    def repeated(self, name: str, *others: str) -> list[str]:
        """The value of `name`, and of each further `name` or `others` on the same line."""
        cells = self.cells(name)
        labels = {fold(label) for label in (name, *others)}
        return cells[:1] + [value for label, value in pairwise(cells) if fold(label) in labels]

    def text(self, *names: str) -> str:
        return cell_at(self.cells(*names), 0)

    def value(self, *names: str) -> float | None:
        """A number in its base unit; the unit may share its cell or stand in the next."""
        cells = [cell for cell in self.cells(*names) if cell]
        return setting_value(cell_at(cells, 0), cell_at(cells, 1))


def with_bandwidths(source: Source, trace: Trace, rbw_hz: Floats) -> Trace:
    """`trace` with a bandwidth for each point; zero or NaN where a row states none."""
    order = np.argsort(trace.x, kind="stable")
    x, rbw_hz = trace.x[order], np.nan_to_num(rbw_hz[order])
    changes = np.flatnonzero(np.diff(rbw_hz, prepend=-1))
    source.reserve(0, max(len(changes) - 1, 0))
    ranges = tuple(
        ScanRange(float(x[i]), float(rbw_hz[i]) if rbw_hz[i] > 0 else None) for i in changes
    )
    if len(ranges) == 1:
        return replace(trace, rbw_hz=ranges[0].rbw_hz)
    return replace(trace, rbw_hz=None, ranges=ranges)


def setting_value(cell: str, unit_cell: str = "") -> float | None:
    parsed = number(cell.replace(",", "."), ".")
    if not parsed:
        return None
    value, unit = parsed
    unit = unit or known_unit(unit_cell)
    return float(f"{value * unit.scale:.15g}") if unit and not unit.decibels else value
