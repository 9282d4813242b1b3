"""The ripple of a sweep: its maximum minus its minimum, in a band or in a sliding window."""

from dataclasses import replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.operations import window_ripple
from limitline.engine.lines.line import Cell, line_for, scale_of
from limitline.engine.series import Series, Working
from limitline.engine.sweeps.steps import SLACK, Steps
from limitline.engine.verdicts.joining import joined
from limitline.messages import say
from limitline.model.refusal import Refusal, TooLarge
from limitline.rulebook.format.rules import Rule, Source

_MOST_SWEEPS = 100


def ripples(rule: Rule, source: Source, traces: list[Series], equipment: Equipment) -> list[Series]:
    """One series for each band and curve, from traces under the same conditions."""
    for trace in traces:
        if not trace.located:
            raise Refusal(say("needs_frequencies", quantity=trace.quantity), pointer=trace.pointer)
    line = line_for(rule, equipment, equipment.variables(traces[0].conditions))
    steps = Steps(rule, line, equipment)
    return [
        _ripple(rule, source, curve, cell, equipment)
        for cell in line.cells
        for curve in _curves(cell, traces, steps)
    ]


def _curves(cell: Cell, traces: list[Series], steps: Steps) -> list[Series]:
    """Each sweep is a curve of its own, so that the offset between two repeats is no ripple.

    Where a sweep stops short of the band's edges, the other traces continue it. A step between
    two parts of a split sweep therefore counts.
    """
    if len(traces) == 1:
        return [joined(traces)]
    sweeps: list[Series] = []
    spots: list[Series] = []
    for trace in traces:
        inside = trace.x[cell.span(trace.x)]
        largest = steps.largest(trace, cell, inside[:-1]) * SLACK
        is_sweep = inside.size > 1 and bool(np.all(np.diff(inside) <= largest))
        (sweeps if is_sweep else spots).append(trace)
    if not sweeps:
        return [joined(traces)]
    if len(sweeps) > _MOST_SWEEPS:
        raise TooLarge(say("too_many_repeats", most=_MOST_SWEEPS), pointer=sweeps[-1].pointer)
    lists = [one for one in spots if one.x[cell.span(one.x)].size > 1]
    loose = [joined(spots)] if spots else []
    return [*(_continued(sweep, [*sweeps, *loose], cell) for sweep in sweeps), *lists]


def _continued(sweep: Series, others: list[Series], cell: Cell) -> Series:
    """The sweep, with the others' points wherever those before them in the list have none."""
    inside = sweep.x[cell.span(sweep.x)]
    parts, covered = [sweep], [(inside[0], inside[-1])]
    for other in others:
        span = cell.span(other.x)
        new = np.zeros(other.x.size, dtype=bool)
        new[span] = True
        for low, high in covered:
            new[other.x.searchsorted(low) : other.x.searchsorted(high, "right")] = False
        if new.any():
            covered.append((other.x[span][0], other.x[span][-1]))
            new[: span.start], new[span.stop :] = True, True  # They show the sweep's span.
            parts.append(other.part(new))
    return joined(parts)


def _ripple(rule: Rule, source: Source, curve: Series, cell: Cell, equipment: Equipment) -> Series:
    """The points next to the band are kept, as they show the sweep's span."""
    inside = cell.span(curve.x)
    near = slice(max(inside.start - 1, 0), inside.stop + 1)
    points = np.arange(inside.start, inside.stop)[~np.isnan(curve.values[inside])]
    x, levels = curve.x[points], curve.values[points]
    if source.line:
        levels = levels - np.interp(x, [cell.start, cell.stop], source.line)
    values = np.where(np.isnan(curve.values[near]), np.nan, 0.0)
    if source.window:
        width = source.window * scale_of(rule, equipment) + 1e-3
        values[points - near.start] = source.factor * window_ripple(x, levels, width)
    elif points.size:
        farthest = np.maximum(levels - levels.min(), levels.max() - levels)
        values[points - near.start] = source.factor * farthest
    working = Working(f"from {curve.quantity}", _formula(rule, source), rule.clause.method)
    return replace(
        curve,
        x=curve.x[near],
        values=values,
        band=cell.index,
        working=working,
        origins=curve.origins or (curve.pointer,),
    )


def _formula(rule: Rule, source: Source) -> str:
    formula: str = say("formula_range")
    if source.factor != 1:
        formula = say("formula_range_times", factor=source.factor)
    formula = say("formula_of", formula=formula, quantity=source.quantity)
    if source.line:
        formula = say(
            "formula_about_line", formula=formula, start=source.line[0], end=source.line[1]
        )
    if source.window:
        return say(
            "formula_in_window", formula=formula, window=source.window, unit=rule.frequency_unit
        )
    return say("formula_in_band", formula=formula)
