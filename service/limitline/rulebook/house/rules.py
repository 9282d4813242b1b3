"""The rules by which a house set judges one type: labelled as its own, and tightened."""

from functools import lru_cache
from typing import TYPE_CHECKING

from limitline.rulebook.format.rules import Rule
from limitline.rulebook.house.labels import labelled
from limitline.rulebook.house.tightening import tightened

if TYPE_CHECKING:
    from limitline.rulebook.version import RuleVersion


@lru_cache(maxsize=256)
def house_rules(version: "RuleVersion", standard: "RuleVersion", type_name: str) -> dict[str, Rule]:
    """Kept for the types in use only, as most house sets are idle most of the time."""
    standards, rules = standard.rules_for(type_name), {}
    for rule_id, stated in version.stated_by_type.get(type_name, {}).items():
        if stated.quantity not in version.ruleset.quantities:
            continue
        unit, theirs = version.unit_of(stated.quantity, type_name), standards.get(rule_id)
        if theirs and standard.unit_of(theirs.quantity, type_name) != unit:
            theirs = None
        rule = labelled(stated, theirs)
        for entry in version.ruleset.tighten:
            rule = tightened(rule_id, rule, entry, version.ruleset, type_name, unit)
        rules[rule_id] = rule
    return rules
