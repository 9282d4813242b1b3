"""Readings that call for others: a tag's other polarisation, and the rest of the leads."""

from collections.abc import Iterator

from limitline.engine.conditions import is_worst
from limitline.engine.series import described, key_of
from limitline.engine.sweeps.claims import is_tagged
from limitline.engine.verdicts.groups import Evidence, Group
from limitline.messages import say
from limitline.model.verdict import Conditions, Missing
from limitline.rulebook.format.rules import Rule


def counterparts(
    rule: Rule, groups: list[Group], evidence: Evidence, each: bool
) -> Iterator[Missing]:
    """`each` asks for every required condition. A tag's counterpart is needed in any scope."""
    known = evidence.equipment.ruleset.conditions
    for name in evidence.equipment.ruleset.quantities[rule.quantity].conditions:
        if known[name].all_needed and rule.listed:
            yield from _other_choices(name, groups, evidence)
        if each and (attribute := known[name].counted_by):
            yield from _too_few(
                name, evidence.equipment.attributes.get(attribute, 0), groups, evidence
            )


def _other_choices(name: str, groups: list[Group], evidence: Evidence) -> Iterator[Missing]:
    equipment = evidence.equipment
    choices = equipment.ruleset.conditions[name].choices
    for (sample, rest), read in _values_by_setting(name, groups).items():
        if any(is_worst(name, value, equipment) for value in read):
            continue
        for choice in choices if is_tagged(next(iter(read.values())).series[0], equipment) else []:
            if choice not in read:
                yield _not_measured(dict(rest) | {name: choice}, sample)


def _too_few(
    name: str, wanted: float, groups: list[Group], evidence: Evidence
) -> Iterator[Missing]:
    for sample in dict.fromkeys(group.sample for group in groups):
        read = {group.conditions.get(name) for group in groups if group.sample == sample}
        if len(read) < wanted and not any(
            is_worst(name, value, evidence.equipment) for value in read
        ):
            detail = say("too_few_values", name=name, wanted=f"{wanted:g}", count=len(read))
            yield Missing(kind="not_measured", detail=detail, sample=sample)


_Setting = tuple[str | None, tuple[tuple[str, str | float], ...]]
"""A unit, and every condition but one."""


def _values_by_setting(name: str, groups: list[Group]) -> dict[_Setting, dict[str | float, Group]]:
    found: dict[_Setting, dict[str | float, Group]] = {}
    for group in groups:
        if name in group.conditions:
            rest = {other: value for other, value in group.conditions.items() if other != name}
            found.setdefault((group.sample, key_of(rest)), {})[group.conditions[name]] = group
    return found


def _not_measured(conditions: Conditions, sample: str | None) -> Missing:
    detail = say("not_measured_under", conditions=described(conditions))
    return Missing(kind="not_measured", detail=detail, conditions=conditions, sample=sample)
