"""The curves and limit lines behind a result, for reports."""

from collections.abc import Iterable
from typing import Literal

import numpy as np

from limitline.engine.lines.line import Cell, level_at
from limitline.engine.lines.margins import Judged
from limitline.engine.sweeps.detectors import emissions
from limitline.engine.verdicts.emissions import margin_at
from limitline.engine.verdicts.groups import Evidence
from limitline.engine.verdicts.status import RuleStatus
from limitline.model.plots import Comparison, Curve, Emission, LimitSegment, Plot
from limitline.rulebook.format.rules import Rule

_POINTS_ON_A_CURVE = 65
_BOUNDS: tuple[Literal["min", "max"], ...] = ("min", "max")


def plot_of(number: int, rule: Rule, rule_status: RuleStatus, evidence: Evidence) -> Plot | None:
    spec = evidence.equipment.ruleset.quantities[rule.quantity]
    judged = [one for group in rule_status.groups for one in group.judged]
    shown = [j for j in judged if j.series.located and j.series.x.size and not j.series.borrowed]
    if spec.axis == "none" or not shown:
        return None
    curves, comparisons = {}, {}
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
        comparisons[key] = Comparison(one.margin, one.limit_at) if one.line.held else None
    cells = [cell for one in judged if one.line.held for cell in one.line.cells]
    starts, stops = [c.start for c in cells] or [1], [c.stop for c in cells] or [1]
    gaps = [
        (low, high)
        for item in rule_status.missing
        for low, high in ((item.from_hz, item.to_hz), (item.from_deg, item.to_deg))
        if low is not None and high is not None
    ]
    return Plot(
        result=number,
        axis=spec.axis,
        log_x=spec.emission is not None and 0 < 2 * min(starts) < max(stops),
        curves=list(curves.values()),
        comparisons=list(comparisons.values()),
        limits=limit_segments(judged),
        gaps=sorted(set(gaps)),
        emissions=_emissions(rule, rule_status, evidence, spec.emission.listed)
        if spec.emission
        else [],
    )


def limit_segments(judged: Iterable[Judged]) -> list[LimitSegment]:
    """The limit lines that the readings were compared with, each once."""
    lines = {id(one.line): one.line for one in judged if one.line.held}
    segments = (s for line in lines.values() for cell in line.cells for s in _segments(cell))
    return list({(s.bound, s.x.tobytes(), s.values.tobytes()): s for s in segments}.values())


def _emissions(
    rule: Rule, rule_status: RuleStatus, evidence: Evidence, count: int
) -> list[Emission]:
    rows = {}
    for group in rule_status.groups:
        if group.steps:
            spots = emissions(group.judged, group.steps, evidence.unit_of(rule), count)
            spots.sort(key=margin_at)
            for judged, index in spots[:count]:
                # Readings that are the maximum over several conditions stand in each one's group.
                row = _emission(judged, index)
                rows[repr(row)] = row
    return list(rows.values())


def _emission(judged: Judged, index: int) -> Emission:
    series, shown = judged.series, judged.series.uncorrected
    if shown is None or not series.located:
        return Emission(judged.point(index), None, None)
    at = index if shown.x.size == series.x.size else np.abs(shown.x - series.x[index]).argmin()
    return Emission(judged.point(index), float(shown.values[at]), shown.unit)


def _segments(cell: Cell) -> list[LimitSegment]:
    if not cell.bounded:
        return []
    spread = np.geomspace if cell.start > 0 else np.linspace
    segments = []
    for side, bound in zip((cell.lower, cell.upper), _BOUNDS, strict=True):
        if side is None:
            continue
        if cell.band.only_at:  # A line across the band would claim more than is judged.
            stretches = [np.array([f, f]) for options in cell.at for f in options]
        else:
            stretches = [spread(cell.start, cell.stop, _POINTS_ON_A_CURVE if callable(side) else 2)]
        for x in stretches:
            levels = np.broadcast_to(level_at(side, x), x.shape).astype(np.float64)
            segments.append(LimitSegment(bound, x, levels, cell.basis == "inferred"))
    return segments
