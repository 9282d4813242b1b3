"""The parts of a version, beside the rules themselves, that a type's or rule's verdicts rest on."""

from typing import TypeAlias

from limitline.rulebook.version import RuleVersion

Key: TypeAlias = tuple[str, str]
"""A subject, such as `quantity`, and its name."""


def reach(version: RuleVersion, types: list[str], rule_id: str | None) -> set[Key]:
    """Errs towards too much: a filter must never hide a change that counts."""
    ruleset = version.ruleset
    rules = {
        key: rule
        for name in types
        for key, rule in version.rules_for(name).items()
        if rule_id in (None, key)
    }
    if not rules:
        return set()
    quantities = {rule.quantity for rule in rules.values()}
    for rule in rules.values():
        quantities |= {*rule.uses.values(), (rule.source and rule.source.quantity) or rule.quantity}
    while more := _feeding(version, quantities) - quantities:
        quantities |= more
    keys = {("ruleset", version.id), *(("type", name) for name in types)}
    keys |= {("attribute", name) for name in ruleset.attributes}
    keys |= {("channel", name) for name in ruleset.channels}
    keys |= {("sweep", rule.sweep) for rule in rules.values() if rule.sweep}
    keys |= {("group", rule.group) for rule in rules.values() if rule.group}
    keys |= {("table", key) for key, t in ruleset.tables.items() if t.rules.keys() & rules.keys()}
    for name, quantity in ruleset.quantities.items():
        if name in quantities or rule_id is None:
            keys |= {("exemption", name), ("unit", name)}
        if name in quantities:
            keys |= {("quantity", name), *(("condition", c) for c in quantity.conditions)}
            keys |= {("method", f"{name}.{method.name}") for method in quantity.methods}
    return keys


def _feeding(version: RuleVersion, quantities: set[str]) -> set[str]:
    """The quantities from which these may be worked out."""
    feeding = set()
    for name, quantity in version.ruleset.quantities.items():
        if quantities & quantity.gives.keys():
            feeding.add(name)
        if name in quantities:
            inputs = (spec for method in quantity.methods for spec in method.inputs.values())
            feeding |= {spec.from_quantity for spec in inputs if spec.from_quantity}
    return feeding
