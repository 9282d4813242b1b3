"""Confining a sweep to the band that it was taken for."""

from dataclasses import replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.conversion import hertz_per
from limitline.engine.evidence.limited import in_a_band, limited_bands
from limitline.engine.holds import hold
from limitline.engine.numbers import LARGEST, edge, hertz
from limitline.engine.series import Aside, Series
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.refusal import Refusal
from limitline.model.traces import Flags
from limitline.model.verdict import Assumption


def confined(series: Series, m: Measurement, moved_hz: float, equipment: Equipment) -> list[Series]:
    """The series within its `band`, and after it the points that were cut off.

    The band moves with readings that were posted against a converter's IF.
    """
    if m.band is None:
        _ask_for_a_band(series, equipment)
        return [series]
    pointer = f"{series.pointer}/band"
    low, high = (f * hertz_per(m.frequency_unit, series.pointer) for f in m.band)
    if not 0 <= low < high < LARGEST:
        raise Refusal(say("band_is_low_high"), pointer=pointer)
    if not series.located or equipment.ruleset.quantities[series.quantity].axis != "frequency":
        raise Refusal(say("band_needs_frequencies"), pointer=pointer)
    low, high = edge(low + moved_hz), edge(high + moved_hz)
    inside = (low <= series.x) & (series.x <= high)
    if series.x.size and not inside.any():
        raise Refusal(say("band_is_empty", low=hertz(low), high=hertz(high)), pointer=pointer)
    inside = _with_neighbours(inside, series, equipment)
    why = say("band", low=hertz(low), high=hertz(high))
    own = series.part(inside)
    own.assumptions = [*own.assumptions, Assumption(code="band", detail=why, pointer=pointer)]
    if own.searched:
        own.searched = max(own.searched[0], low), min(own.searched[1], high)
    # A downstream sweep shows a stop band where the upstream limit is, and breaks no limit.
    directions = {
        up for a, b, up in limited_bands(series.quantity, equipment) if a < high and low < b
    }
    opposite = np.zeros(series.x.size, dtype=bool)
    if len(directions) == 1:
        opposite = in_a_band(series.x, series.quantity, equipment, not directions.pop())
    return [
        own,
        *set_aside(series, ~inside & ~opposite, Aside(why, is_compared=True)),
        *set_aside(series, ~inside & opposite, Aside(why)),
    ]


def set_aside(series: Series, points: Flags, aside: Aside) -> list[Series]:
    if not points.any():
        return []
    return [replace(series.part(points), aside=aside, holds=[], assumptions=[], searched=None)]


def _with_neighbours(inside: Flags, series: Series, equipment: Equipment) -> Flags:
    """The point just past each edge shows that the sweep spans it. No limit may cover it."""
    beside = np.zeros(inside.size, dtype=bool)
    beside[:-1] |= inside[1:]
    beside[1:] |= inside[:-1]
    return np.asarray(inside | (beside & ~in_a_band(series.x, series.quantity, equipment)))


def _ask_for_a_band(series: Series, equipment: Equipment) -> None:
    """One sweep runs one way, so it shows no gain in the bands of the other direction."""
    if not any(upstream for _, _, upstream in limited_bands(series.quantity, equipment)):
        return
    if not series.located or not series.is_sweep:
        return
    amplifies = set()
    for upstream in (True, False):
        levels = series.values[in_a_band(series.x, series.quantity, equipment, upstream)]
        if (levels := levels[~np.isnan(levels)]).size:
            amplifies.add(bool(np.median(levels) > 0))
    if len(amplifies) == 2:
        series.holds.append(hold("band_needed", say("band_needed"), series.pointer, "settings"))


def confined_to_its_input(series: Series, in_use: set[str], equipment: Equipment) -> list[Series]:
    """An input of its own carries one band, which the main input then does not.

    `in_use` names the separate inputs that the document has readings of.
    """
    separate = equipment.version.separate_inputs(equipment.type)
    # A sweep runs through the other inputs' bands. A listed reading there was meant, and is judged.
    if series.aside or series.through is None or not series.is_sweep:
        return [series]

    def carried_by(name: str) -> Flags:
        low, high = (mhz * 1e6 for mhz in separate[name].carries_mhz)
        return np.asarray((low <= series.x) & (series.x <= high))

    if series.through in separate:
        elsewhere = ~carried_by(series.through)
    else:
        others = [name for name in in_use if separate[name].of == series.through]
        elsewhere = np.any([np.zeros(series.x.size, bool), *map(carried_by, others)], axis=0)
    elsewhere &= in_a_band(series.x, series.quantity, equipment)
    if not elsewhere.any() or elsewhere.all():
        return [series]
    aside = Aside(say("band_of_another_input", name=series.through))
    return [series.part(~elsewhere), *set_aside(series, elsewhere, aside)]
