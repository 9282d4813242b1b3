"""The highest emissions that a result lists, and their total."""

import numpy as np

from limitline.engine.numbers import NOISE, tidy
from limitline.engine.sweeps.detectors import emissions
from limitline.engine.sweeps.steps import Steps
from limitline.engine.verdicts.groups import Evidence, Spot
from limitline.engine.verdicts.status import RuleStatus
from limitline.model.verdict import Result
from limitline.rulebook.format.rules import Rule

_MOST_TOTALLED = 1000


def add_emissions(
    result: Result, rule: Rule, rule_status: RuleStatus, evidence: Evidence, count: int
) -> None:
    unit = evidence.unit_of(rule)
    found: list[tuple[Spot, float]] = []
    totals = []
    for group in rule_status.groups:
        if group.steps is None:
            continue
        spots = emissions(group.judged, group.steps, unit, _MOST_TOTALLED if rule.total else count)
        if rule.total:
            spots, total = _totalled(spots, rule.total.above_fraction)
            totals += [(total, len(spots))] if total is not None else []
        spots.sort(key=margin_at)
        found += _with_reach(spots if totals else spots[: 4 * count], group.steps)
    found.sort(key=lambda entry: margin_at(entry[0]))
    count = max([count, *(number for _, number in totals)])
    taken: list[float] = []
    for (judged, index), reach in found:
        x = judged.series.x.item(index)
        for other in taken:
            if abs(x - other) <= reach:
                break
        else:
            taken.append(x)
            result.emissions.append(judged.point(index))
        if len(taken) == count:
            break
    if totals:
        result.total = tidy(max(totals)[0])


def margin_at(spot: Spot) -> float:
    judged, index = spot
    return judged.margin.item(index)


def _with_reach(spots: list[Spot], steps: Steps) -> list[tuple[Spot, float]]:
    reaches: dict[Spot, float] = {}
    for judged in {judged for judged, _ in spots if judged.series.located}:
        own = [(one, index) for one, index in spots if one is judged]
        at = np.array([index for _, index in own])
        reach = steps.resolution(judged.series, judged.cell[at], at)
        reaches.update(zip(own, reach.tolist(), strict=True))
    return [(spot, reaches.get(spot, 0.0)) for spot in spots]


def _totalled(spots: list[Spot], fraction: float) -> tuple[list[Spot], float | None]:
    """Once one emission is over the fraction of its limit: all that count, and their sum."""

    def is_over(spot: Spot) -> bool:
        judged, index = spot
        return bool(judged.values[index] > fraction * judged.limit_at(index)[0] * (1 + NOISE))

    if not any(map(is_over, spots)):
        return spots, None
    # The ripples of a sweep's noise floor are no emissions; whatever the lab listed is one.
    counted = [
        (judged, index)
        for judged, index in spots
        if is_over((judged, index)) or judged.series.listed or judged.series.x.size < 100
    ]
    return counted, sum(float(judged.values[index]) for judged, index in counted)
