"""A rule's limit line, worked out for one equipment under one set of conditions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from limitline.engine.conditions import meets
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.methods import point_variables
from limitline.engine.numbers import LARGEST, edge, position
from limitline.messages import say
from limitline.model.base import Basis
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import Floats
from limitline.model.units import UNITS
from limitline.rulebook.format.rules import Band, Level, Limit, Rule
from limitline.rulebook.formula import POINT_NAMES, Variables, parse

Reading: TypeAlias = Literal["held", "strictest", "loosest"]
"""Which reading of the inferred cells to use."""

Side: TypeAlias = float | Callable[[Floats], Floats]
"""One side of a limit: a constant, or a function of position."""


@dataclass(frozen=True, eq=False)
class Cell:
    """One band's limit, with its edges in hertz or degrees."""

    index: int
    band: Band
    start: float
    stop: float
    lower: Side | None
    upper: Side | None
    basis: Basis
    at: tuple[tuple[float, ...], ...] = ()
    step: float | None = None
    mirrored: bool = False
    at_within: float | None = None

    @property
    def bounded(self) -> bool:
        return -np.inf < self.start <= self.stop < np.inf

    @cached_property
    def half_open(self) -> tuple[float, float]:
        """The first position that is in the band, and the first that is past it."""
        opens, closes = self.band.above is not None, self.band.below is not None
        if self.mirrored:
            opens, closes = closes, opens
        first = math.nextafter(self.start, math.inf) if opens else self.start
        return first, max(first, self.stop if closes else math.nextafter(self.stop, math.inf))

    def span(self, x: Floats) -> slice:
        """The part of an ascending axis that lies in the band."""
        return slice(*x.searchsorted(self.half_open).tolist())


@dataclass(frozen=True)
class Line:
    cells: list[Cell]
    axis: str
    held: bool
    """False where the bands are known but their limit is not, and for an attestation."""

    def spans(self, x: Floats) -> list[slice]:
        """Each cell's `span`, in one search."""
        return [slice(first, last) for first, last in x.searchsorted(self._edges).tolist()]

    @cached_property
    def _edges(self) -> Floats:
        return np.array([cell.half_open for cell in self.cells])

    @cached_property
    def uniform(self) -> bool:
        """One limit holds everywhere, so a reading can be judged without its position."""
        sides = {(cell.lower, cell.upper, cell.band.strict) for cell in self.cells}
        return len(sides) == 1 and not any(map(callable, next(iter(sides))))


def level_at(side: Side, x: Floats) -> Floats | float:
    return side(x) if callable(side) else side


def scale_of(rule: Rule, equipment: Equipment) -> float:
    """What one unit of the rule's band numbers is worth."""
    is_angle = equipment.ruleset.quantities[rule.quantity].axis == "angle"
    return 1.0 if is_angle else UNITS[rule.frequency_unit or "Hz"].scale


def bands_of(rule: Rule) -> list[Band]:
    if rule.bands:
        return rule.bands
    limit = rule.limit or Limit(min=1)  # An attestation is read as 1 for true and 0 for false.
    return [Band.model_construct(**dict(limit))]


def line_for(
    rule: Rule,
    equipment: Equipment,
    variables: Variables,
    reading: Reading = "held",
    declared: Side | None = None,
    any_conditions: bool = False,
) -> Line:
    """`declared` stands in for a limit that is not held; `any_conditions` keeps every band."""
    axis = equipment.ruleset.quantities[rule.quantity].axis
    variables = equipment.extended(variables, rule.let)
    scale = scale_of(rule, equipment)
    offset = equipment.number(rule.offset, variables) if rule.offset else 0.0
    cells = []
    for index, band in enumerate(bands_of(rule)):
        if not (any_conditions or meets(variables, band.when)):
            continue
        if not equipment.holds(band.if_, variables):
            continue
        if reading == "loosest" and None in band.alternatives:
            continue
        start, stop = (
            default if amount is None else edge(equipment.number(amount, variables) * scale)
            for amount, default in ((band.low, -np.inf), (band.high, np.inf))
        )
        if start > stop:
            continue
        lower, upper = (
            None
            if level is None
            else _side(level, band, start, stop, offset, axis, variables, equipment)
            for level in _levels(band, reading)
        )
        basis = band.basis or rule.basis or "printed"
        if rule.not_held:
            upper, basis = (0.0, basis) if declared is None else (declared, "declared")
        at = tuple(tuple(edge(f * scale) for f in options) for options in band.required)
        step = None if band.step is None else band.step * scale
        within = band.at_within and band.at_within * scale
        cells.append(Cell(index, band, start, stop, lower, upper, basis, at, step, False, within))
        if rule.mirror:
            sides = _mirrored(lower), _mirrored(upper)
            cells.append(
                Cell(index, band, 0 - stop, 0 - start, *sides, basis, (), step, mirrored=True)
            )
    numeric = bool(rule.bands or rule.limit)
    return Line(cells, axis, held=numeric and (not rule.not_held or declared is not None))


def _levels(band: Band, reading: Reading) -> tuple[Level | None, Level | None]:
    """The cell's minimum and maximum, under the chosen reading of its one number."""
    others = [number for number in band.alternatives if number is not None]

    def chosen(level: Level, is_ceiling: bool) -> Level:
        if reading == "held" or not others:
            return level
        pick = min if is_ceiling == (reading == "strictest") else max
        return pick(*others, level) if isinstance(level, float) else pick(others)

    if tolerance := band.within or band.within_percent:
        nominal = f"({band.nominal})"
        width = f"{chosen(tolerance, True)}" + ("" if band.within else f" / 100 * abs{nominal}")
        return f"{nominal} - {width}", f"{nominal} + {width}"
    if band.max is None:
        return (None if band.min is None else chosen(band.min, False)), None
    return band.min, chosen(band.max, True)


def _side(
    level: Level,
    band: Band,
    start: float,
    stop: float,
    offset: float,
    axis: str,
    variables: Variables,
    equipment: Equipment,
) -> Side:
    if isinstance(level, tuple):
        first, last = (equipment.number(end, variables) + offset for end in level)
        rise = last - first
        if band.slope == "log":
            slope = rise / np.log(stop / start)
            return lambda x: first + slope * np.log(x / start)
        return lambda x: first + rise / (stop - start) * (x - start)
    if not isinstance(level, str) or not parse(level).names & POINT_NAMES:
        return equipment.number(level, variables) + offset
    formula = level

    def worked_out(x: Floats) -> Floats:
        if not x.size:
            return x
        levels = equipment.work_out(formula, {**variables, **point_variables(x, axis)})
        levels = np.broadcast_to(np.asarray(levels, dtype=np.float64), x.shape)
        for bad in x[~(np.abs(levels) < LARGEST)][:1]:
            raise Refusal(
                say("limit_gives_no_number", formula=clip(formula, 120), place=position(bad, axis)),
                pointer="/equipment/attributes",
            )
        return np.asarray(levels + offset)

    return worked_out


def _mirrored(side: Side | None) -> Side | None:
    return (lambda x: side(np.abs(x))) if callable(side) else side
