"""What to measure for a type, and a document to fill in."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

import numpy as np

from limitline.engine.conditions import fixed_by, required_combinations
from limitline.engine.limits import limits_of, subject_with_examples
from limitline.engine.line import Cell, line_for
from limitline.engine.methods import methods_of
from limitline.engine.numbers import tidy
from limitline.engine.series import Series, key_of
from limitline.engine.steps import Steps
from limitline.engine.subject import Subject
from limitline.model.plan import (
    AttributeSummary,
    MethodInput,
    MethodSummary,
    Plan,
    QuantitySummary,
    Requirement,
)
from limitline.model.verdict import Conditions
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.format.terms import values_of
from limitline.rulebook.version import RuleVersion

_MOST_POINTS = 5000


def plan_for(
    version: RuleVersion,
    type_spelling: str,
    attributes: Mapping[str, Any] | None = None,
    *,
    on: date,
) -> Plan:
    subject, assumed = subject_with_examples(version, type_spelling, attributes or {}, on)
    ruleset, spec = version.ruleset, version.ruleset.types[subject.type]
    rules = {rule_id: rule for rule_id, rule in subject.rules.items() if not rule.alternative_of}
    groups = {rule.group for rule in rules.values()}
    limited = {name for rule in version.rules.values() for name in _posted_for(rule)}
    return Plan(
        ruleset=version.ref,
        type=subject.type,
        title=spec.title,
        ports=spec.ports,
        groups={name: title for name, title in ruleset.groups.items() if name in groups},
        attributes={
            name: AttributeSummary(
                title=attribute.title,
                kind=attribute.kind,
                choices=attribute.choices,
                required=attribute.required,
                default=spec.attributes.get(name, attribute.default),
            )
            for name, attribute in ruleset.attributes.items()
            if version.is_among(subject.type, attribute.types)
        },
        assumed_attributes=assumed,
        quantities={
            name: _quantity(name, subject)
            for name, quantity in ruleset.quantities.items()
            if subject.rules_fed_by(name)
            or (name not in limited and all(map(subject.rules_fed_by, quantity.gives)))
        },
        requirements=[_requirement(rule_id, rule, subject) for rule_id, rule in rules.items()],
        document={
            "ruleset": version.id,
            "tested_on": on.isoformat(),
            "scope": "full",
            "equipment": {
                "type": subject.type,
                "company": None,
                "model": None,
                "serial": None,
                "attributes": {**assumed, **(attributes or {})},
            },
            "measurements": _blank_measurements(list(rules.values()), subject),
        },
    )


def _posted_for(rule: Rule) -> list[str]:
    """The quantities that a rule is judged from, the usual one first."""
    source = rule.source and rule.source.quantity
    return [source, rule.quantity] if source else [rule.quantity]


def _quantity(name: str, subject: Subject) -> QuantitySummary:
    spec, known = subject.ruleset.quantities[name], subject.ruleset.conditions
    conditions = {condition: known[condition].choices for condition in spec.conditions}
    rules = subject.rules_fed_by(name)
    for condition in conditions:
        combinations = (c for rule in rules for c in required_combinations(rule, subject))
        named = [str(c[condition][0]) for c in combinations if condition in c]
        if named and known[condition].pairs:
            conditions[condition] = list(dict.fromkeys(named))
    if spec.detectors:
        conditions["detector"] = [name for rank in spec.detectors.ranks for name in rank]
    return QuantitySummary(
        title=spec.title,
        unit=subject.unit_of(name),
        axis=spec.axis,
        conditions=conditions,
        from_touchstone=spec.network is not None,
        allows_searched=spec.emission is not None,
        judged=bool(rules or spec.gives),
        methods=[
            MethodSummary(
                name=method.name,
                title=method.title,
                test_method=method.test_method,
                formula=method.formula or method.operation or "",
                reading_unit=method.reading_unit,
                inputs={
                    key: MethodInput(
                        title=one.title,
                        unit=one.unit,
                        required=one.default is None and one.from_quantity is None,
                    )
                    for key, one in method.inputs.items()
                },
            )
            for method in reversed(methods_of(name, subject).values())
        ],
    )


def _requirement(rule_id: str, rule: Rule, subject: Subject) -> Requirement:
    return Requirement(
        **dict(limits_of(rule_id, rule, subject)),
        follows_from=rule.source.quantity if rule.source else None,
        each=[conditions for conditions in _each(rule, subject) if conditions],
        settings=[check.says for check in rule.settings],
    )


def _each(rule: Rule, subject: Subject) -> Iterator[Conditions]:
    when = rule.source.when if rule.source else rule.when
    for combination in required_combinations(rule, subject):
        first = {name: values_of(wanted)[0] for name, wanted in when.items()}
        # Of several settings that would do, the default lets one sweep serve the most rules.
        usual = {n: v for n, v in subject.defaults.items() if v in values_of(when.get(n, []))}
        yield first | usual | {name: options[0] for name, options in combination.items()}


def _blank_measurements(rules: list[Rule], subject: Subject) -> list[dict[str, Any]]:
    """One for each quantity and set of conditions, on a grid that covers all their rules."""
    blanks: dict[object, tuple[dict[str, Any], set[float]]] = {}
    for rule in rules:
        if rule.need != "required" or (rule.source and rule.source.operation == "declared"):
            continue
        quantity = _posted_for(rule)[0]
        for conditions in _each(rule, subject):
            reference = rule.source.reference if rule.source else {}
            for stated in [conditions, *([conditions | reference] if reference else [])]:
                stated = stated | ({"detector": rule.detector} if rule.detector else {})
                defaults = {
                    n: v
                    for n, v in subject.defaults.items()
                    if n in subject.ruleset.quantities[quantity].conditions
                }
                blank = {
                    "quantity": quantity,
                    "unit": subject.unit_of(quantity),
                    "conditions": stated,
                }
                key = quantity, key_of(defaults | stated)
                blanks.setdefault(key, (blank, set()))[1].update(_grid(rule, conditions, subject))
    return [_with_nulls(blank, sorted(x), subject) for blank, x in blanks.values()]


def _grid(rule: Rule, conditions: Conditions, subject: Subject) -> list[float]:
    if not rule.bands:
        return []
    if rule.uses:  # The bands move with a reading that is yet to be taken.
        sweep = subject.ruleset.sweeps.get(rule.sweep or "")
        step = min((b.step for b in rule.bands if b.step), default=sweep and sweep.max_step_deg)
        return [tidy(x) for x in np.linspace(-180, 180, int(np.ceil(360 / (step or 1))) + 1)]
    line = line_for(rule, subject, subject.variables(fixed_by(rule.when) | conditions))
    steps = Steps(rule, line, subject)
    return [x for cell in line.cells for x in _points_in(cell, steps)]


def _points_in(cell: Cell, steps: Steps) -> list[float]:
    if cell.at:
        return [options[0] for options in cell.at]
    if not cell.bounded:
        return []
    if (steps.emission and cell.step is None) or cell.band.rbw_hz:
        return [cell.start, cell.stop]
    if not steps.is_swept(cell):
        return [(cell.start + cell.stop) / 2]
    sweep = Series(steps.rule.quantity, {}, np.empty(0), np.empty(0), "")
    step = float(np.min(steps.largest(sweep, cell, np.array([cell.start]))))
    digit = 10 ** np.floor(np.log10(min(step, max(cell.stop - cell.start, 1e-3))))
    step = max(
        np.floor(step / digit) * digit if cell.step is None else step,
        (cell.stop - cell.start) / _MOST_POINTS,
    )
    return [*np.arange(cell.start, cell.stop, step).round(3).tolist(), cell.stop]


def _with_nulls(blank: dict[str, Any], x: list[float], subject: Subject) -> dict[str, Any]:
    spec = subject.ruleset.quantities[blank["quantity"]]
    blank = {key: value for key, value in blank.items() if value}
    if spec.axis == "none" or not x:
        return blank | {"value": None}
    if spec.axis == "angle":
        return blank | {"angles": x, "values": [None] * len(x)}
    mhz = [tidy(f / 1e6) for f in x]
    blank["frequency_unit"] = "MHz"
    rules = subject.rules_fed_by(blank["quantity"])
    if spec.emission and not any(b.step and not b.rbw_hz for rule in rules for b in rule.bands):
        # An empty list would claim that the search was made and found nothing.
        return blank | {"searched": [mhz[0], mhz[-1]], "frequencies": mhz[:1], "values": [None]}
    return blank | {"frequencies": mhz, "values": [None] * len(x)}
