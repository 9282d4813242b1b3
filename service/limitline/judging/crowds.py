"""Running the cases of a large rule set in time that grows no faster than their number.

A judgement takes in every rule of the type, so n cases of n rules would take n² steps.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any, cast

from limitline.judging.cases import CaseRun
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.format.cases import Case
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.version import RuleVersion

# Both are well above what a type of any shipped standard has.
_MOST_RULES = 200
_MOST_ON_ONE_QUANTITY = 20


class CaseRunner:
    def __init__(self, version: RuleVersion, rulebook: Rulebook) -> None:
        self._version, self._rulebook = version, rulebook
        self._on_quantity: dict[str, Counter[str]] = {}
        self._named: dict[str, list[str]] = {}
        for rule_id, rule in version.rules.items():
            for other in filter(None, [rule.alternative_of, *rule.replaces]):
                self._named.setdefault(rule_id, []).append(other)
                self._named.setdefault(other, []).append(rule_id)

    def failures(self, case: Case) -> Iterator[tuple[str, str]]:
        """In a crowd, a case need only pass on its own rule and those that are tied to it."""
        run = CaseRun(case, self._version, self._rulebook)
        if self._is_crowded(run.type, run.rule.quantity):
            few = _Narrowed(self._version, [case.rule, *self._named.get(case.rule, ())])
            if not any(CaseRun(case, cast(RuleVersion, few), self._rulebook).failures()):
                return
        yield from run.failures()

    def _is_crowded(self, type_name: str, quantity: str) -> bool:
        rules = self._version.rules_for(type_name)
        if type_name not in self._on_quantity:
            self._on_quantity[type_name] = Counter(rule.quantity for rule in rules.values())
        alike = self._on_quantity[type_name][quantity]
        return len(rules) > _MOST_RULES or alike > _MOST_ON_ONE_QUANTITY


class _Narrowed:
    """A rule version in which only some of the rules apply."""

    def __init__(self, whole: RuleVersion, rule_ids: list[str]) -> None:
        self._whole, self._rule_ids = whole, rule_ids

    def __getattr__(self, name: str) -> Any:
        return getattr(self._whole, name)

    def rules_for(self, type_name: str) -> dict[str, Rule]:
        rules = self._whole.rules_for(type_name)
        return {rule_id: rules[rule_id] for rule_id in self._rule_ids if rule_id in rules}
