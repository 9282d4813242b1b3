"""Judging one rule's readings under one set of equal conditions, for one unit."""

from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.lookup import reading_of
from limitline.engine.evidence.settings import broken, trace_facts
from limitline.engine.lines.declared import Mask
from limitline.engine.lines.line import Reading, line_for
from limitline.engine.lines.margins import Judged, compare
from limitline.engine.numbers import hertz, position
from limitline.engine.series import Series
from limitline.engine.sweeps.claims import is_tagged, untagged
from limitline.engine.sweeps.coverage import lacking
from limitline.engine.sweeps.detectors import detector_rank, rank_readings, unstated_bandwidths
from limitline.engine.sweeps.finals import settle, unproven
from limitline.engine.sweeps.plausibility import implausible_finals
from limitline.engine.sweeps.required import stand_ins
from limitline.engine.sweeps.steps import Steps
from limitline.engine.sweeps.straddles import hold_to_the_lower_side, note_the_carrier
from limitline.engine.sweeps.untagged import await_tags
from limitline.engine.validity import group_key
from limitline.engine.verdicts.decision import guard_band
from limitline.messages import say
from limitline.model.base import DecisionRule
from limitline.model.units import UNITS, Unit
from limitline.model.verdict import Conditions, Hold, Missing
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.formula import TRACE_NAMES, Variables, parse

Spot: TypeAlias = tuple[Judged, int]
"""One point of one series."""


@dataclass(frozen=True)
class Evidence:
    """What every rule of one type is judged with."""

    equipment: Equipment
    series: list[Series]
    decision: DecisionRule
    masks: dict[str, Mask]
    samples: list[str]

    def unit_of(self, rule: Rule) -> Unit | None:
        return UNITS.get(self.equipment.unit_of(rule.quantity) or "")


@dataclass(eq=False)
class Group:
    conditions: Conditions
    sample: str | None
    series: list[Series]
    steps: Steps | None = None
    judged: list[Judged] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)

    @property
    def has_a_limited_reading(self) -> bool:
        return any(not j.series.borrowed and np.count_nonzero(j.cell >= 0) for j in self.judged)


def grouped(rule: Rule, series: list[Series], evidence: Evidence) -> list[Group]:
    equipment = evidence.equipment
    groups: dict[object, Group] = {}
    for one in series:
        conditions = one.conditions
        if not rule.listed and is_tagged(one, equipment):
            conditions = untagged(conditions, equipment)
        tags = () if rule.listed else equipment.version.tags
        plain = {
            name: value
            for name, value in conditions.items()
            if name not in tags and not _is_own_tuning(name, value, equipment)
        }
        key = group_key(plain, one.sample, rule, equipment), one.can_only_fail
        groups.setdefault(key, Group(conditions, one.sample, [])).series.append(one)
    return list(groups.values())


def _is_own_tuning(name: str, value: str | float, equipment: Equipment) -> bool:
    """A reading that repeats the equipment's tuning is one with those that leave it unstated."""
    return equipment.ruleset.conditions[name].of_source and equipment.defaults.get(name) == value


def judged_group(rule: Rule, group: Group, evidence: Evidence, reading: Reading) -> Group:
    equipment, unit = evidence.equipment, evidence.unit_of(rule)
    variables = equipment.variables(group.conditions)
    for name, quantity in rule.uses.items():
        variables[name] = reading_of(
            quantity, group.conditions, group.sample, evidence.series, equipment
        )
        if variables[name] is None:
            detail = say("limit_needs_reading", quantity=quantity)
            return _placed(replace(group, missing=[Missing(kind="not_measured", detail=detail)]))
    mask = evidence.masks.get(rule.quantity) if rule.not_held else None

    def new_steps() -> Steps:
        declared = mask.side(rule, variables) if mask else None
        return Steps(rule, line_for(rule, equipment, variables, reading, declared), equipment)

    key = "line", id(rule), reading, *group.conditions.items()
    steps = new_steps() if mask or rule.uses else equipment.remember(key, new_steps)
    line = steps.line
    able = [series for series in group.series if detector_rank(series, rule, equipment) >= 0]
    extra = stand_ins(able, steps)
    judged, missing = [], []
    for series in [*group.series, *extra]:
        rank = detector_rank(series, rule, equipment)
        one = compare(series, line, unit, searching=rank > 0)
        if series.claimed is not None and not rule.listed:
            one.margin[series.claimed], one.cell[series.claimed] = np.inf, -1
        one.detector_rank = rank
        rank_readings(one, steps)
        one.guard = guard_band(one, rule, evidence.decision, equipment)
        hold_to_the_lower_side(one, steps)
        note_the_carrier(one, steps)
        judged.append(one)
    for one in judged:
        series, faults = one.series, one.series.broken_settings
        if rule.settings and not series.borrowed:
            faults = faults + _broken_settings(rule, series, group, variables, equipment)
        faults = faults + list(unstated_bandwidths(one, unit))
        missing += [Missing(kind="settings", detail=fault) for fault in faults]
    group = Group(group.conditions, group.sample, group.series, steps, judged)
    if rule.until_tagged:
        await_tags(judged, steps, unit)
        return _placed(replace(group, missing=missing))
    settle(judged, steps, unit)
    group.holds += implausible_finals(judged, steps, unit)
    group.missing = missing + _lacking(rule, group, able + extra, steps, equipment)
    return _placed(group)


def _broken_settings(
    rule: Rule, series: Series, group: Group, variables: Variables, equipment: Equipment
) -> list[str]:
    def check(facts: Variables) -> list[str]:
        return broken(
            rule.settings, equipment.extended({**variables, **facts}, rule.let), equipment
        )

    of_the_trace = any(parse(one.holds).names & TRACE_NAMES for one in rule.settings)
    if of_the_trace or rule.uses or rule.let:
        facts = trace_facts(series.x, series.values, series.rbw_hz, series.detector)
        if series.searched:
            facts["covers_from_hz"], facts["covers_to_hz"] = series.searched
        if series.top is not None:
            facts["highest_reading"] = series.top
        return check(series.conditions | facts)
    return equipment.remember(("settings", id(rule), *group.conditions.items()), lambda: check({}))


def _lacking(
    rule: Rule, group: Group, able: list[Series], steps: Steps, equipment: Equipment
) -> list[Missing]:
    sweeps = [series for series in able if rule.listed or not is_tagged(series, equipment)]
    if (rule.listed and group.has_a_limited_reading) or (
        not rule.listed and all(is_tagged(series, equipment) for series in group.series)
    ):
        too_low = [_too_low(spot, rule, steps) for spot in unproven(group.judged, steps)[:50]]
        return too_low + [m for m in lacking(sweeps, steps) if m.kind == "no_reading"]
    if not sweeps and rule.detector:
        return [Missing(kind="not_measured", detail=say("needs_detector", detector=rule.detector))]
    return lacking([s for s in sweeps if not (rule.listed and s.borrowed)], steps)


def _too_low(spot: Spot, rule: Rule, steps: Steps) -> Missing:
    judged, index = spot
    x, at_hz = judged.series.x[index], judged.point(index).frequency_hz
    place = position(x, steps.line.axis)
    if judged.detector_rank < 0:
        detail = say("place_needs_detector", place=place, detector=rule.detector)
        return Missing(kind="not_measured", detail=detail, frequency_hz=at_hz)
    rbw = hertz(steps.bandwidth_to_use(judged.line.cells[judged.cell[index]], x) or 0)
    detail = say("place_needs_bandwidth", place=place, rbw=rbw)
    return Missing(kind="settings", detail=detail, frequency_hz=at_hz)


def _placed(group: Group) -> Group:
    """Says under which conditions, and of which unit, each thing is missing."""
    for missing in group.missing:
        missing.conditions, missing.sample = group.conditions, group.sample
    return group
