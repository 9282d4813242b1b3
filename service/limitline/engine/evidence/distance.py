"""Extrapolating readings from their measuring distance to that of the limits."""

import math
from dataclasses import replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.limited import in_a_band
from limitline.engine.holds import hold
from limitline.engine.numbers import hertz
from limitline.engine.series import Series, Working
from limitline.messages import say, together
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.model.verdict import Assumption, Hold
from limitline.rulebook.format.routes import DISTANCE, Distance

_SPEED_OF_LIGHT = 299_792_458
_NEAREST_M, _FARTHEST_M = 0.01, 10_000


def at_the_reference_distance(series: Series, equipment: Equipment) -> Series:
    """The distance then stops being a condition, so readings from several cover a band together."""
    spec = equipment.ruleset.quantities[series.quantity].distance
    if spec is None:
        return series
    reference, distance = _reference_m(spec, equipment), series.conditions.get(DISTANCE)
    pointer = f"{series.pointer}/conditions/{DISTANCE}"
    if distance is None:
        detail = say("distance_unstated", quantity=series.quantity, reference=f"{reference:g}")
        assumed = Assumption(code="default", detail=detail, pointer=pointer)
        return replace(series, assumptions=[*series.assumptions, assumed])
    if isinstance(distance, str) or not _NEAREST_M <= distance <= _FARTHEST_M:
        raise Refusal(say("distance_in_metres"), pointer=pointer, field=DISTANCE)
    conditions = {name: value for name, value in series.conditions.items() if name != DISTANCE}
    series = replace(series, conditions=conditions, posted_as=series.posted_as or series.conditions)
    if distance == reference:
        return series
    shift_db = spec.db_per_decade * math.log10(distance / reference)
    note = say(
        "distance_extrapolated",
        distance=f"{distance:g}",
        reference=f"{reference:g}",
        slope=f"{spec.db_per_decade:g}",
        shift=f"{shift_db:+.2f}",
    )
    formula = f"reading + {spec.db_per_decade:g} * log10({DISTANCE} / {reference:g})"
    inputs = {"reading": series.values, DISTANCE: distance}
    return replace(
        series,
        values=series.values + shift_db,
        notes=[*series.notes, note],
        working=series.working or Working("distance", formula, spec.clause.section, inputs),
    )


def distance_doubts(series: Series, equipment: Equipment) -> list[Hold]:
    """A distance from which the standard allows no extrapolation."""
    spec = equipment.ruleset.quantities[series.quantity].distance
    distance = (series.posted_as or {}).get(DISTANCE)
    if spec is None or not isinstance(distance, float) or distance == _reference_m(spec, equipment):
        return []
    far_from_hz = _SPEED_OF_LIGHT / (2 * math.pi * distance)
    if distance < (spec.min_m or 0):
        cause = say("distance_too_near", distance=f"{distance:g}", least=f"{spec.min_m:g}")
    elif distance > (spec.max_m or math.inf):
        cause = say("distance_too_far", distance=f"{distance:g}", most=f"{spec.max_m:g}")
    elif spec.far_field and _is_limited_below(far_from_hz, series, equipment):
        lowest = hertz(math.ceil(far_from_hz / 1e5) * 1e5)
        cause = say("distance_in_near_field", distance=f"{distance:g}", frequency=lowest)
    else:
        return []
    if spec.unless_justified:
        detail = together(cause, say("distance_may_be_justified"))
        return [hold("distance", detail, series.pointer, "test_invalid")]
    return [hold("test_invalid", cause, series.pointer, "test_invalid")]


def doubt_unstated_distances(posted: list[Series], equipment: Equipment) -> None:
    """Among readings from farther away, one that states no distance is probably read too low."""
    farther: dict[str, list[Series]] = {}
    for series in posted:
        spec = equipment.ruleset.quantities[series.quantity].distance
        distance = (series.posted_as or {}).get(DISTANCE)
        if spec and isinstance(distance, float) and distance > _reference_m(spec, equipment):
            farther.setdefault(series.quantity, []).append(series)
    for quantity, others in farther.items():
        ends = np.concatenate([_ends(series) for series in others])
        low, high = ends.min(initial=np.inf), ends.max(initial=-np.inf)
        for series in posted:
            if series.quantity == quantity and DISTANCE not in series.stated:
                own = _ends(series)
                if own.size and own.min() < high and low < own.max():
                    doubt = hold("distance", say("distance_stated_elsewhere"), series.pointer)
                    series.holds = [*series.holds, doubt]


def _ends(series: Series) -> Floats:
    return np.array([*(series.searched or ()), *series.read_x[:1], *series.read_x[-1:]])


def _reference_m(spec: Distance, equipment: Equipment) -> float:
    for name, reference in spec.reference_for.items():
        if equipment.version.is_among(equipment.type, [name]):
            return reference
    return spec.reference_m


def _is_limited_below(frequency_hz: float, series: Series, equipment: Equipment) -> bool:
    x = series.read_x
    if series.searched:
        x = np.union1d(x, np.geomspace(max(series.searched[0], 1), max(series.searched[1], 1), 500))
    return bool(in_a_band(x[x < frequency_hz], series.quantity, equipment).any())
