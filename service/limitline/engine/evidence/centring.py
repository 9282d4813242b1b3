"""Centring a cut through a dish's pattern on the beam, which no turntable's zero quite meets."""

from dataclasses import replace

import numpy as np

from limitline.engine.numbers import snap
from limitline.engine.series import Series, key_of
from limitline.engine.subject import Subject
from limitline.messages import say
from limitline.rulebook.format.vocabulary import Centring


def centred_cuts(posted: list[Series], subject: Subject) -> dict[Series, Series]:
    """Each cut, turned by at most one of its steps. A cross-polar cut takes the co-polar centre."""
    quantities = subject.ruleset.quantities
    cuts = [(series, spec) for series in posted if (spec := quantities[series.quantity].centring)]
    own = {series: _beam(series, spec) for series, spec in cuts if series.quantity == spec.on}
    finest: dict[object, float] = {}
    for series in sorted((one for one in own if own[one] is not None), key=_step_at_boresight):
        finest.setdefault((series.sample, key_of(series.conditions)), own[series] or 0.0)
    turned = {}
    for series, spec in cuts:
        centre = own.get(series)
        if centre is None:
            centre = finest.get((series.sample, key_of(series.conditions)), 0.0)
        most = min(_step_at_boresight(series), spec.at_most_deg)
        if turn := round(float(np.clip(centre, -most, most)), 3):
            moved = replace(series, notes=[*series.notes, say("cut_centred", angle=f"{turn:g}")])
            moved.move_to(snap((series.x - turn + 180) % 360 - 180))
            turned[series] = moved.part(np.argsort(moved.x, kind="stable"))
    return turned


def _step_at_boresight(series: Series) -> float:
    steps = series.gaps[series.gaps > 0]
    if not steps.size:
        return 0.0
    return float(steps[np.abs(series.x[1:][series.gaps > 0]).argmin()])


def _beam(series: Series, spec: Centring) -> float | None:
    """The top of a parabola through the main lobe. None where the cut does not show the lobe."""
    x, levels = series.x[~np.isnan(series.values)], series.values[~np.isnan(series.values)]
    if x.size < 3:
        return None
    top = int(levels.argmax())
    lower = np.flatnonzero(levels < levels[top] - spec.fit_db)
    first = min(int(lower[lower < top].max(initial=-1)) + 1, top - 1)
    last = max(int(lower[lower > top].min(initial=x.size)) - 1, top + 1)
    if first < 0 or last >= x.size:
        return None
    angles = x[first : last + 1] - x[top]
    if np.unique(angles).size < 3 or np.diff(angles).max() > spec.at_most_deg * 1.001:
        return None
    curvature, slope, _ = np.polyfit(angles, levels[first : last + 1], 2)
    return float(x[top] - slope / (2 * curvature)) if curvature < 0 else None
