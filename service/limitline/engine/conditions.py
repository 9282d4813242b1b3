"""Conditions: read as people type them, completed from defaults, matched against rules."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from limitline.engine.attributes import as_number
from limitline.engine.equipment import Equipment
from limitline.engine.series import WORST, Series
from limitline.messages import say
from limitline.model.base import Setting
from limitline.model.names import fold, listed, match, unknown
from limitline.model.refusal import Refusal, clip, pointer_to
from limitline.model.verdict import Conditions
from limitline.rulebook.format.rules import Planned, Rule
from limitline.rulebook.format.terms import Value, When, values_of
from limitline.rulebook.format.vocabulary import Condition
from limitline.rulebook.formula import parse

DETECTOR = "detector"
FUNCTION = "function"

_PAIR = re.compile(r"\s*[-‐–—−/,]\s*")


def read_conditions(
    stated: Mapping[str, Setting], equipment: Equipment, pointer: str
) -> Conditions:
    """The stated conditions under their own names, with `detector` and `function` as text."""
    known = equipment.ruleset.conditions
    built_in = [DETECTOR, *([FUNCTION] if equipment.ruleset.several_functions else [])]
    conditions: Conditions = {}
    for spelling, value in stated.items():
        where = f"{pointer}/conditions{pointer_to(spelling)}"
        name = spelling if spelling in known else match(spelling, [*known, *built_in])
        if name is None:
            raise Refusal(unknown("condition", spelling, [*known, *built_in]), pointer=where)
        if name in conditions:
            raise Refusal(say("condition_stated_twice", name=name), pointer=where)
        conditions[name] = _value(name, known[name], value, where) if name in known else str(value)
    return conditions


def _value(name: str, spec: Condition, value: Setting, pointer: str) -> str | float:
    text = f"{value:g}" if isinstance(value, float) else unicodedata.normalize("NFKC", str(value))
    if choice := _choice(spec, text):
        return choice
    if fold(text) == WORST:
        return WORST
    if spec.kind == "text":
        return text.strip()
    if spec.kind == "number":
        number = as_number(value)
        if number is None:
            raise Refusal(say("condition_is_a_number", name=name, text=clip(text)), pointer=pointer)
        return number
    ends = [_choice(spec, end) for end in _PAIR.split(text)]
    if spec.pairs and len(ends) == 2 and ends[0] and ends[1] and ends[0] != ends[1]:
        return f"{ends[0]}-{ends[1]}"
    raise Refusal(unknown(name, text, spec.choices), pointer=pointer, field=name)


def _choice(spec: Condition, text: str) -> str | None:
    if text in spec.choices:
        return text
    return match(text, spec.choices) or spec.aliases.get(match(text, spec.aliases) or "")


def complete(stated: Conditions, quantity: str, equipment: Equipment, pointer: str) -> Conditions:
    """Fills in defaults, and checks each value against those that the type's rules name."""
    key = "conditions", quantity, *stated.items()
    return dict(equipment.remember(key, lambda: _completed(stated, quantity, equipment, pointer)))


def _completed(stated: Conditions, quantity: str, equipment: Equipment, pointer: str) -> Conditions:
    rules = equipment.rules_fed_by(quantity)
    spec = equipment.ruleset.quantities[quantity]
    stated = _in_the_rules_units(stated, rules, equipment)
    conditions = dict(stated)
    for name in dict.fromkeys([*spec.conditions, *stated]):
        condition = equipment.ruleset.conditions[name]
        required = each_value(rules, name, equipment)
        if name not in stated:
            if name in equipment.defaults and (not rules or named_values(rules, name) or required):
                conditions[name] = equipment.defaults[name]
            elif len(required) == 1 and all(name in rule.each for rule in rules):
                conditions[name] = required[0]
        elif stated[name] == WORST and WORST not in condition.choices:
            _check_worst(name, rules, f"{pointer}/conditions/{name}")
        elif required and condition.kind == "choice" and not _is_planned(rules, name):
            allowed = list(dict.fromkeys([*required, *named_values(rules, name)]))
            value = _among(str(stated[name]), allowed, spec.network.inputs if spec.network else [])
            if value is None:
                raise Refusal(
                    say(
                        "condition_not_of_type",
                        type=equipment.type,
                        quantity=quantity,
                        name=name,
                        stated=stated[name],
                        allowed=listed(allowed),
                    ),
                    pointer=f"{pointer}/conditions/{name}",
                )
            conditions[name] = value
    return conditions


def _in_the_rules_units(stated: Conditions, rules: list[Rule], equipment: Equipment) -> Conditions:
    """An input level in dBm is held to a range in dBµV too."""
    named = {name for rule in rules for name in (*rule.valid, *rule.when)}
    conditions = dict(stated)
    for name, value in stated.items():
        for other, offset in equipment.ruleset.conditions[name].same_as.items():
            if other in named and name not in named and isinstance(value, float):
                conditions.setdefault(other, round(value + offset, 2))
    return conditions


def _among(value: str, allowed: list[Value], inputs: list[str]) -> str | None:
    ends = value.split("-")
    others = [end for end in ends if end not in inputs]
    for spelling in (value, "-".join(reversed(ends)), *(others if len(others) == 1 else [])):
        if spelling in allowed:
            return spelling
    holding = [str(pair) for pair in allowed if value in str(pair).split("-")]
    return holding[0] if len(holding) == 1 else None


def _check_worst(name: str, rules: list[Rule], pointer: str) -> None:
    """The maximum over ports is the worst case only under one upper limit for all of them."""
    for rule in rules:
        cells = [*rule.bands, *([rule.limit] if rule.limit else [])]
        upper = all(c.max is not None and c.min is None for c in cells) or rule.not_held
        depends = name in rule.when or any(name in band.when for band in rule.bands)
        edges = [text for band in rule.bands for text in (band.low, band.high, band.if_, band.max)]
        formulas = [*edges, rule.offset, *rule.let.values()]
        depends |= any(isinstance(text, str) and name in parse(text).names for text in formulas)
        if depends or not upper or rule.source:
            raise Refusal(
                say("max_is_not_worst", name=name, quantity=rule.quantity),
                pointer=pointer,
            )


def _is_planned(rules: list[Rule], name: str) -> bool:
    return any(isinstance(entry, Planned) for rule in rules for entry in rule.each.get(name, []))


def each_value(rules: list[Rule], name: str, equipment: Equipment) -> list[Value]:
    options = (option for rule in rules for option in required_values(rule, name, equipment))
    return list(dict.fromkeys(value for option in options for value in option))


def named_values(rules: list[Rule], name: str) -> list[Value]:
    def whens(rule: Rule) -> Iterator[Mapping[str, Value | list[Value]]]:
        yield from (rule.when, rule.unless, *(band.when for band in rule.bands))
        if rule.source:
            yield from (rule.source.when, rule.source.unless, rule.source.reference)

    return [v for rule in rules for when in whens(rule) for v in values_of(when.get(name, []))]


def required_values(rule: Rule, name: str, equipment: Equipment) -> list[tuple[Value, ...]]:
    """What a full scope needs of one condition. Each entry is met by any of its members."""
    options: list[tuple[Value, ...]] = []
    for entry in rule.each.get(name, []):
        if not isinstance(entry, Planned):
            options.append(tuple(values_of(entry)))
        elif not equipment.holds(entry.if_, equipment.attributes):
            continue
        elif entry.formula:
            values = np.atleast_1d(equipment.work_out(entry.formula, equipment.attributes)).tolist()
            options.append(tuple(v if isinstance(v, str) else round(float(v), 9) for v in values))
        elif entry.value is not None:
            options.append((entry.value,))
    singles = {option[0] for option in options if len(option) == 1}
    return [o for o in dict.fromkeys(options) if len(o) == 1 or singles.isdisjoint(o)]


def required_combinations(rule: Rule, equipment: Equipment) -> list[dict[str, tuple[Value, ...]]]:
    options = {name: required_values(rule, name, equipment) for name in rule.each}
    options = {name: values for name, values in options.items() if values}
    return [dict(zip(options, chosen, strict=True)) for chosen in product(*options.values())]


def parts_needed(
    rule: Rule, posted: list[Conditions], equipment: Equipment
) -> list[dict[str, tuple[Value, ...]]]:
    """Every part, for a condition of `parts` that all the answers state."""
    needed: list[dict[str, tuple[Value, ...]]] = []
    for name, parts in rule.parts.items():
        if posted and all(name in conditions for conditions in posted):
            values = (
                each_value(equipment.rules_fed_by(parts), name, equipment)
                if isinstance(parts, str)
                else parts
            )
            needed += [{name: (value,)} for value in dict.fromkeys(values)]
    return needed


def fixed_by(when: When) -> Conditions:
    """The conditions to which `when` leaves only one value."""
    return {name: values_of(v)[0] for name, v in when.items() if len(values_of(v)) == 1}


def meets(conditions: Mapping[str, Value], when: When, unless: When | None = None) -> bool:
    if unless and any(conditions.get(name) in values_of(v) for name, v in unless.items()):
        return False
    return all(conditions.get(name) in values_of(wanted) for name, wanted in when.items())


def selects(when: When, series: Series, equipment: Equipment) -> bool:
    """`meets`, but a limit is never skipped because the reading left its condition unstated."""
    stated = {name: wanted for name, wanted in when.items() if name in series.conditions}
    if not meets(series.conditions, stated):
        return False
    for name in when.keys() - stated.keys():
        named = named_values(equipment.rules_fed_by(series.quantity), name)
        choices = [str(value) for value in dict.fromkeys(named)]
        raise Refusal(
            say(
                "limit_depends_on_condition",
                quantity=series.quantity,
                type=equipment.type,
                name=name,
                choices=listed(choices),
            ),
            pointer=f"{series.pointer}/conditions/{name}",
            field=name,
            choices=choices,
        )
    return True


def spread_worst(all_series: list[Series], equipment: Equipment) -> list[Series]:
    """Copies `max` data to each value of a condition, where other data names single values."""
    named = {(s.quantity, n) for s in all_series for n, v in s.conditions.items() if v != WORST}
    spread = []
    for series in all_series:
        rules = equipment.rules_fed_by(series.quantity)
        options = {
            name: values
            for name, value in series.conditions.items()
            if is_worst(name, value, equipment)
            and (series.quantity, name) in named
            and (values := each_value(rules, name, equipment))
        }
        spread += [
            replace(
                series,
                conditions=series.conditions | dict(zip(options, chosen, strict=True)),
                posted_as=series.posted_as or series.conditions,
            )
            if options
            else series
            for chosen in product(*options.values())
        ]
    return spread


def is_worst(name: str, value: Value | None, equipment: Equipment) -> bool:
    return value == WORST and WORST not in equipment.ruleset.conditions[name].choices
