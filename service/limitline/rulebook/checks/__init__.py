"""What a schema cannot say of a rule set: that its names exist and its limits make sense."""

from limitline.messages import say
from limitline.model.names import fold
from limitline.model.refusal import pointer_to
from limitline.rulebook.checks.house import HouseChecker
from limitline.rulebook.checks.quantities import QuantityChecker
from limitline.rulebook.checks.routes import RouteChecker
from limitline.rulebook.checks.rules import RuleChecker
from limitline.rulebook.checks.terms import Faults, among, unless
from limitline.rulebook.checks.validity import ValidityChecker
from limitline.rulebook.version import RuleVersion


def structural_faults(version: RuleVersion) -> Faults:
    sound = True
    for fault in _faults_as_stated(version):
        sound = False
        yield fault
    if sound:
        yield from HouseChecker(version).faults()


def _faults_as_stated(version: RuleVersion) -> Faults:
    ruleset, quantities, rules = version.ruleset, QuantityChecker(version), RuleChecker(version)
    starts, ends = ruleset.effective_from, ruleset.effective_to
    yield from unless(
        not starts or not ends or starts <= ends, say("ends_before_it_begins"), "/effective_to"
    )
    names = [*ruleset.types, *ruleset.absent_types]
    names += [alias for spec in ruleset.types.values() for alias in spec.aliases]
    yield from unless(len(set(map(fold, names))) == len(names), say("type_names_alike"), "/types")
    for name, spec in ruleset.types.items():
        yield from among(
            "attribute", spec.attributes, ruleset.attributes, pointer_to("types", name)
        )
    for name, condition in ruleset.conditions.items():
        at = pointer_to("conditions", name)
        yield from among(
            "attribute", [condition.default_attribute, condition.counted_by], ruleset.attributes, at
        )
        yield from among("choice", condition.aliases.values(), condition.choices, at)
        if isinstance(condition.default, float | str):
            yield from rules.when({name: condition.default}, at)
    for name, quantity in ruleset.quantities.items():
        yield from quantities.faults(quantity, pointer_to("quantities", name))
    seen: set[str] = set()
    for table_id, table in ruleset.tables.items():
        at = pointer_to("tables", table_id)
        yield from among(
            say("word_type_or_family"), table.types or (), rules.type_names, f"{at}/types"
        )
        for exemption in table.exemptions:
            yield from among("quantity", [exemption.quantity], ruleset.quantities, at)
        for rule_id, stated in table.rules.items():
            here = at + pointer_to("rules", rule_id)
            yield from unless(rule_id not in seen, say("rule_id_twice"), here)
            yield from among(say("word_type_or_family"), stated.types or (), rules.type_names, here)
            seen.add(rule_id)
            yield from rules.faults(version.completed(stated, table), table, here)
    yield from RouteChecker(version).faults()
    yield from ValidityChecker(version).faults()
