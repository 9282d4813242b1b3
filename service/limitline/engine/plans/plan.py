"""What to measure for a type, and a document to fill in."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from limitline.engine.conditions import required_combinations
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.methods import methods_of
from limitline.engine.plans.blanks import blank_measurements, each_required, posted_for
from limitline.engine.plans.limits import equipment_with_examples, limits_of
from limitline.model.plan import (
    AttributeSummary,
    MethodInput,
    MethodSummary,
    Plan,
    QuantitySummary,
    Requirement,
)
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import valid_values


def plan_for(
    version: RuleVersion,
    type_spelling: str,
    attributes: Mapping[str, Any] | None = None,
    *,
    on: date,
) -> Plan:
    equipment, assumed = equipment_with_examples(version, type_spelling, attributes or {}, on)
    ruleset, spec = version.ruleset, version.ruleset.types[equipment.type]
    rules = {rule_id: rule for rule_id, rule in equipment.rules.items() if not rule.alternative_of}
    groups = {rule.group for rule in rules.values()}
    limited = {name for rule in version.rules.values() for name in posted_for(rule)}
    return Plan(
        ruleset=version.ref,
        type=equipment.type,
        title=spec.title,
        ports=spec.ports,
        groups={name: title for name, title in ruleset.groups.items() if name in groups},
        attributes={
            name: AttributeSummary(
                title=attribute.title,
                kind=attribute.kind,
                choices=attribute.choices,
                required=attribute.required or attribute.asked,
                default=spec.attributes.get(name, attribute.default),
            )
            for name, attribute in ruleset.attributes.items()
            if version.is_among(equipment.type, attribute.types)
        },
        assumed_attributes=assumed,
        quantities={
            name: _quantity(name, equipment)
            for name, quantity in ruleset.quantities.items()
            if equipment.rules_fed_by(name)
            or (name not in limited and all(map(equipment.rules_fed_by, quantity.gives)))
        },
        requirements=[_requirement(rule_id, rule, equipment) for rule_id, rule in rules.items()],
        document={
            "ruleset": version.id,
            "tested_on": on.isoformat(),
            "scope": "full",
            "equipment": {
                "type": equipment.type,
                "company": None,
                "model": None,
                "serial": None,
                "attributes": {**assumed, **(attributes or {})},
            },
            "measurements": blank_measurements(list(rules.values()), equipment),
        },
    )


def _quantity(name: str, equipment: Equipment) -> QuantitySummary:
    spec, known = equipment.ruleset.quantities[name], equipment.ruleset.conditions
    conditions = {condition: known[condition].choices for condition in spec.conditions}
    rules = equipment.rules_fed_by(name)
    for condition in conditions:
        combinations = (c for rule in rules for c in required_combinations(rule, equipment))
        named = [str(c[condition][0]) for c in combinations if condition in c]
        if named and known[condition].pairs:
            conditions[condition] = list(dict.fromkeys(named))
    if spec.detectors:
        conditions["detector"] = [name for rank in spec.detectors.ranks for name in rank]
    return QuantitySummary(
        title=spec.title,
        unit=equipment.unit_of(name),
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
            for method in reversed(methods_of(name, equipment).values())
        ],
    )


def _requirement(rule_id: str, rule: Rule, equipment: Equipment) -> Requirement:
    return Requirement(
        **dict(limits_of(rule_id, rule, equipment)),
        follows_from=rule.source.quantity if rule.source else None,
        each=[conditions for conditions in each_required(rule, equipment) if conditions],
        settings=[check.says for check in rule.settings],
        conditions_of_test={name: valid_values(valid) for name, valid in rule.valid.items()},
    )
