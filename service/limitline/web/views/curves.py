"""One result's readings, limits and margins as numbers, for a plot that can be zoomed.

A long sweep is thinned to the window that is asked for, and the page asks again as it zooms.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import FiniteFloat

from limitline.judging.submission import Evaluation
from limitline.model.base import Name
from limitline.model.plots import Comparison, Curve, Plot
from limitline.model.traces import Floats
from limitline.model.verdict import Result
from limitline.reports.charts.thinning import thin
from limitline.reports.figures import as_difference
from limitline.reports.words import Words
from limitline.web.views.queries import InLanguage

_COLUMNS = 1200
# However many traces a plot has, they share about this many columns between them.
_ALL_COLUMNS = 6000


class CurvesQuery(InLanguage):
    result: int | None = None
    rule: Name | None = None
    """In place of `result`: the same rule of another unit."""
    low: FiniteFloat | None = None
    high: FiniteFloat | None = None
    """The window, in hertz or degrees."""


def curves_view(evaluation: Evaluation, words: Words, query: CurvesQuery) -> dict[str, Any]:
    verdict, results = evaluation.verdict, evaluation.verdict.results
    plots = [plot for plot in evaluation.plots if plot.curves]
    wanted = [
        plot
        for plot in plots
        if query.result in (None, plot.result) and query.rule in (None, results[plot.result].rule)
    ]
    chosen = min(wanted, key=lambda plot: results[plot.result].margin or 0, default=None)
    return {
        "unit": verdict.equipment.serial or verdict.equipment.model or verdict.equipment.type,
        "type": verdict.equipment.type,
        "model": verdict.equipment.model,
        "choices": [_about(plot, results[plot.result], words) for plot in plots],
        "plot": chosen and _plot(chosen, results[chosen.result], words, query),
    }


def kept_points(
    curve: Curve, margins: Floats | None, window: tuple[float, float], log_x: bool, columns: int
) -> tuple[NDArray[np.intp], bool]:
    """The indexes to draw, ascending in x, and whether they are all that the window holds.

    Each column keeps its extremes and its least margin. Under a sloped limit those can differ.
    """
    order = np.argsort(curve.x, kind="stable")
    first, last = (
        np.searchsorted(curve.x[order], window[0]),
        np.searchsorted(curve.x[order], window[1], side="right"),
    )
    # One more on either side carries the line to the edge of the window.
    inside = order[max(first - 1, 0) : last + 1]
    if len(inside) <= 3 * columns:
        return inside, True
    x = np.clip(curve.x[inside], *window)
    x = np.log(np.maximum(x, np.finfo(float).tiny if x[-1] <= 0 else x[x > 0][0])) if log_x else x
    share = (x - x[0]) / (x[-1] - x[0] or 1)
    kept = thin(share, curve.values[inside], columns)
    if margins is not None:
        kept = np.union1d(kept, thin(share, margins[inside], columns))
    return inside[kept], False


def _about(plot: Plot, result: Result, words: Words) -> dict[str, Any]:
    detector = {name: value for name, value in result.conditions.items() if name == "detector"}
    title = words.bracketed(words.title(result.title), words.conditions(detector))
    return {"result": plot.result, "rule": result.rule, "title": title, "status": result.status}


def _plot(plot: Plot, result: Result, words: Words, query: CurvesQuery) -> dict[str, Any]:
    window = (
        -np.inf if query.low is None else query.low,
        np.inf if query.high is None else query.high,
    )
    columns = max(4, min(_COLUMNS, _ALL_COLUMNS // len(plot.curves)))
    traces, whole = [], True
    for curve, comparison in zip(plot.curves, plot.comparisons, strict=True):
        margins = comparison.margins if comparison else None
        kept, all_kept = kept_points(curve, margins, window, plot.log_x, columns)
        whole = whole and all_kept
        name = words.conditions(curve.conditions, curve.sample)
        traces.append({"name": name, "listed": curve.listed, **_points(curve, comparison, kept)})
    unit = "" if result.unit in (None, "1") else str(result.unit)
    worst_x = result.angle_deg if plot.axis == "angle" else result.frequency_hz
    return _about(plot, result, words) | {
        "axis": plot.axis,
        "log_x": plot.log_x,
        "unit": unit,
        "margin_unit": as_difference("", result.unit).strip(),
        "whole": whole,
        "traces": traces,
        "limits": [
            {"x": s.x.tolist(), "values": _finite(s.values), "inferred": s.inferred}
            for s in plot.limits
        ],
        "gaps": plot.gaps,
        "worst": {
            "x": worst_x,
            **result.model_dump(include={"measured", "limit", "bound", "margin"}),
        },
    }


def _points(curve: Curve, comparison: Comparison | None, kept: NDArray[np.intp]) -> dict[str, Any]:
    margins = _finite(comparison.margins[kept]) if comparison else [None] * len(kept)
    limits = [
        comparison.limit_at(index) if comparison and margin is not None else (None, None)
        for index, margin in zip(kept.tolist(), margins, strict=True)
    ]
    return {
        "x": curve.x[kept].tolist(),
        "values": _finite(curve.values[kept]),
        "margins": margins,
        "limits": [limit for limit, _ in limits],
        "is_maximum": [is_maximum for _, is_maximum in limits],
    }


def _finite(numbers: Floats) -> list[float | None]:
    return [number if np.isfinite(number) else None for number in numbers.tolist()]
