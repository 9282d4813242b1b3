"""Judging a sample of units together: mean + kS against the limit."""

from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from limitline.engine.conditions import is_worst
from limitline.engine.equipment import Equipment
from limitline.engine.numbers import NOISE, hertz, tidy
from limitline.engine.series import key_of
from limitline.engine.verdicts.groups import Evidence, Group, Spot
from limitline.engine.verdicts.matching import Matched, match_emissions
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import Flags, Floats
from limitline.model.units import Unit
from limitline.model.verdict import Clause, Conditions, Missing, SampleStatistics, UnitLevel
from limitline.rulebook.format.ruleset import Statistics

_MOST_BOUNDS = 200


@dataclass(frozen=True)
class Bound:
    """Mean + kS of one emission."""

    margin: float
    guard: float
    spots: dict[str, Spot]
    """Each unit's highest reading of it, the worst unit first. A unit may have none."""
    reads_high: bool
    """Some unit's level is from a prescan."""
    complete: bool
    """Each unit has a level of its own, and was measured as the others were."""

    @property
    def worst(self) -> Spot:
        return next(iter(self.spots.values()))


def check_size(spec: Statistics, units: int, reason: str | None) -> None:
    fewest = min(map(int, spec.k))
    if units < fewest:
        raise Refusal(say("sample_too_small", fewest=fewest, units=units), pointer="/statistics")
    if units < spec.usual_minimum and not (reason or "").strip():
        raise Refusal(
            say("small_sample_needs_reason", units=units, usual=spec.usual_minimum),
            pointer="/small_sample_reason",
            field="small_sample_reason",
        )


def k_factor(spec: Statistics, units: int) -> tuple[float, Literal["printed", "computed"]]:
    if str(units) in spec.k:
        return spec.k[str(units)], "printed"
    from scipy.special import nctdtrit, ndtri  # Slow to import, and seldom needed.

    root = np.sqrt(units)
    k = nctdtrit(units - 1, ndtri(spec.proportion) * root, spec.confidence) / root
    return float(k), "computed"


def bounds_of(
    groups: list[Group], evidence: Evidence, unit: Unit | None
) -> tuple[list[Bound], list[Missing]]:
    """The bounds that matter, and what units lack. Only finals that matter stay awaited.

    A unit's level is its highest over polarisations, lines and leads. Tunings stay apart.
    """
    spec, known = evidence.equipment.ruleset.statistics, evidence.equipment.ruleset.conditions
    assert spec is not None
    by_tuning: dict[object, list[Group]] = {}
    for group in groups:
        tuning = {name: value for name, value in group.conditions.items() if known[name].of_source}
        by_tuning.setdefault(key_of(tuning), []).append(group)
    bounds, missing = list[Bound](), list[Missing]()
    for alike in by_tuning.values():
        unlike = _measured_otherwise(alike, evidence)
        matched = match_emissions(alike, evidence.samples, spec, unit)
        found, unread = _bounds(matched, spec, evidence.samples, measured_alike=not unlike)
        bounds += found
        missing += unlike + unread
    return bounds, missing


def _measured_otherwise(groups: list[Group], evidence: Evidence) -> list[Missing]:
    by_unit: dict[str | None, list[Conditions]] = {}
    for group in groups:
        by_unit.setdefault(group.sample, []).append(group.conditions)
    return [
        Missing(kind="sample", detail=say("unit_not_measured"), conditions=wanted, sample=name)
        for wanted in {key_of(group.conditions): group.conditions for group in groups}.values()
        for name in evidence.samples
        if not any(_stands_for(own, wanted, evidence.equipment) for own in by_unit.get(name, []))
    ]


def _stands_for(own: Conditions, wanted: Conditions, equipment: Equipment) -> bool:
    return own.keys() == wanted.keys() and all(
        own[name] == value
        or is_worst(name, own[name], equipment)
        or is_worst(name, value, equipment)
        for name, value in wanted.items()
    )


def _bounds(
    matched: Matched, spec: Statistics, samples: list[str], measured_alike: bool
) -> tuple[list[Bound], list[Missing]]:
    room_of = partial(_room, k=k_factor(spec, len(samples))[0])
    if (undecided := _is_over(matched, room_of(matched.margins)) & matched.reads_high).any():
        # Some units' finals beside the others' prescans make a spread that the units do not have.
        alike = matched.by_prescans(undecided)
        meets = ~_is_over(alike, room_of(alike.margins))
        matched = matched.by_prescans(undecided & meets)
    unread, room = np.isinf(matched.margins), room_of(matched.margins)
    over = _is_over(matched, room)
    matched.await_finals(over & matched.reads_high, spec, room_of)
    proven = ~matched.reads_high & ~unread.any(axis=0)
    bounds, missing = [], []
    for emission in _worth_reporting(matched, room - matched.guards, over, proven):
        spots = matched.spots(emission)
        bound = Bound(
            margin=room.item(emission),
            guard=matched.guards.item(emission),
            spots={samples[number]: spot for number, spot in spots.items()},
            reads_high=bool(matched.reads_high[emission]),
            complete=measured_alike and len(spots) == len(samples),
        )
        bounds.append(bound)
        if over[emission]:
            missing += [_unread(bound, name) for name in samples if name not in bound.spots]
    return bounds, missing


def _room(margins: Floats, k: float) -> Floats:
    """The margin of mean + kS. A unit that lists nothing takes the others' highest level."""
    margins = np.where(np.isinf(margins), margins.min(axis=0), margins)
    room: Floats = margins.mean(axis=0) - k * margins.std(axis=0, ddof=1)
    room[np.abs(room) <= NOISE] = 0
    return room


def _is_over(matched: Matched, room: Floats) -> Flags:
    return np.asarray(room < matched.guards * (1 - NOISE))


def _worth_reporting(matched: Matched, room: Floats, over: Flags, proven: Flags) -> list[int]:
    """Those over the limit, the worst that is proven, and the worst in each band."""
    worst_first = np.argsort(room, kind="stable")
    in_each_band = worst_first[np.unique(matched.cells[worst_first], return_index=True)[1]]
    chosen = [
        worst_first[over[worst_first]][:_MOST_BOUNDS],
        worst_first[proven[worst_first]][:1],
        in_each_band,
    ]
    return list(dict.fromkeys(np.concatenate(chosen).tolist()))


def _unread(bound: Bound, name: str) -> Missing:
    judged, index = bound.worst
    series = judged.series
    at_hz = series.x.item(index) if series.located else None
    detail = say("unit_not_measured")
    return Missing(
        kind="sample",
        detail=detail if at_hz is None else say("unit_needs_reading", frequency=hertz(at_hz)),
        conditions=series.posted_as or series.conditions,
        sample=name,
        frequency_hz=at_hz,
    )


def described(
    bound: Bound, spec: Statistics, samples: list[str], clause: Clause
) -> SampleStatistics:
    """The figures behind a bound, as levels beside the limit at the worst unit's point."""
    worst, index = bound.worst
    limit, is_upper = worst.limit_at(index)
    sign = 1 if is_upper else -1
    levels = []
    for name in samples:
        judged, point = bound.spots.get(name, bound.worst)
        levels.append(limit - sign * judged.margin.item(point))
    k, k_source = k_factor(spec, len(samples))
    return SampleStatistics(
        n=len(samples),
        mean=tidy(float(np.mean(levels))),
        standard_deviation=tidy(round(float(np.std(levels, ddof=1)), 12)),
        k=tidy(k),
        k_source=k_source,
        bound=tidy(limit - sign * bound.margin),
        margin=tidy(bound.margin, 10),
        applied_to="each_frequency",
        units=[
            UnitLevel(sample=name, level=tidy(level), assumed=name not in bound.spots)
            for name, level in zip(samples, levels, strict=True)
        ],
        clause=clause,
    )
