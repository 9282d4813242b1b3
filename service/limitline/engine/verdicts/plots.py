"""The curves and limit lines behind a result, for reports."""

import numpy as np

from limitline.engine.lines.line import Cell, level_at
from limitline.engine.verdicts.groups import Bench
from limitline.engine.verdicts.outcome import Outcome
from limitline.model.plots import Curve, LimitSegment, Plot
from limitline.rulebook.format.rules import Rule

_POINTS_ON_A_CURVE = 65


def plot_of(number: int, rule: Rule, outcome: Outcome, bench: Bench) -> Plot | None:
    spec = bench.subject.ruleset.quantities[rule.quantity]
    judged = [one for group in outcome.groups for one in group.judged]
    shown = [j for j in judged if j.series.located and j.series.x.size and not j.series.borrowed]
    if spec.axis == "none" or not shown:
        return None
    curves = {}
    for one in shown:
        series, values = one.series, one.values
        if series.band is not None:
            values = np.where(one.cell >= 0, values, np.nan)
        conditions = series.posted_as or series.conditions
        conditions = conditions | ({"detector": series.detector} if series.detector else {})
        sparse = series.x.size < 20 and (spec.emission or any(c.at for c in one.line.cells))
        key = id(series.values) if series.posted_as else id(series)
        curves[key] = Curve(
            conditions, series.sample, series.x, values, series.listed or bool(sparse)
        )
    cells = [cell for one in judged if one.line.held for cell in one.line.cells]
    segments = {
        (s.bound, s.x.tobytes(), s.values.tobytes()): s for cell in cells for s in _segments(cell)
    }
    starts, stops = [c.start for c in cells] or [1], [c.stop for c in cells] or [1]
    gaps = [
        (low, high)
        for item in outcome.missing
        for low, high in ((item.from_hz, item.to_hz), (item.from_deg, item.to_deg))
        if low is not None and high is not None
    ]
    return Plot(
        result=number,
        axis=spec.axis,
        log_x=spec.emission is not None and 0 < 2 * min(starts) < max(stops),
        curves=list(curves.values()),
        limits=list(segments.values()),
        gaps=sorted(set(gaps)),
    )


def _segments(cell: Cell) -> list[LimitSegment]:
    if not cell.bounded:
        return []
    spread = np.geomspace if cell.start > 0 else np.linspace
    segments = []
    for side, is_upper in ((cell.lower, False), (cell.upper, True)):
        if side is not None:
            x = spread(cell.start, cell.stop, _POINTS_ON_A_CURVE if callable(side) else 2)
            levels = np.broadcast_to(level_at(side, x), x.shape).astype(np.float64)
            bound = "max" if is_upper else "min"
            segments.append(LimitSegment(bound, x, levels, cell.basis == "inferred"))  # type: ignore[arg-type]
    return segments
