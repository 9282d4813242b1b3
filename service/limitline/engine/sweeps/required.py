"""Readings that stand for a required frequency: a hair off it, or on either side of it."""

from dataclasses import replace

import numpy as np

from limitline.engine.lines.line import Cell
from limitline.engine.numbers import hertz
from limitline.engine.series import Series
from limitline.engine.sweeps.steps import SLACK, Steps
from limitline.messages import say
from limitline.model.traces import Indices


def stand_ins(group: list[Series], steps: Steps) -> list[Series]:
    """The readings of each series that lacks a required frequency, moved to that frequency."""
    extra = []
    for cell in steps.line.cells:
        own = [one for one in group if one.located and one.band in (None, cell.index)]
        for options in cell.at:
            read = any(has_reading_at(series, options) for series in group)
            # Elsewhere the limit holds between the required frequencies, and judges such points.
            chosen = own
            if read and not cell.band.only_at:
                at_an_edge = cell.start in options or cell.stop in options
                chosen = _listed_past_the_edge(own, cell) if at_an_edge else []
            for series in chosen:
                found = (_stand_in(series, f, cell, steps, read) for f in options)
                extra += [one for one in found if one]
    return extra


def _listed_past_the_edge(group: list[Series], cell: Cell) -> list[Series]:
    """A spot reading that was meant for a band's edge may have been logged a hair outside it."""
    outside = []
    for series in group:
        if series.x.size and (series.x[0] < cell.start or cell.stop < series.x[-1]):
            past = (series.x < cell.start) | (cell.stop < series.x)
            if not series.is_sweep:
                outside.append(replace(series.part(past), listed=True))
    return outside


def has_reading_at(series: Series, options: tuple[float, ...]) -> bool:
    x = series.read_x
    return any((i := x.searchsorted(f)) < x.size and x[i] == f for f in options)


def _stand_in(series: Series, f: float, cell: Cell, steps: Steps, read: bool) -> Series | None:
    """`read`: another series has a reading at `f`, so this one need only not contradict it."""
    exact = has_reading_at(series, (f,))
    pair = None if exact else _neighbours(series, f, cell, steps)
    if pair is not None:
        below, above = map(hertz, series.x[pair])
        if not read:
            note = say("between_two_points", frequency=hertz(f), below=below, above=above)
            return _moved(series, pair, f, [note])
        better = np.argmin if cell.lower is None else np.argmax
        return _moved(series, pair[[better(series.values[pair])]], f, [])
    if exact and series.is_sweep:
        return None
    tolerance = cell.at_within or steps.equipment.ruleset.policy.frequency_tolerance * f
    first = series.x.searchsorted(f - tolerance)
    near = np.arange(first, series.x.searchsorted(f + tolerance, "right"))
    near = near[(series.x[near] != f) & ~np.isnan(series.values[near])]
    if not near.size:
        return None
    note = say("stands_for_frequency", read=hertz(series.x[near[0]]), frequency=hertz(f))
    return _moved(series, near, f, [note])


def _neighbours(series: Series, f: float, cell: Cell, steps: Steps) -> Indices | None:
    """The two points of a sweep about `f`, if they are no more than a step apart."""
    after = int(series.x.searchsorted(f))
    if series.listed or not 0 < after < series.x.size:
        return None
    pair = np.array([after - 1, after])
    below, above = series.x[pair]
    near_enough = above - below <= steps.largest(series, cell, series.x[pair][:1]) * SLACK
    return pair if near_enough and not np.isnan(series.values[pair]).any() else None


def _moved(series: Series, points: Indices, f: float, notes: list[str]) -> Series:
    part = series.part(points)
    impossible = [replace(bad, x=np.full(bad.x.size, f)) for bad in part.impossible]
    return replace(
        part,
        x=np.full(points.size, f),
        read_at=part.x,
        impossible=impossible,
        notes=notes,
        listed=True,
        borrowed=True,
        claimed=None,
    )
