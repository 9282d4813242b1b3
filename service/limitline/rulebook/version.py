"""One version of a rule set, ready to use."""

import hashlib
import json
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from limitline.model.names import fold, unknown
from limitline.model.refusal import NotFound, Refusal, faults_in
from limitline.model.verdict import Clause, RulesetRef
from limitline.rulebook.defaults import with_defaults
from limitline.rulebook.format.rules import Rule, Table
from limitline.rulebook.format.ruleset import RuleSet
from limitline.rulebook.format.terms import Citation, Value, values_of
from limitline.rulebook.format.vocabulary import SeparateInput


class RuleVersion:
    """A resolved JSON object, which never changes, and the views of it that the engine needs."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.content = {key: value for key, value in content.items() if key != "digest"}
        self.id = str(content.get("id"))
        self.version = str(content.get("version"))
        self._by_type: dict[str, dict[str, Rule]] = {}

    def __repr__(self) -> str:
        return f"<{self.id} {self.version}>"

    @property
    def edition(self) -> str:
        return self.version.rpartition(".")[0]

    @property
    def revision(self) -> int:
        return int(self.version.rpartition(".")[2])

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the content as compact JSON with sorted keys, 4.0 written as 4."""
        plain = json.loads(json.dumps(self.content), parse_float=_shortest)
        text = json.dumps(plain, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        return "sha256:" + hashlib.sha256(text.encode()).hexdigest()

    @property
    def ref(self) -> RulesetRef:
        return RulesetRef(id=self.id, version=self.version, digest=self.digest)

    def as_json(self) -> dict[str, Any]:
        """The object that `GET` returns and `POST` accepts."""
        return {"id": self.id, "version": self.version, "digest": self.digest, **self.content}

    @cached_property
    def ruleset(self) -> RuleSet:
        try:
            return RuleSet.model_validate(with_defaults(self.content))
        except ValidationError as error:
            raise Refusal.of(faults_in(error, self.content)) from None

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """Every rule by id, with its table's defaults filled in and its families expanded."""
        return {
            rule_id: self._complete(rule, table)
            for table in self.ruleset.tables.values()
            for rule_id, rule in table.rules.items()
        }

    @cached_property
    def tags(self) -> dict[str, object]:
        """The conditions that tag a listed source, each with its value for untagged readings.

        A listed rule takes a tagged reading only. A condition whose default it takes is no tag.
        """
        listed = [rule.when for rule in self.rules.values() if rule.listed]
        return {
            name: spec.default
            for name, spec in self.ruleset.conditions.items()
            if spec.default is not None
            and (named := [v for when in listed for v in values_of(when.get(name, []))])
            and spec.default not in named
        }

    def rules_for(self, type_name: str) -> dict[str, Rule]:
        if type_name not in self._by_type:
            self._by_type[type_name] = {
                rule_id: rule
                for rule_id, rule in self.rules.items()
                if type_name in (rule.types or ())
            }
        return self._by_type[type_name]

    def types_in(self, names: list[str] | None) -> list[str]:
        """The types that a list of types and families stands for; None stands for all."""
        return [
            name
            for name, spec in self.ruleset.types.items()
            if names is None or name in names or not set(spec.families).isdisjoint(names)
        ]

    def is_among(self, type_name: str, names: list[str] | None) -> bool:
        families = self.ruleset.types[type_name].families
        return names is None or type_name in names or any(name in names for name in families)

    def find_type(self, spelling: str) -> str:
        """The printed name of a type, held or absent, however it was typed."""
        if name := self._type_names.get(fold(spelling)):
            return name
        raise NotFound(
            unknown(f"{self.id} type", spelling, self.ruleset.types), pointer="/equipment/type"
        )

    def find_channel(self, spelling: str) -> str | None:
        return self._channel_names.get(fold(spelling))

    def separate_inputs(self, type_name: str) -> dict[str, SeparateInput]:
        inputs = self.ruleset.separate_inputs.items()
        return {name: spec for name, spec in inputs if self.is_among(type_name, spec.types)}

    def main_input(self, type_name: str, port: Value) -> Value:
        """The port that the rules name for a separate input. Any other port is itself."""
        separate = self.separate_inputs(type_name).get(str(port))
        return separate.of if separate else port

    @cached_property
    def looked_up(self) -> set[str]:
        """The quantities whose readings a method or a limit takes."""
        methods = [one for spec in self.ruleset.quantities.values() for one in spec.methods]
        taken = {spec.from_quantity for method in methods for spec in method.inputs.values()}
        taken |= {quantity for rule in self.rules.values() for quantity in rule.uses.values()}
        return {quantity for quantity in taken if quantity}

    def unit_of(self, quantity: str, type_name: str) -> str | None:
        """The unit in which this type's limits for the quantity are written."""
        spec = self.ruleset.quantities[quantity]
        own = (unit for name, unit in spec.units.items() if self.is_among(type_name, [name]))
        return next(own, spec.unit)

    def cite(self, citation: Citation) -> Clause:
        return Clause(
            document=citation.document or self.ruleset.document,
            section=citation.section,
            table=citation.table,
            method=citation.method,
        )

    @cached_property
    def _channel_names(self) -> dict[str, str]:
        channels = self.ruleset.channels.items()
        return {fold(one): name for name, spec in channels for one in [name, *spec.aliases]}

    @cached_property
    def _type_names(self) -> dict[str, str]:
        names = {fold(name): name for name in self.ruleset.absent_types}
        for name, spec in self.ruleset.types.items():
            names |= {fold(spelling): name for spelling in [name, *spec.aliases]}
        return names

    def _complete(self, rule: Rule, table: Table) -> Rule:
        quantity = self.ruleset.quantities.get(rule.quantity)
        return rule.model_copy(
            update={
                "title": rule.title or (quantity.title if quantity else table.title),
                "types": self.types_in(table.types if rule.types is None else rule.types),
                "group": rule.group or table.group,
                "basis": rule.basis or table.basis,
                "frequency_unit": rule.frequency_unit or table.frequency_unit,
                "clause": table.clause.model_copy(
                    update={key: getattr(rule.clause, key) for key in rule.clause.model_fields_set}
                ),
            }
        )


def _shortest(text: str) -> int | float:
    number = float(text)
    return int(number) if number.is_integer() else number
