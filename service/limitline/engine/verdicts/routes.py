"""Routes of which one suffices: choosing the one that counts, for all bands or for each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from limitline.engine.equipment import Equipment
from limitline.engine.series import WORST
from limitline.engine.verdicts.decision import first_of
from limitline.engine.verdicts.groups import Group
from limitline.messages import say
from limitline.model.names import listed
from limitline.rulebook.format.routes import OneOf
from limitline.rulebook.format.rules import Rule

if TYPE_CHECKING:
    from limitline.engine.verdicts.drafts import DraftResult

Drafter: TypeAlias = Callable[[str, Rule, bool], "DraftResult | None"]
"""Judges a rule. With True, as in a full scope."""

Bands: TypeAlias = tuple[int, ...] | None
"""Some of a rule's bands, by index. None stands for all."""


@dataclass(eq=False)
class _Trial:
    """What one route gives."""

    drafts: list["DraftResult"]

    @property
    def is_measured(self) -> bool:
        return any(one.rule_status.groups for one in self.drafts)

    @property
    def doubted(self) -> list[tuple["DraftResult", Group]]:
        """The groups of readings that do not meet their limit."""
        return [
            (one, group)
            for one in self.drafts
            for worst_point in one.rule_status.worst_points
            for group in one.rule_status.groups
            if worst_point.status != "pass" and worst_point.judged in group.judged
        ]

    @property
    def rank(self) -> tuple[int, int]:
        """Least is best. A fail stands until another route has all its readings."""
        results = [one.result for one in self.drafts]
        points = -sum(result.points_judged for result in results)
        if not self.is_measured:
            return 4, 0
        status = first_of([result.status for result in results])
        if status == "fail":
            return 2, points
        if status == "pass":
            return 0, points
        return 3 if any(result.missing for result in results) else 1, points


def by_the_best_route(spec: OneOf, equipment: Equipment, draft_of: Drafter) -> list["DraftResult"]:
    """The results of the routes that count, and as waived ones those of other measured routes."""
    routes = [[one for one in route if one in equipment.rules] for route in spec.routes]
    routes = [route for route in routes if route]
    if not routes:
        return []

    def trials(bands: Bands, whole: bool) -> list[_Trial]:
        return [_trial(route, bands, whole, equipment, draft_of) for route in routes]

    # Against a reading over its limit, a part of another route proves nothing.
    first = trials(None, whole=False)
    measured = [trial.is_measured for trial in first]
    whole = sum(measured) > 1 and any(trial.doubted for trial in first)
    count = sum(not band.if_posted for band in equipment.rules[routes[0][0]].bands) or 1
    stretches: list[Bands] = [None]
    if spec.band_by_band and sum(measured) > 1:
        stretches = [(index,) for index in range(count)]
    counting = [_that_count(trials(bands, whole)) for bands in stretches]
    drafts = []
    for number, route in enumerate(routes):
        others = listed(rule_id for other in routes if other is not route for rule_id in other)
        for counts in (True, False) if measured[number] else (True,):
            chosen = tuple(i for i, best in enumerate(counting) if (number in best) == counts)
            if not chosen:
                continue
            bands = None if len(chosen) == len(stretches) else chosen
            for one in _trial(route, bands, whole and counts, equipment, draft_of).drafts:
                one.waived = not counts
                one.result.notes.append(
                    say("route_counts" if counts else "route_waived", others=others)
                )
                drafts += [one] if counts or one.rule_status.worst_points else []
    return drafts


def _trial(
    route: list[str], bands: Bands, whole: bool, equipment: Equipment, draft_of: Drafter
) -> _Trial:
    found = (draft_of(rule_id, equipment.part_of(rule_id, bands), whole) for rule_id in route)
    return _Trial([one for one in found if one])


def _that_count(trials: list[_Trial]) -> set[int]:
    """The best route, and any whose doubted readings are of something that it did not measure."""
    best = min(trials, key=lambda trial: trial.rank)
    return {
        number
        for number, trial in enumerate(trials)
        if trial is best or not all(_answers(best, *doubted) for doubted in trial.doubted)
    }


def _answers(best: _Trial, doubted: "DraftResult", group: Group) -> bool:
    """Whether the best route was measured on the same unit, port, lead and so on."""
    for one in best.drafts:
        stated = {name for other in one.rule_status.groups for name in other.conditions}
        names = (group.conditions.keys() & stated) - {*one.rule.when, *doubted.rule.when}
        if not any(
            other.sample in (group.sample, None)
            and all(other.conditions.get(n) in (group.conditions[n], WORST) for n in names)
            for other in one.rule_status.groups
        ):
            return False
    return True
