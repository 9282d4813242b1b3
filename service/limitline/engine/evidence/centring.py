"""Centring a cut through a dish's pattern on the beam, which no turntable's zero quite meets."""

from dataclasses import dataclass, replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.numbers import snap
from limitline.engine.series import Series, key_of
from limitline.messages import say
from limitline.rulebook.format.vocabulary import Centring

_ROUNDING_DB = 0.05
"""Patterns are logged to 0.1 dB."""


@dataclass(frozen=True)
class _Beam:
    """The top of a parabola through the main lobe."""

    angle_deg: float
    over_highest_db: float
    """A coarse cut steps over the top, so that its highest reading lies this far under it."""


def centred_cuts(posted: list[Series], equipment: Equipment) -> dict[Series, Series]:
    """Each cut, turned by at most one of its steps. A cross-polar cut takes the co-polar centre."""
    quantities = equipment.ruleset.quantities
    cuts = [(series, spec) for series in posted if (spec := quantities[series.quantity].centring)]
    own = {series: _beam(series, spec) for series, spec in cuts if series.quantity == spec.on}
    finest: dict[object, float] = {}
    for series in sorted(own, key=_step_at_boresight):
        if beam := own[series]:
            finest.setdefault((series.sample, key_of(series.conditions)), beam.angle_deg)
    turned = {}
    for series, spec in cuts:
        beam = own.get(series)
        centre = beam.angle_deg if beam else finest.get((series.sample, key_of(series.conditions)))
        most = min(_step_at_boresight(series), spec.at_most_deg)
        if turn := round(float(np.clip(centre or 0.0, -most, most)), 3):
            moved = replace(series, notes=[*series.notes, say("cut_centred", angle=f"{turn:g}")])
            moved.move_to(snap((series.x - turn + 180) % 360 - 180))
            if beam and beam.over_highest_db > _ROUNDING_DB:
                _refer_to_the_top(moved, beam)
            turned[series] = moved.part(np.argsort(moved.x, kind="stable"))
    return turned


def _refer_to_the_top(cut: Series, beam: _Beam) -> None:
    """The mask hangs from the beam's top, where a cut is often normalised to its highest point."""
    highest = float(np.nanmax(cut.values))
    cut.top = highest + beam.over_highest_db
    if abs(highest) <= _ROUNDING_DB:
        cut.notes.append(say("cut_referred_to_top", level=f"{cut.top:.2f}"))
        cut.values, cut.top = cut.values - cut.top, 0.0


def _step_at_boresight(series: Series) -> float:
    steps = series.gaps[series.gaps > 0]
    if not steps.size:
        return 0.0
    return float(steps[np.abs(series.x[1:][series.gaps > 0]).argmin()])


def _beam(series: Series, spec: Centring) -> _Beam | None:
    """None where the cut does not show the main lobe."""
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
    curvature, slope, level = np.polyfit(angles, levels[first : last + 1], 2)
    if curvature >= 0:
        return None
    off_deg = -slope / (2 * curvature)
    over_db = level + slope * off_deg / 2 - levels[top]
    # A lobe that is steeper than any of these dishes has is no parabola, and tells no top.
    return _Beam(float(x[top] + off_deg), float(over_db) if over_db <= spec.fit_db / 2 else 0.0)
