"""Conditions of test: nominal values, valid ranges, and how a reading's conditions fit a rule."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from limitline.engine.conditions import each_value, meets, named_values
from limitline.engine.equipment import Equipment
from limitline.engine.series import WORST, key_of
from limitline.messages import say
from limitline.model.verdict import Conditions
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.format.terms import Value, When, values_of
from limitline.rulebook.format.validity import ValidRange
from limitline.rulebook.formula import parse
from limitline.rulebook.wording import valid_values, values_in_words

Fit: TypeAlias = Literal["valid", "can_fail", "set_aside", "other_rule"]
"""`can_fail`: no evidence of a pass, but the limit holds. `other_rule`: a port or tag differs."""


@dataclass(frozen=True)
class Match:
    """How a reading's conditions stand to one rule's."""

    fit: Fit
    needs: dict[str, str]
    """For each condition of test that is not met, what the rule needs."""


def nominal(conditions: Conditions, quantity: str, equipment: Equipment) -> Conditions:
    """The conditions, with a logged -9.8 °C as the -10 °C that a rule names."""
    key = "nominal", quantity, *conditions.items()
    return dict(equipment.remember(key, lambda: _nominal(conditions, quantity, equipment)))


def _nominal(conditions: Conditions, quantity: str, equipment: Equipment) -> Conditions:
    rules = equipment.rules_fed_by(quantity)
    settled = dict(conditions)
    for name, logged in conditions.items():
        spec = equipment.ruleset.conditions[name]
        if not isinstance(logged, float) or not (spec.tolerance or spec.tolerance_percent):
            continue
        named = [*named_values(rules, name), *each_value(rules, name, equipment)]
        named += [
            value for rule in rules if name in rule.valid for value in rule.valid[name].values
        ]
        numbers = [value for value in named if isinstance(value, float)]
        if not numbers:
            continue
        nearest = min(numbers, key=lambda number: abs(number - logged))
        tolerance = spec.tolerance or abs(nearest) * (spec.tolerance_percent or 0) / 100
        if round(abs(nearest - logged), 9) <= tolerance:
            settled[name] = nearest
    return settled


def match_of(conditions: Conditions, rule: Rule, equipment: Equipment, as_source: bool) -> Match:
    """`as_source`: the readings are of the quantity that the rule's own follows from."""
    key = "match", id(rule), as_source, *conditions.items()
    return equipment.remember(key, lambda: _match(conditions, rule, equipment, as_source))


def _match(conditions: Conditions, rule: Rule, equipment: Equipment, as_source: bool) -> Match:
    when, unless = selectors(rule, as_source)
    needs, fits = {}, set[Fit]()
    for name, value in conditions.items():
        valid = rule.valid.get(name)
        if valid and (fit := _fit(value, valid)) != "valid":
            needs[name] = valid_values(valid)
            fits.add(fit)
        elif not meets({name: value}, _only(when, name), _only(unless, name)):
            if not (valid or equipment.ruleset.conditions[name].of_test):
                return Match("other_rule", {})
            wanted = when.get(name)
            needs[name] = (
                values_in_words(values_of(wanted))
                if wanted is not None
                else say("any_but", values=values_in_words(values_of(unless[name])))
            )
            fits.add("set_aside")
    if "set_aside" in fits:
        return Match("set_aside", needs)
    return Match("can_fail" if fits else "valid", needs)


def selectors(rule: Rule, as_source: bool) -> tuple[When, When]:
    """The `when` and `unless` that pick the rule's readings, or those that they follow from."""
    if as_source and rule.source:
        return rule.source.when, rule.source.unless
    return rule.when, rule.unless


def _only(when: When, name: str) -> When:
    return {name: when[name]} if name in when else {}


def _fit(value: Value, valid: ValidRange) -> Fit:
    if value in valid.values:
        return "valid"
    numbers = [v for v in (*valid.values, valid.min, valid.max) if isinstance(v, float)]
    if isinstance(value, str):
        if value == WORST and numbers:
            return "valid"
        return "can_fail" if value in valid.easier else "set_aside"
    is_range = valid.min is not None or valid.max is not None
    under = valid.min is not None and value < valid.min
    over = valid.max is not None and value > valid.max
    if is_range and not under and not over:
        return "valid"
    side = "below" if value < min(numbers) else "above" if value > max(numbers) else None
    operating = valid.operating and valid.operating[0] <= value <= valid.operating[1]
    return "can_fail" if operating or side in valid.easier else "set_aside"


def is_valid(conditions: Conditions, ranges: Mapping[str, ValidRange]) -> bool:
    return all(
        _fit(conditions[name], valid) == "valid"
        for name, valid in ranges.items()
        if name in conditions
    )


def needed(needs: Mapping[str, str]) -> str:
    """Such as "gain_setting max, temperature_c 5 to 35"."""
    first, *others = (say("condition_is", name=name, value=value) for name, value in needs.items())
    for other in others:
        first = say("one_and_another", first=first, second=other)
    return first


def telling_apart(conditions: Conditions, rule: Rule, equipment: Equipment) -> Conditions:
    """The conditions that part a rule's readings. Any valid temperature is as good as another."""
    key = "telling apart", id(rule), *conditions.items()
    return equipment.remember(
        key, lambda: {n: v for n, v in conditions.items() if _tells_apart(n, v, rule, equipment)}
    )


def _tells_apart(name: str, value: Value, rule: Rule, equipment: Equipment) -> bool:
    if name in rule.each or name in rule.when or name in names_in(rule):
        return True
    if name in rule.valid:
        return _fit(value, rule.valid[name]) != "valid"
    return not equipment.ruleset.conditions[name].of_test or bool(named_values([rule], name))


def names_in(rule: Rule) -> set[str]:
    """The attributes and conditions that set the rule's limit."""
    amounts: list[object] = [rule.if_, rule.offset, rule.carrier, *rule.let.values()]
    for cell in (*rule.bands, rule.limit):
        amounts += [cell.min, cell.max, cell.nominal] if cell else []
    for band in rule.bands:
        amounts += [band.low, band.high, band.if_]
    names = {name for text in amounts if isinstance(text, str) for name in parse(text).names}
    return names | {name for band in rule.bands for name in band.when}


def group_key(
    conditions: Conditions, sample: str | None, rule: Rule, equipment: Equipment
) -> object:
    return sample, key_of(telling_apart(conditions, rule, equipment))
