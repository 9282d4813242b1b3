"""The equipment under test as one type: its attributes, and the rules that apply to it."""

from collections.abc import Callable, Hashable, Mapping
from datetime import date
from functools import lru_cache
from itertools import accumulate
from typing import Any, TypeVar

import numpy as np

from limitline.engine.attributes import attribute_value, check_range
from limitline.engine.numbers import LARGEST
from limitline.messages import say
from limitline.model.base import Title
from limitline.model.names import match, unknown
from limitline.model.refusal import Refusal, clip, pointer_to
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.format.terms import Let
from limitline.rulebook.format.validity import ValidRange
from limitline.rulebook.formula import FormulaError, Unstated, Variables, parse
from limitline.rulebook.version import RuleVersion

_ATTRIBUTES = "/equipment/attributes"
_MOST_REMEMBERED = 1000
_Made = TypeVar("_Made")


class Equipment:
    """Never changes once made, so a production line's many documents can share one."""

    def __init__(
        self, version: RuleVersion, type_spelling: str, attributes: Mapping[str, Any], day: date
    ) -> None:
        self.version = version
        self.ruleset = version.ruleset
        self.type = type_on(version, type_spelling, day)
        self.day = day
        self.attributes = self._read_attributes(attributes)
        self.defaults = {
            name: default
            for name, spec in self.ruleset.conditions.items()
            if (default := self.attributes.get(spec.default_attribute or "", spec.default))
            is not None
        }
        self._units = {name: version.unit_of(name, self.type) for name in self.ruleset.quantities}
        self.notices: list[Title] = []
        self.rules = self._rules_that_apply()
        self._remembered: dict[Hashable, Any] = {}
        self._parts: dict[Hashable, Rule] = {}
        self._fed_by: dict[str, list[Rule]] = {}
        for rule in self.rules.values():
            for quantity in {rule.quantity, rule.source and rule.source.quantity} - {None}:
                self._fed_by.setdefault(str(quantity), []).append(rule)

    def rules_fed_by(self, quantity: str) -> list[Rule]:
        """The rules that judge the quantity, or something that follows from it."""
        return self._fed_by.get(quantity, [])

    def part_of(self, rule_id: str, bands: tuple[int, ...] | None) -> Rule:
        """The rule with only those bands, or with all. It lives as long as the equipment's own."""
        rule = self.rules[rule_id]
        if bands is None:
            return rule
        # A band that asks for no readings, as `tighten` lays over a part of one, goes with it.
        numbers = accumulate(not band.if_posted for band in rule.bands)
        kept = [band for band, n in zip(rule.bands, numbers, strict=True) if max(n - 1, 0) in bands]
        edges = [edge for band in rule.bands for edge in (band.low, band.high)]
        fixed = [edge for edge in edges if isinstance(edge, float)]
        span = (min(fixed), max(fixed)) if fixed == edges else None
        part = rule.model_copy(update={"bands": kept, "whole_range": rule.whole_range or span})
        return self._parts.setdefault((rule_id, bands), part)

    def remember(self, key: Hashable, make: Callable[[], _Made]) -> _Made:
        """What `make` gives, worked out once for this equipment and key."""
        try:
            made: _Made = self._remembered[key]
        except KeyError:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered = {}
            made = self._remembered[key] = make()
        return made

    def unit_of(self, quantity: str) -> str | None:
        return self._units[quantity]

    def variables(self, conditions: Mapping[str, Any]) -> dict[str, Any]:
        return {**self.attributes, **self.defaults, **conditions}

    def work_out(self, amount: float | str, variables: Variables) -> Any:
        """A formula's value. One that cannot be worked out is a refusal, never a skipped rule."""
        if not isinstance(amount, str):
            return amount
        try:
            return parse(amount)(variables)
        except Unstated as unstated:
            name = unstated.name
            if name in self.ruleset.attributes:
                raise Refusal(
                    say("limits_depend_on_attribute", type=self.type, name=name),
                    pointer=f"{_ATTRIBUTES}/{name}",
                    field=name,
                ) from unstated
            raise Refusal(
                say("limit_depends_on_unstated", name=name),
                pointer="/measurements",
                field=name,
            ) from unstated
        except FormulaError as error:
            raise Refusal(
                say("formula_is_faulty", fault=error.args[0]), pointer="/ruleset"
            ) from None

    def number(self, amount: float | str, variables: Variables) -> float:
        if isinstance(amount, float):
            return amount
        value = self.work_out(amount, variables)
        if isinstance(value, float | bool | np.bool_) and abs(float(value)) < LARGEST:
            return float(value)
        if isinstance(value, str) or np.size(value) != 1 or not np.all(np.abs(value) < LARGEST):
            raise Refusal(
                say("formula_gives_no_number", formula=clip(str(amount), 120)),
                pointer=_ATTRIBUTES,
            )
        return float(np.asarray(value).item())

    def holds(self, formula: str | None, variables: Variables) -> bool:
        return formula is None or bool(self.number(formula, variables))

    def extended(self, variables: Variables, let: Let) -> dict[str, Any]:
        known = dict(variables)
        for name, amount in let.items():
            known[name] = self.work_out(amount, known)
        return known

    def _rules_that_apply(self) -> dict[str, Rule]:
        rules = {}
        for rule_id, rule in self.version.rules_for(self.type).items():
            if not self.holds(rule.if_, self.attributes):
                continue
            if rule.effective_to and self.day > rule.effective_to:
                if rule.replaces:
                    self.notices.append(_lapsed(rule_id, rule.effective_to))
            elif not rule.effective_from or rule.effective_from <= self.day:
                required = self.holds(rule.required_if, self.attributes)
                rule = self._with_conditions_of_test(rule)
                rules[rule_id] = rule if required else rule.model_copy(update={"need": "if_posted"})
        replaced = {rule_id for rule in rules.values() for rule_id in rule.replaces}
        return {rule_id: rule for rule_id, rule in rules.items() if rule_id not in replaced}

    def _with_conditions_of_test(self, rule: Rule) -> Rule:
        """Of several entries that give a condition, the last holds, and the rule's own over all."""
        valid: dict[str, ValidRange] = {}
        dialled = None
        for entry in self.ruleset.test_conditions.values():
            if rule.quantity in entry.quantities and self.version.is_among(self.type, entry.types):
                valid |= entry.valid
                dialled = entry.dialled or dialled
        if not valid and not dialled:
            return rule
        merged = {"valid": valid | rule.valid, "dialled": rule.dialled or dialled}
        return rule.model_copy(update=merged)

    def _read_attributes(self, stated: Mapping[str, Any]) -> dict[str, Any]:
        known = self.ruleset.attributes
        values: dict[str, Any] = {n: a.default for n, a in known.items() if a.default is not None}
        values |= self.ruleset.types[self.type].attributes
        for spelling, value in stated.items():
            pointer = _ATTRIBUTES + pointer_to(spelling)
            name = match(spelling, known)
            if name is None:
                raise Refusal(unknown("attribute", spelling, known), pointer=pointer)
            values[name] = attribute_value(name, known[name], value, pointer)
            if bounds := self.ruleset.types[self.type].ranges.get(name):
                check_range(name, values[name], *bounds, pointer)
        for name, spec in known.items():
            if (
                spec.required
                and name not in values
                and self.version.is_among(self.type, spec.types)
            ):
                raise Refusal(
                    say("attribute_needed", type=self.type, name=name, title=spec.title),
                    pointer=f"{_ATTRIBUTES}/{name}",
                    field=name,
                )
        return values


def equipment_for(
    version: RuleVersion, type_spelling: str, attributes: Mapping[str, Any], day: date
) -> Equipment:
    # The type is part of the key, as True equals 1.0 and only one of them may be allowed.
    frozen = tuple(
        (name, type(value).__name__, tuple(value) if isinstance(value, list) else value)
        for name, value in attributes.items()
    )
    return _shared_equipment(version, type_spelling, frozen, day)


@lru_cache(maxsize=64)
def _shared_equipment(
    version: RuleVersion, type_spelling: str, frozen: tuple[tuple[str, str, Any], ...], day: date
) -> Equipment:
    attributes = {name: list(value) if kind == "list" else value for name, kind, value in frozen}
    return Equipment(version, type_spelling, attributes, day)


def type_on(version: RuleVersion, spelling: str, day: date) -> str:
    """The type's printed name, provided that it existed on `day` and the version holds it."""
    name = version.find_type(spelling)
    absent = version.ruleset.absent_types.get(name)
    introduced = (absent or version.ruleset.types[name]).introduced
    if introduced and day < introduced:
        detail = say("type_not_yet_introduced", name=name, introduced=introduced, day=day)
    elif name in version.ruleset.types:
        return name
    elif absent and absent.withdrawn:
        detail = say("type_withdrawn", name=name, withdrawn=absent.withdrawn)
    else:
        code = "type_of_later_edition" if introduced else "type_not_in_version"
        detail = say(code, name=name, version=f"{version.id} {version.version}", day=introduced)
    raise TypeNotInForce(detail, pointer="/equipment/type")


class TypeNotInForce(Refusal):
    """A type that was withdrawn, or not yet introduced."""


def quantity_named(spelling: str, equipment: Equipment, pointer: str) -> str:
    quantities = equipment.ruleset.quantities
    if name := spelling if spelling in quantities else match(spelling, quantities):
        return name
    for name, spec in quantities.items():
        if match(spelling, spec.aliases):
            return name
    raise Refusal(unknown("quantity", spelling, quantities), pointer=f"{pointer}/quantity")


def _lapsed(rule_id: str, last_day: date) -> Title:
    return Title(
        en=say("alternative_limit_lapsed", rule=rule_id, last_day=last_day),
        ja=f"代替の許容値 {rule_id} の適用期限は {last_day} のため、適用していません。",
    )
