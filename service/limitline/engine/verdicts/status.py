"""A rule's status: what all its groups of readings come to."""

from dataclasses import dataclass, field, replace

import numpy as np

from limitline.engine.conditions import (
    fixed_by,
    is_worst,
    meets,
    parts_needed,
    required_combinations,
)
from limitline.engine.lines.line import Reading
from limitline.engine.lines.margins import Judged
from limitline.engine.series import described
from limitline.engine.sweeps.claims import is_tagged
from limitline.engine.verdicts.bounds import check_bounds
from limitline.engine.verdicts.counterparts import counterparts
from limitline.engine.verdicts.decision import ORDER, decide
from limitline.engine.verdicts.dial import allow_for_the_dial
from limitline.engine.verdicts.groups import Evidence, Group, Spot, judged_group
from limitline.engine.verdicts.sample import Bound, bounds_of
from limitline.messages import say
from limitline.model.base import Status
from limitline.model.verdict import Missing
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.format.terms import Value


@dataclass(frozen=True)
class WorstPoint:
    """The worst point of one series, or one bound of a sample."""

    spot: Spot
    margin: float
    guard: float
    status: Status
    reason: str | None
    bound: Bound | None = None

    @property
    def judged(self) -> Judged:
        judged, _ = self.spot
        return judged


@dataclass
class RuleStatus:
    groups: list[Group]
    worst_points: list[WorstPoint]
    missing: list[Missing]
    status: Status = "pass"
    reason: str | None = None
    left_out: list[Group] = field(default_factory=list)
    """Groups that were compared with the limit, and have no part in the status."""


def status_of(
    rule: Rule,
    posted: list[Group],
    lacking: list[Missing],
    evidence: Evidence,
    reading: Reading,
    *,
    each: bool,
    together: bool,
) -> RuleStatus:
    """`each` asks for every required condition; `together` judges the units as a sample."""
    judged = [judged_group(rule, group, evidence, reading) for group in posted]
    if rule.dialled:
        allow_for_the_dial(rule.dialled, judged)
    for group in judged:
        check_bounds(group)
    groups = _that_count(rule, judged, evidence, each)
    missing = [item for group in groups for item in group.missing] + lacking
    asked = rule.need == "required" or not all(_is_unasked(rule, group) for group in groups)
    if each and asked and not rule.until_tagged:
        told = [item.conditions for item in lacking]
        missing += [
            one for one in _not_measured(rule, groups, evidence) if one.conditions not in told
        ]
    told_of = [(item.sample, item.conditions) for item in missing if item.conditions]
    called_for = counterparts(rule, groups, evidence, each)
    missing += [one for one in called_for if (one.sample, one.conditions) not in told_of]
    rule_status = RuleStatus(groups, _worst_points(groups, evidence), missing)
    rule_status.left_out = [group for group in judged if group not in groups]
    if together and groups:
        _as_a_sample(rule_status, rule, evidence)
    _conclude(rule_status, rule)
    return rule_status


def _that_count(rule: Rule, judged: list[Group], evidence: Evidence, each: bool) -> list[Group]:
    """A reference, and a reading outside the conditions of test, count only against the unit."""
    references = _references(rule, evidence) if any(group.missing for group in judged) else set()
    groups = []
    for group in judged:
        first = group.series[0]
        is_subtracted = group.missing and all(
            (first.quantity, frozenset(series.conditions.items())) in references
            for series in group.series
        )
        if first.can_only_fail or is_subtracted:
            if any(
                worst_point.status != "pass" for worst_point in _worst_points([group], evidence)
            ):
                group.missing = []
                groups.append(group)
        elif _is_unasked(rule, group):
            groups += [group] if _worst_points([group], evidence) else []
        elif not (rule.partial or rule.until_tagged) or group.has_a_limited_reading:
            groups.append(group)
    if not rule.listed:
        return groups
    concerned = [g for g in groups if g.has_a_limited_reading or (g.judged and not g.missing)]
    return concerned or (groups if each and rule.need == "required" else [])


def _references(rule: Rule, evidence: Evidence) -> set[tuple[str, frozenset[tuple[str, Value]]]]:
    """The quantity and conditions of the reference of each `difference` that has its other side."""
    sources = [other.source for other in evidence.equipment.rules.values() if other.source]
    fixed = fixed_by(rule.when)
    return {
        (source.quantity, frozenset((fixed | other.conditions | source.reference).items()))
        for source in sources
        if source.reference
        for other in evidence.series
        if other.quantity == source.quantity and meets(other.conditions, source.when)
    }


def _is_unasked(rule: Rule, group: Group) -> bool:
    """Every band of its limit is `if_posted`, so it counts only as far as it shows anything."""
    cells = group.steps.line.cells if group.steps else []
    return rule.need != "required" and bool(cells) and all(cell.band.if_posted for cell in cells)


def _worst_points(groups: list[Group], evidence: Evidence) -> list[WorstPoint]:
    worst_points = []
    for judged in (
        judged for group in groups for judged in group.judged if judged.final_margin.size
    ):
        worst = [int(judged.final_margin.argmin())]
        if judged.rank[worst[0]] and not judged.rank.all():  # The rest may still prove a fail.
            worst.append(int(np.where(judged.rank, np.inf, judged.final_margin).argmin()))
        for index in dict.fromkeys(worst):
            margin = judged.final_margin.item(index)
            if margin < np.inf:
                status, reason = _weigh(margin, judged.guard, not judged.rank[index], evidence)
                worst_points.append(
                    WorstPoint((judged, index), margin, judged.guard, status, reason)
                )
    return worst_points


def _weigh(
    margin: float, guard: float, provable: bool, evidence: Evidence
) -> tuple[Status, str | None]:
    status, reason = decide(margin, guard, evidence.decision)
    return (status, reason) if provable or status == "pass" else ("inconclusive", "remeasure")


def _as_a_sample(rule_status: RuleStatus, rule: Rule, evidence: Evidence) -> None:
    """Mean + kS decides, even where one unit is over the limit."""
    bounds, unlike = bounds_of(rule_status.groups, evidence, evidence.unit_of(rule))
    known = [
        (item.sample, item.conditions)
        for item in rule_status.missing
        if item.kind == "not_measured"
    ]
    rule_status.missing += [item for item in unlike if (item.sample, item.conditions) not in known]
    worst_points = []
    for bound in bounds:
        status, reason = _weigh(bound.margin, bound.guard, not bound.reads_high, evidence)
        if status != "pass" and not bound.complete and not bound.reads_high:
            status, reason = "incomplete", "sample"
        worst_points.append(
            WorstPoint(bound.worst, bound.margin, bound.guard, status, reason, bound)
        )
    # Until the sample is whole, a unit over the limit gives the margin, though no status.
    over = [
        worst_point
        for worst_point in rule_status.worst_points
        if worst_point.margin < 0 and rule_status.missing
    ]
    rule_status.worst_points = worst_points + [
        replace(one, status="pass", reason=None) for one in over
    ]


def _not_measured(rule: Rule, groups: list[Group], evidence: Evidence) -> list[Missing]:
    equipment = evidence.equipment
    per_unit = equipment.ruleset.quantities[rule.quantity].per_unit
    swept = [
        group
        for group in groups
        if rule.listed or not all(is_tagged(series, equipment) for series in group.series)
    ]
    missing = []
    for sample in evidence.samples if per_unit and evidence.samples else [None]:
        posted = [group.conditions for group in swept if group.sample in (sample, None)]
        for wanted in required_combinations(rule, equipment) + parts_needed(
            rule, posted, equipment
        ):
            if not any(
                all(
                    c.get(n) in options or is_worst(n, c.get(n), equipment)
                    for n, options in wanted.items()
                )
                for c in posted
            ):
                conditions = fixed_by(rule.when) | {n: options[0] for n, options in wanted.items()}
                detail = say("not_measured_at_all")
                if conditions:
                    detail = say("not_measured_under", conditions=described(conditions))
                missing.append(
                    Missing(
                        kind="not_measured", detail=detail, conditions=conditions, sample=sample
                    )
                )
    return missing


def _conclude(rule_status: RuleStatus, rule: Rule) -> None:
    candidates: list[tuple[Status, str | None]] = []
    unheld = any(not worst_point.judged.line.held for worst_point in rule_status.worst_points)
    if rule.not_held and unheld:
        candidates.append(("inconclusive", "limit_not_held"))
    else:
        by_margin = sorted(rule_status.worst_points, key=lambda worst_point: worst_point.margin)
        candidates += [(worst_point.status, worst_point.reason) for worst_point in by_margin]
    kinds = {item.kind for item in rule_status.missing}
    if "settings" in kinds:
        candidates.append(("inconclusive", "settings"))
    elif kinds & {"coverage", "frequency", "no_reading"}:
        candidates.append(("incomplete", "coverage"))
    elif kinds:
        candidates.append(("incomplete", "not_measured" if "not_measured" in kinds else "sample"))
    searched = any(series.searched for group in rule_status.groups for series in group.series)
    if (searched and not rule.not_held) or rule.until_tagged:
        candidates.append(("pass", None))
    # No reading met a limit and none was searched for: that is never a pass.
    fallback: tuple[Status, str] = (
        "incomplete",
        "coverage" if rule_status.groups else "not_measured",
    )
    rule_status.status, rule_status.reason = min(
        candidates or [fallback], key=lambda c: ORDER.index(c[0])
    )
