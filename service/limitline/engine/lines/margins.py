"""The margin of each reading to a limit line."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from limitline.engine.lines.line import Cell, Line, level_at
from limitline.engine.numbers import NOISE, position, tidy
from limitline.engine.series import Series
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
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
    height: int = 0
    """By how many ranks the detector reads higher than the limit's own."""
    guard: float = 0.0
    standing: Any = None
    """The margins, but infinite where a nearer detector has taken a reading's place."""

    def __post_init__(self) -> None:
        self.standing = self.margin

    @property
    def threshold(self) -> float:
        """The margin below which a reading is over the limit as the decision rule moves it."""
        return self.guard * (1 - NOISE)

    def limit_at(self, index: int) -> tuple[float, bool]:
        """The nearer side of the limit at a point, and whether it is a maximum."""
        cell, x = self.line.cells[self.cell[index]], self.series.x[index : index + 1]
        sides = [
            (float(np.asarray(level_at(side, x)).item()), is_upper)
            for side, is_upper in ((cell.upper, True), (cell.lower, False))
            if side is not None
        ]
        return min(sides, key=lambda side: (side[0] - self.values[index]) * (1 if side[1] else -1))

    def point(self, index: int) -> Point:
        series, x = self.series, float(self.series.x[index])
        limit, is_upper = self.limit_at(index)
        held, is_angle = self.line.held, self.line.axis == "angle"
        conditions = series.posted_as or series.conditions
        return Point(
            margin=tidy(float(self.margin[index]), 10) if held else None,
            measured=tidy(float(self.values[index])),
            limit=tidy(limit) if held else None,
            bound=("max" if is_upper else "min") if held else None,
            frequency_hz=x if series.located and not is_angle else None,
            angle_deg=x if is_angle else None,
            conditions=conditions | ({"detector": series.detector} if series.detector else {}),
            sample=series.sample,
        )


def compare(series: Series, line: Line, unit: Unit | None, searching: bool = False) -> Judged:
    """Judges each point against the strictest cell over it. `searching` marks a search trace."""
    x, values = series.x, series.values
    if not series.located and line.cells and not line.uniform:
        raise Refusal(
            f"The limit of {series.quantity} depends on frequency: state the reading's.",
            pointer=f"{series.pointer}/frequency",
        )
    margin, governing = np.full(x.size, np.inf), np.full(x.size, -1, dtype=np.int16)
    judged_values = values
    for number, cell in enumerate(line.cells):
        if series.band not in (None, cell.index) or (searching and _too_wide(series, cell)):
            continue
        _refuse_impossible(series, cell, line.axis)
        part = cell.span(x) if series.located else slice(None)
        levels = _in_reference_bandwidth(values[part], series, cell, unit)
        if not levels.size:
            continue
        own = _margin(cell, x[part], levels, unit)
        if cell.band.only_at and series.located:
            own[~np.isin(x[part], [f for options in cell.at for f in options])] = np.inf
        stricter = own < margin[part]
        np.copyto(margin[part], own, where=stricter)
        np.copyto(governing[part], number, where=stricter)
        if cell.band.reference_bandwidth_hz:
            judged_values = values.copy() if judged_values is values else judged_values
            np.copyto(judged_values[part], levels, where=stricter)
    return Judged(series, line, judged_values, margin, governing)


def _margin(cell: Cell, x: Floats, levels: Floats, unit: Unit | None) -> Floats:
    margin: Any = None
    for side, sign in ((cell.upper, 1), (cell.lower, -1)):
        if side is None:
            continue
        limit = level_at(side, x)
        room = limit - levels if sign > 0 else levels - limit
        size = float(np.abs(limit).max()) if callable(side) else abs(side)
        noise = NOISE * (max(size, 1) if unit is None or unit.decibels or not size else size)
        room[np.abs(room) <= noise] = -_HAIR if cell.band.strict else 0
        margin = room if margin is None else np.minimum(margin, room)
    return np.asarray(margin)


def bandwidth_range(cell: Cell) -> tuple[float, float] | None:
    wanted = cell.band.rbw_hz
    return wanted if wanted is None or isinstance(wanted, tuple) else (wanted, wanted)


def _too_wide(series: Series, cell: Cell) -> bool:
    """A search sweep in a wider bandwidth shows the carrier's skirt there, not an emission."""
    wanted = bandwidth_range(cell)
    return bool(wanted and series.rbw_hz and series.rbw_hz > wanted[1] and not series.listed)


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
            unit = "" if bad.unit == "1" else f" {bad.unit}"
            where = f" at {position(x, axis)}" if located else ""
            raise Refusal(
                f"The {bad.quantity} of {value:g}{unit}{where} is impossible. {bad.cause}",
                pointer=bad.pointer,
            )
