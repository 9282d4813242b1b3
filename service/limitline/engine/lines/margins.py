"""The margin of each reading to a limit line."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from limitline.engine.lines.line import Cell, Line, Side
from limitline.engine.numbers import NOISE, position, tidy
from limitline.engine.series import Series
from limitline.messages import say, together
from limitline.model.refusal import Refusal
from limitline.model.traces import Flags, Floats
from limitline.model.units import Unit
from limitline.model.verdict import Point

_HAIR = 1e-300
"""By how much a reading equal to a "less than" limit is over it."""


@dataclass(eq=False)
class Judged:
    """A series beside its limit, point for point."""

    series: Series
    line: Line
    values: Floats
    """As judged: raised to the reference bandwidth where a band has one."""
    margin: Floats
    """Infinite where there is no limit or no reading."""
    cell: NDArray[np.int16]
    """Which of the line's cells sets the limit, or -1."""
    parts: dict[int, slice]
    """The points that each cell lies over, for the cells that have any."""
    detector_rank: int = 0
    """By how many ranks the detector reads higher than the limit's own."""
    rank: NDArray[np.int8] = field(init=False)
    """Positive where a reading may be too high. One of a lower rank can take its place."""
    reads_low: Flags = field(init=False)
    """Where a reading may be too low, so that it can fail the limit but not meet it."""
    awaiting: Flags | None = None
    """The points that need a final reading."""
    straddling: list[int] = field(default_factory=list)
    """Points just past a step in the limit that are held to its lower side."""
    guard: float = 0.0
    final_margin: Any = None
    """The margins, but infinite where a final has taken a reading's place."""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.final_margin = self.margin
        self._fields: dict[int, dict[str, Any]] = {}
        self.rank = np.zeros(self.margin.size, dtype=np.int8)
        self.reads_low = np.zeros(self.margin.size, dtype=bool)

    @property
    def threshold(self) -> float:
        """The margin below which a reading is over the limit as the decision rule moves it."""
        return self.guard * (1 - NOISE)

    def leaves_out(self, cell: Cell) -> bool:
        """The series is a search whose bandwidth is too wide to show an emission in this band."""
        return self.detector_rank > 0 and _too_wide(self.series, cell)

    def limit_at(self, index: int) -> tuple[float, bool]:
        """The nearer side of the limit at a point, and whether it is a maximum."""
        cell = self.line.cells[self.cell.item(index)]
        if cell.lower is None:
            return (0.0, False) if cell.upper is None else (self._level(cell.upper, index), True)
        lower = self._level(cell.lower, index)
        if cell.upper is None:
            return lower, False
        upper, value = self._level(cell.upper, index), self.values.item(index)
        return (upper, True) if upper - value <= value - lower else (lower, False)

    def _level(self, side: Side, index: int) -> float:
        return side(self.series.x[index : index + 1]).item() if callable(side) else side

    def point(self, index: int) -> Point:
        return Point(**self.fields(index))

    def fields(self, index: int) -> dict[str, Any]:
        """The fields of a `Point`, which a band's result and a rule's have too."""
        if index not in self._fields:  # A rule's worst point is also a band's, and an emission.
            self._fields[index] = self._fields_of(index)
        return self._fields[index].copy()

    def _fields_of(self, index: int) -> dict[str, Any]:
        series, line = self.series, self.line
        detector = {"detector": series.detector} if series.detector else {}
        fields: dict[str, Any] = {
            "measured": tidy(self.values.item(index)),
            "conditions": (series.posted_as or series.conditions) | detector,
            "sample": series.sample,
            "reading_detector": series.detector,
        }
        if series.located:
            fields["angle_deg" if line.axis == "angle" else "frequency_hz"] = series.x.item(index)
        if line.held:
            cell = line.cells[self.cell.item(index)]
            limit, is_upper = self.limit_at(index)
            fields["margin"] = tidy(self.margin.item(index), 10)
            fields["limit"], fields["bound"] = tidy(limit), "max" if is_upper else "min"
            fields["strict"] = cell.band.strict
            if (other := cell.lower if is_upper else cell.upper) is not None:
                fields["other_limit"] = tidy(self._level(other, index))
        return fields


def compare(series: Series, line: Line, unit: Unit | None, searching: bool = False) -> Judged:
    """Judges each point against the strictest cell over it. `searching` marks a search trace."""
    x, values = series.x, series.values
    if not series.located and line.cells and not line.uniform:
        raise Refusal(
            say("limit_depends_on_frequency", quantity=series.quantity),
            pointer=f"{series.pointer}/frequency",
        )
    margin, governing = np.full(x.size, np.inf), np.full(x.size, -1, dtype=np.int16)
    judged_values, parts = values, {}
    spans = line.spans(x) if series.located else [slice(0, x.size)] * len(line.cells)
    for number, (cell, part) in enumerate(zip(line.cells, spans, strict=True)):
        if series.band not in (None, cell.index) or (searching and _too_wide(series, cell)):
            continue
        if series.impossible:
            _refuse_impossible(series, cell, line.axis)
        if part.start == part.stop:
            continue
        parts[number] = part
        levels = _in_reference_bandwidth(values[part], series, cell, unit)
        own = _margin(cell, x[part], levels, unit)
        if cell.band.only_at and series.located:
            own[~np.isin(x[part], [f for options in cell.at for f in options])] = np.inf
        so_far = margin[part]
        stricter = own < so_far
        np.copyto(so_far, own, where=stricter)
        governing[part][stricter] = number
        if cell.band.reference_bandwidth_hz:
            judged_values = values.copy() if judged_values is values else judged_values
            np.copyto(judged_values[part], levels, where=stricter)
    return Judged(series, line, judged_values, margin, governing, parts)


def _margin(cell: Cell, x: Floats, levels: Floats, unit: Unit | None) -> Floats:
    if cell.upper is None or cell.lower is None:
        return _room(cell, cell.upper is not None, x, levels, unit)
    return np.minimum(_room(cell, True, x, levels, unit), _room(cell, False, x, levels, unit))


def _room(cell: Cell, is_upper: bool, x: Floats, levels: Floats, unit: Unit | None) -> Floats:
    side = cell.upper if is_upper else cell.lower
    assert side is not None
    limit = side(x) if callable(side) else side
    room = limit - levels if is_upper else levels - limit
    size = abs(limit) if isinstance(limit, float) else np.maximum.reduce(np.abs(limit))
    noise = NOISE * (max(size, 1) if unit is None or unit.decibels or not size else size)
    room[np.abs(room) <= noise] = -_HAIR if cell.band.strict else 0
    return room


def bandwidth_range(cell: Cell) -> tuple[float, float] | None:
    wanted = cell.band.rbw_hz
    return wanted if wanted is None or isinstance(wanted, tuple) else (wanted, wanted)


def _too_wide(series: Series, cell: Cell) -> bool:
    """Near a carrier, a sweep in the reference bandwidth shows its skirt and not an emission."""
    reference = cell.band.reference_bandwidth_hz
    return bool(reference and series.rbw_hz and series.rbw_hz >= reference and not series.listed)


def _in_reference_bandwidth(
    levels: Floats, series: Series, cell: Cell, unit: Unit | None
) -> Floats:
    reference = cell.band.reference_bandwidth_hz
    if not reference or not series.rbw_hz or series.rbw_hz >= reference:
        return levels
    ratio = reference / series.rbw_hz
    if unit and unit.decibels:
        return np.asarray(levels + 10 * np.log10(ratio))
    return np.asarray(levels * (ratio if unit and unit.dimension == "power" else np.sqrt(ratio)))


def _refuse_impossible(series: Series, cell: Cell, axis: str) -> None:
    for bad in series.impossible:
        located = not np.isnan(bad.x[0])
        part = cell.span(bad.x) if located else slice(None)
        for x, value in zip(bad.x[part][:1], bad.values[part][:1], strict=True):
            reading = f"{value:g}" if bad.unit == "1" else f"{value:g} {bad.unit}"
            where = say("at_place", place=position(x, axis)) if located else ""
            raise Refusal(
                together(
                    say("reading_impossible", quantity=bad.quantity, reading=reading, where=where),
                    bad.cause,
                ),
                pointer=bad.pointer,
            )
