"""Every reading behind a verdict, for the forms and the emission tables of its reports."""

from collections.abc import Iterable, Sequence

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.series import Series
from limitline.engine.verdicts.drafts import DraftResult
from limitline.engine.verdicts.plots import limit_segments
from limitline.model.plots import Curve, Readings
from limitline.model.verdict import Point, Result


def readings_of(posted: Iterable[Series], drafts: Sequence[DraftResult]) -> list[Readings]:
    """What was posted and what the rules derived from it, each with the limits that it met."""
    comparisons: dict[tuple[Series, str], list[tuple[Judged, Result]]] = {
        (series, series.quantity): [] for series in posted
    }
    for draft in drafts:
        # A series that a rule derives, such as a ripple, still names the quantity it came from.
        quantity, result = draft.rule.quantity, draft.result
        for group in draft.rule_status.groups:
            for judged in group.judged:
                comparisons.setdefault((judged.series, quantity), []).append((judged, result))
    return [_readings(*key, compared) for key, compared in comparisons.items()]


def _readings(series: Series, quantity: str, comparisons: list[tuple[Judged, Result]]) -> Readings:
    judged, failing = np.zeros(series.x.size, bool), np.zeros(series.x.size, bool)
    worst: dict[str, Point] = {}
    for one, result in comparisons:
        judged |= one.cell >= 0
        failing |= (result.status == "fail") & (one.final_margin < one.threshold)
        if one.line.held and np.isfinite(one.final_margin).any():
            worst[result.rule] = one.point(int(one.final_margin.argmin()))
    conditions = series.posted_as or series.conditions
    place = series.pointer.split("/")
    return Readings(
        quantity=quantity,
        measurement=int(place[2]) if place[1:2] == ["measurements"] and place[2:] else None,
        curve=Curve(conditions, series.sample, series.x, series.values, series.listed),
        stands_in=series.borrowed,
        judged=judged,
        failing=failing,
        limits=limit_segments(one for one, _ in comparisons),
        worst=worst,
        searched=series.searched,
    )
