"""One version of a rule set, ready to use."""

from functools import cached_property
from typing import Any

from pydantic import ValidationError

from limitline.model.names import fold, unknown
from limitline.model.refusal import NotFound, Refusal, faults_in, pointer_to
from limitline.model.verdict import Clause, RulesetRef
from limitline.rulebook.defaults import with_defaults
from limitline.rulebook.digest import digest_of
from limitline.rulebook.format.rules import Rule, Table
from limitline.rulebook.format.ruleset import RuleSet
from limitline.rulebook.format.terms import Citation, Value, values_of
from limitline.rulebook.format.vocabulary import SeparateInput
from limitline.rulebook.formula import FormulaError
from limitline.rulebook.house.rules import house_rules
from limitline.rulebook.shorthand import spelt_out

LOCAL = "local"
"""The organisation that owns rule files, and whatever was stored while the service ran open."""


class RuleVersion:
    """A resolved JSON object, which never changes, and the views of it that the engine needs."""

    def __init__(
        self, content: dict[str, Any], parent: "RuleVersion | None" = None, org: str | None = None
    ) -> None:
        """`parent` is what it was made from; `org` made it, or is None for a shipped version."""
        self.parent, self.org = parent, org
        self.content = {key: value for key, value in content.items() if key != "digest"}
        self.id = str(content.get("id"))
        self.version = str(content.get("version"))

    def __repr__(self) -> str:
        return f"<{self.name}>"

    @property
    def name(self) -> str:
        return f"{self.id} {self.version}"

    @cached_property
    def edition(self) -> str:
        return self.version.rpartition(".")[0]

    @cached_property
    def revision(self) -> int:
        return int(self.version.rpartition(".")[2])

    @property
    def is_private(self) -> bool:
        return self.content.get("visibility") == "private"

    @cached_property
    def lineage(self) -> list["RuleVersion"]:
        """This version, then each house version that it builds on, and last their standard."""
        chain = [self]
        while chain[-1].parent is not None and chain[-1].org is not None:
            chain.append(chain[-1].parent)
        first_of_standard = [version.id for version in chain].index(chain[-1].id)
        return chain[: first_of_standard + 1]

    @property
    def bases(self) -> list["RuleVersion"]:
        """One version of each other set that this one builds on, the nearest first."""
        nearest: dict[str, RuleVersion] = {}
        for version in self.lineage:
            nearest.setdefault(version.id, version)
        return list(nearest.values())[1:]

    @property
    def base(self) -> "RuleVersion | None":
        """The nearest version of another set that this one builds on."""
        return next(iter(self.bases), None)

    @property
    def standard(self) -> "RuleVersion | None":
        """The base, or the base of the base and so on. None unless this is a house set."""
        return self.lineage[-1] if len(self.lineage) > 1 else None

    @property
    def inherited_tightenings(self) -> int:
        """How many of the first entries of `tighten` are the parent's."""
        theirs = self.parent.content.get("tighten", []) if self.parent else []
        return len(theirs) if self.content.get("tighten", [])[: len(theirs)] == theirs else 0

    @cached_property
    def digest(self) -> str:
        return digest_of(self.content)

    @property
    def ref(self) -> RulesetRef:
        return RulesetRef(id=self.id, version=self.version, digest=self.digest)

    def as_json(self) -> dict[str, Any]:
        """The object that `GET` returns and `POST` accepts."""
        return {"id": self.id, "version": self.version, "digest": self.digest, **self.content}

    @cached_property
    def ruleset(self) -> RuleSet:
        try:
            return RuleSet.model_validate(self._reusing(with_defaults(self.content)))
        except ValidationError as error:
            raise Refusal.of(faults_in(error, self.content)) from None

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """Every rule as stated, with its table's defaults filled in and its shorthand spelt out."""
        standard = self.standard
        alike = standard and all(
            self.content.get(key) is standard.content.get(key) for key in ("types", "quantities")
        )
        rules: dict[str, Rule] = {}
        for table_id, table in self.ruleset.tables.items():
            if standard and alike and table is standard.ruleset.tables.get(table_id):
                rules |= {rule_id: standard.rules[rule_id] for rule_id in table.rules}
            else:
                rules |= {key: self._spelt_out(table_id, key) for key in table.rules}
        return rules

    @cached_property
    def tags(self) -> dict[str, object]:
        """The conditions that tag a listed source, each with its value for untagged readings.

        A listed rule takes a tagged reading only. A condition whose default it takes is no tag.
        """
        listed = [rule.when for rule in self.rules.values() if rule.listed]

        def named(name: str) -> list[Value]:
            return [value for when in listed for value in values_of(when.get(name, []))]

        return {
            name: spec.default
            for name, spec in self.ruleset.conditions.items()
            if spec.default is not None
            and (spec.tag or named(name))
            and spec.default not in named(name)
        }

    def rules_for(self, type_name: str) -> dict[str, Rule]:
        """The rules that judge the type. A house set's are tightened, and labelled as its own."""
        if standard := self.standard:
            return house_rules(self, standard, type_name)
        return self.stated_by_type.get(type_name, {})

    def types_in(self, names: list[str] | None) -> list[str]:
        """The types that a list of types and families stands for; None stands for all."""
        if names is None:
            return list(self.ruleset.types)
        return [name for _, name in sorted({m for n in names for m in self._members.get(n, ())})]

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
    def _members(self) -> dict[str, list[tuple[int, str]]]:
        """The types, each with its place, that each name of a type or family stands for."""
        members: dict[str, list[tuple[int, str]]] = {}
        for place, (name, spec) in enumerate(self.ruleset.types.items()):
            for key in (name, *spec.families):
                members.setdefault(key, []).append((place, name))
        return members

    @cached_property
    def stated_by_type(self) -> dict[str, dict[str, Rule]]:
        by_type: dict[str, dict[str, Rule]] = {}
        for rule_id, rule in self.rules.items():
            for name in rule.types or ():
                by_type.setdefault(name, {})[rule_id] = rule
        return by_type

    def _reusing(self, filled: dict[str, Any]) -> dict[str, Any]:
        """With the standard's parsed tables, quantities and so on wherever they are shared."""
        if (standard := self.standard) is None:
            return filled
        for key, part in self.content.items():
            parsed, theirs = getattr(standard.ruleset, key, None), standard.content.get(key)
            if isinstance(parsed, dict) and isinstance(part, dict) and isinstance(theirs, dict):
                shared = [
                    name for name in parsed if name in part and part[name] is theirs.get(name)
                ]
                filled[key] = filled[key] | {name: parsed[name] for name in shared}
        return filled

    @cached_property
    def _type_names(self) -> dict[str, str]:
        names = {fold(name): name for name in self.ruleset.absent_types}
        for name, spec in self.ruleset.types.items():
            names |= {fold(spelling): name for spelling in [name, *spec.aliases]}
        return names

    def _spelt_out(self, table_id: str, rule_id: str) -> Rule:
        table = self.ruleset.tables[table_id]
        rule = self.completed(table.rules[rule_id], table)
        try:
            return spelt_out(rule, self.ruleset.quantities.get(rule.quantity))
        except FormulaError as error:
            at = pointer_to("tables", table_id, "rules", rule_id)
            raise Refusal(error.args[0], pointer=at) from None

    def completed(self, rule: Rule, table: Table) -> Rule:
        """With its table's defaults filled in, and its families expanded."""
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
