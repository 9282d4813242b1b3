"""Conditions of test and separate inputs name things that exist, and ranges that can be met."""

from collections.abc import Mapping

from limitline.messages import say
from limitline.model.refusal import pointer_to
from limitline.rulebook.checks.terms import Checker, Faults, among, unless
from limitline.rulebook.format.validity import Dialled, ValidRange


class ValidityChecker(Checker):
    def faults(self) -> Faults:
        ruleset = self.ruleset
        for name, entry in ruleset.test_conditions.items():
            at = pointer_to("test_conditions", name)
            yield from among("quantity", entry.quantities, ruleset.quantities, at)
            yield from among("type or family", entry.types or (), self.type_names, at)
            yield from self._conditions(entry.valid, entry.dialled, at)
        for table_id, table in ruleset.tables.items():
            for rule_id, rule in table.rules.items():
                at = pointer_to("tables", table_id, "rules", rule_id)
                yield from self._conditions(rule.valid, rule.dialled, at)
        for name, condition in ruleset.conditions.items():
            at = pointer_to("conditions", name, "same_as")
            yield from among("condition", condition.same_as, ruleset.conditions, at)
        for name, separate in ruleset.separate_inputs.items():
            at = pointer_to("separate_inputs", name)
            yield from among("type or family", separate.types, self.type_names, at)
            yield from self.when({"port": [name, separate.of]}, at)

    def _conditions(
        self, ranges: Mapping[str, ValidRange], dialled: Dialled | None, at: str
    ) -> Faults:
        for name, valid in ranges.items():
            here = at + pointer_to("valid", name)
            ends = [end for end in (valid.min, valid.max) if end is not None]
            choices = [side for side in valid.easier if side not in ("below", "above")]
            named = [*valid.values, *ends, *(valid.operating or ()), *choices]
            yield from self.when({name: named}, here)
            can_be_met = (valid.values or ends) and ends == sorted(ends)
            yield from unless(can_be_met, say("valid_range_is_empty", name=name), here)
        if dialled:
            yield from self.when(dialled.when, f"{at}/dialled")
            yield from self.when(dialled.proof, f"{at}/dialled")
