"""Every reading behind a verdict, for the forms and the emission tables of its reports."""

from collections.abc import Iterable, Sequence

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.series import Series
from limitline.engine.verdicts.assessment import Assessment
from limitline.engine.verdicts.plots import limit_segments
from limitline.model.plots import Curve, Readings


def readings_of(posted: Iterable[Series], assessments: Sequence[Assessment]) -> list[Readings]:
    """What was posted and what the rules derived from it, each with the limits that it met."""
    comparisons: dict[tuple[Series, str], list[tuple[Judged, bool]]] = {
        (series, series.quantity): [] for series in posted
    }
    for assessment in assessments:
        # A series that a rule derives, such as a ripple, still names the quantity it came from.
        quantity, failed = assessment.rule.quantity, assessment.result.status == "fail"
        for group in assessment.outcome.groups:
            for judged in group.judged:
                comparisons.setdefault((judged.series, quantity), []).append((judged, failed))
    return [_readings(*key, compared) for key, compared in comparisons.items()]


def _readings(series: Series, quantity: str, comparisons: list[tuple[Judged, bool]]) -> Readings:
    judged, failing = np.zeros(series.x.size, bool), np.zeros(series.x.size, bool)
    for one, failed in comparisons:
        judged |= one.cell >= 0
        failing |= failed & (one.standing < one.threshold)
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
    )
