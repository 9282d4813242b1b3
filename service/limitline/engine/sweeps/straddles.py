"""A point of a coarse peak sweep that holds the highest level on both sides of a limit's step."""

from collections.abc import Iterator

import numpy as np

from limitline.engine.lines.line import level_at
from limitline.engine.lines.margins import Judged
from limitline.engine.sweeps.pool import nearest
from limitline.engine.sweeps.steps import Steps, is_long


def hold_to_the_lower_side(judged: Judged, steps: Steps) -> None:
    """Such a point may show an emission on the stricter side. If that would fail, it is doubted."""
    series = judged.series
    if not steps.limit_steps or not is_long(series) or series.detector not in (None, "peak"):
        return
    for index, edge_hz, stricter in _straddling(judged, steps):
        upper = judged.line.cells[stricter].upper
        assert upper is not None
        margin = np.min(level_at(upper, np.array([edge_hz]))) - judged.values[index]
        if margin < judged.threshold <= judged.margin[index] < np.inf:
            judged.margin[index], judged.cell[index] = margin, stricter
            judged.rank[index] = max(judged.rank[index], 1)
            judged.straddling.append(index)


def note_the_carrier(judged: Judged, steps: Steps) -> None:
    """A point in a limited band may hold a carrier from outside it, and its final be far lower."""
    series = judged.series
    for carrier_hz in steps.unlimited_hz if is_long(series) else []:
        index = nearest(series.x, np.array([carrier_hz])).item()
        step_hz = series.gaps[max(index - 1, 0) : index + 1].min()
        holds_it = abs(series.x[index] - carrier_hz) <= step_hz / 2 + (series.rbw_hz or 0)
        if holds_it and judged.margin[index] < judged.threshold:
            judged.straddling.append(index)


def _straddling(judged: Judged, steps: Steps) -> Iterator[tuple[int, float, int]]:
    series = judged.series
    for edge_hz, stricter in steps.limit_steps:
        edge = np.array([edge_hz])
        index = nearest(series.x, edge).item()
        step_hz = series.gaps[max(index - 1, 0) : index + 1].min()
        is_coarse = step_hz > (series.rbw_hz or steps.usual_bandwidth(edge).item())
        if is_coarse and abs(series.x[index] - edge_hz) < step_hz / 2:
            yield index, edge_hz, stricter


def where_to_tune(
    judged: Judged, index: int, half_step_hz: float, steps: Steps, finals_hz: list[float]
) -> tuple[float, float]:
    """The centre and half-width of the range in which a point's final is to be found.

    It keeps to the stricter side of a step wherever the highest reading would lie on the other.
    """
    x, values = judged.series.x, judged.values
    at = x.item(index)
    for edge_hz, stricter in steps.limit_steps:
        if abs(at - edge_hz) >= half_step_hz or judged.cell[index] != stricter:
            continue
        away = 1 if judged.line.cells[stricter].start == edge_hz else -1
        tried = any(abs(f - at) <= half_step_hz for f in finals_hz)
        if tried or index in judged.straddling:
            far_end = at + away * half_step_hz
            return (far_end + edge_hz) / 2, abs(far_end - edge_hz) / 2
        if values.take(index - away, mode="clip") > values[index]:
            return at, abs(at - edge_hz)
    if index in judged.straddling:
        cell = judged.line.cells[judged.cell[index]]
        low, high = max(at - half_step_hz, cell.start), min(at + half_step_hz, cell.stop)
        return (low + high) / 2, (high - low) / 2
    return at, half_step_hz
