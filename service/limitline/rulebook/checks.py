"""What a schema cannot say of a rule set: that its names exist and its limits make sense."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from math import inf, prod

from limitline.model.names import fold, unknown
from limitline.model.refusal import Fault, pointer_to
from limitline.rulebook.format.rules import Band, Limit, Planned, Rule, Table
from limitline.rulebook.format.terms import Value, values_of
from limitline.rulebook.format.vocabulary import OPERATION_PARAMETERS, Method, Quantity
from limitline.rulebook.formula import POINT_NAMES, TRACE_NAMES, parse
from limitline.rulebook.version import RuleVersion

_MOST_COMBINATIONS = 2000

Faults = Iterator[Fault]


def structural_faults(version: RuleVersion) -> Faults:
    return _Checker(version).faults()


def _unless(holds: object, detail: str, at: str) -> Faults:
    if not holds:
        yield Fault(detail, at)


def _among(kind: str, names: Iterable[str | None], known: Iterable[str], at: str) -> Faults:
    held = set(known)
    for name in names:
        if name is not None and name not in held:
            yield Fault(unknown(kind, name, sorted(held)), at)


def _formulas(amounts: Iterable[object], known: Iterable[str], at: str) -> Faults:
    used = (name for text in amounts if isinstance(text, str) for name in parse(text).names)
    yield from _among("name in a formula:", sorted(set(used)), known, at)


class _Checker:
    def __init__(self, version: RuleVersion) -> None:
        self.version, self.ruleset = version, version.ruleset
        families = {family for spec in self.ruleset.types.values() for family in spec.families}
        self.type_names = {*self.ruleset.types, *families}
        self.facts = {*self.ruleset.attributes, *self.ruleset.conditions}

    def faults(self) -> Faults:
        ruleset = self.ruleset
        starts, ends = ruleset.effective_from, ruleset.effective_to
        yield from _unless(
            not starts or not ends or starts <= ends, "It ends before it begins.", "/effective_to"
        )
        names = [*ruleset.types, *ruleset.absent_types]
        names += [alias for spec in ruleset.types.values() for alias in spec.aliases]
        yield from _unless(
            len(set(map(fold, names))) == len(names), "Two type names are typed alike.", "/types"
        )
        for name, spec in ruleset.types.items():
            yield from _among(
                "attribute", spec.attributes, ruleset.attributes, pointer_to("types", name)
            )
        for name, condition in ruleset.conditions.items():
            at = pointer_to("conditions", name)
            yield from _among("attribute", [condition.default_attribute], ruleset.attributes, at)
            yield from _among("choice", condition.aliases.values(), condition.choices, at)
            if isinstance(condition.default, float | str):
                yield from self._when({name: condition.default}, at)
        for name, quantity in ruleset.quantities.items():
            yield from self._quantity(quantity, pointer_to("quantities", name))
        seen: set[str] = set()
        for table_id, table in ruleset.tables.items():
            at = pointer_to("tables", table_id)
            yield from _among("type or family", table.types or (), self.type_names, f"{at}/types")
            for exemption in table.exemptions:
                yield from _among("quantity", [exemption.quantity], ruleset.quantities, at)
            for rule_id, stated in table.rules.items():
                here = at + pointer_to("rules", rule_id)
                yield from _unless(
                    rule_id not in seen, "Another table has a rule of this id.", here
                )
                yield from _among("type or family", stated.types or (), self.type_names, here)
                seen.add(rule_id)
                yield from self._rule(self.version.rules[rule_id], table, here)

    def _quantity(self, quantity: Quantity, at: str) -> Faults:
        ruleset = self.ruleset
        yield from _among("condition", quantity.conditions, ruleset.conditions, f"{at}/conditions")
        yield from _among("type or family", quantity.units, self.type_names, f"{at}/units")
        yield from _unless(
            quantity.unit or quantity.axis == "none", "An attestation has the axis `none`.", at
        )
        formulas = [conversion.formula for conversion in quantity.conversions]
        yield from _formulas(formulas, {"reading", *ruleset.attributes}, f"{at}/conversions")
        for given, method_name in quantity.gives.items():
            methods = ruleset.quantities[given].methods if given in ruleset.quantities else []
            yield from _among(
                f"{given} method", [method_name], [m.name for m in methods], f"{at}/gives"
            )
        for index, method in enumerate(quantity.methods):
            yield from self._method(method, f"{at}/methods/{index}")

    def _method(self, method: Method, at: str) -> Faults:
        one_way = (method.formula is None) != (method.operation is None)
        yield from _unless(one_way, "A method has a `formula` or an `operation`.", at)
        yield from _unless(
            method.formula or method.reading_unit, "An operation needs `reading_unit`.", at
        )
        yield from _among("type or family", method.types or (), self.type_names, at)
        needed = OPERATION_PARAMETERS.get(method.operation or "", ())
        for name in sorted(set(needed) - set(method.parameters)):
            yield Fault(f"The operation needs the parameter `{name}`.", f"{at}/parameters")
        sources = [spec.from_quantity for spec in method.inputs.values()]
        yield from _among("quantity", sources, self.ruleset.quantities, at)
        known = {*self.facts, *method.inputs, *method.let, *POINT_NAMES, *TRACE_NAMES}
        formulas = [
            method.formula,
            *method.let.values(),
            *method.parameters.values(),
            *(check.holds for check in method.settings),
            *(spec.default for spec in method.inputs.values()),
        ]
        yield from _formulas(formulas, known | ({"reading"} if method.reading_unit else set()), at)

    def _rule(self, rule: Rule, table: Table, at: str) -> Faults:
        ruleset = self.ruleset
        quantity = ruleset.quantities.get(rule.quantity)
        if quantity is None:
            yield Fault(unknown("quantity", rule.quantity, ruleset.quantities), f"{at}/quantity")
            return
        yield from _unless(rule.types, "The rule applies to no type.", at)
        yield from _among("group", [rule.group], ruleset.groups, at)
        yield from _unless(rule.group or not ruleset.groups, "The rule needs a `group`.", at)
        yield from _unless(rule.clause.section or rule.clause.table, "The rule needs a clause.", at)
        yield from _among("sweep", [rule.sweep], ruleset.sweeps, f"{at}/sweep")
        yield from _among("rule", [*rule.replaces, rule.alternative_of], self.version.rules, at)
        yield from _among("quantity", rule.uses.values(), ruleset.quantities, f"{at}/uses")
        detectors = (
            [n for rank in quantity.detectors.ranks for n in rank] if quantity.detectors else []
        )
        yield from _among("detector", [rule.detector], detectors, f"{at}/detector")
        yield from _unless(
            rule.detector or not (quantity.detectors and quantity.detectors.required),
            "The rule needs its `detector`.",
            at,
        )
        yield from _unless(quantity.emission or not rule.total, "Only emissions are totalled.", at)
        yield from _unless(rule.carrier or not rule.not_held, "`not_held` needs `carrier`.", at)
        for when in (rule.when, rule.unless):
            yield from self._when(when, at)
        yield from self._each(rule, f"{at}/each")
        known = {*self.facts, *rule.let, *rule.uses}
        yield from _formulas([rule.if_, rule.required_if], ruleset.attributes, at)
        yield from _formulas([*rule.let.values(), rule.offset, rule.carrier], known, at)
        yield from _formulas(
            [c.holds for c in rule.settings], known | TRACE_NAMES, f"{at}/settings"
        )
        if rule.source:
            yield from self._source(rule, known, f"{at}/from")
        shape = (
            "no `limit` and no `bands`"
            if quantity.unit is None
            else "`limit`"
            if quantity.axis == "none"
            else "`bands`"
        )
        has = {"`limit`": rule.limit, "`bands`": rule.bands}
        if [key for key, value in has.items() if value] != [key for key in has if key == shape]:
            yield Fault(f"A rule for {rule.quantity} must have {shape}.", at)
        explained = bool(rule.note or table.notes)
        yield from _basis(
            rule.basis,
            explained
            or any(b.note or b.alternatives for b in rule.bands)
            or bool(rule.limit and rule.limit.note),
            at,
        )
        if rule.limit:
            yield from _limit(rule.limit, rule, known, explained, f"{at}/limit")
        for index, band in enumerate(rule.bands):
            here = f"{at}/bands/{index}"
            yield from _limit(band, rule, known | POINT_NAMES, explained, here)
            yield from self._band(band, known, here)
        for (_, first), (index, second) in combinations(enumerate(rule.bands), 2):
            if _overlap(first, second):
                detail = "This band overlaps the one from {:g} to {:g}.".format(*_edges(first))
                yield Fault(detail, f"{at}/bands/{index}")

    def _each(self, rule: Rule, at: str) -> Faults:
        size = prod(len(entries) for entries in rule.each.values())
        yield from _unless(
            size <= _MOST_COMBINATIONS, f"Over {_MOST_COMBINATIONS} combinations.", at
        )
        for name, entries in rule.each.items():
            yield from _among("condition", [name], self.ruleset.conditions, at)
            for entry in entries:
                if isinstance(entry, Planned):
                    yield from _formulas([entry.formula, entry.if_], self.ruleset.attributes, at)
                value = entry.value if isinstance(entry, Planned) else entry
                if value is not None and name in self.ruleset.conditions:
                    yield from self._when({name: value}, at)

    def _source(self, rule: Rule, known: set[str], at: str) -> Faults:
        source = rule.source
        assert source
        yield from _among("quantity", [source.quantity], self.ruleset.quantities, at)
        needs = {
            "formula": source.quantity and source.formula,
            "ripple": source.quantity and rule.bands and all(_is_closed(b) for b in rule.bands),
            "difference": source.quantity and source.reference,
            "declared": source.formula,
        }
        yield from _unless(
            needs[source.operation], f"`{source.operation}` lacks a key that it needs.", at
        )
        yield from _formulas([source.formula], {"reading", *known}, at)
        for when in (source.when, source.unless, {**source.reference}):
            yield from self._when(when, at)

    def _band(self, band: Band, known: set[str], at: str) -> Faults:
        yield from self._when(band.when, at)
        yield from _formulas([band.low, band.high, band.if_], known, at)
        twice = None not in (band.from_, band.above) or None not in (band.to, band.below)
        yield from _unless(not twice, "A band has one lower and one upper edge.", at)
        low, high = _edges(band)
        yield from _unless(low <= high, "The band ends before it begins.", at)
        if isinstance(band.min, tuple) or isinstance(band.max, tuple):
            rises = (
                _is_closed(band)
                and low != high
                and (band.slope == "linear" or low > 0 or isinstance(band.low, str))
            )
            yield from _unless(rises, "A slope needs two edges, above zero if it is `log`.", at)
        outside = [f for options in band.required for f in options if not low <= f <= high]
        yield from _unless(not outside, "A required frequency lies outside the band.", f"{at}/at")
        yield from _unless(band.at or not band.only_at, "`only_at` needs `at`.", at)

    def _when(self, when: Mapping[str, Value | list[Value]], at: str) -> Faults:
        yield from _among("condition", when, self.ruleset.conditions, at)
        for name, wanted in when.items():
            spec = self.ruleset.conditions.get(name)
            for value in values_of(wanted) if spec else ():
                assert spec
                if spec.kind == "choice":
                    whole = str(value) in spec.choices or not spec.pairs
                    ends = [str(value)] if whole else str(value).split("-")
                    yield from _among(name, ends, spec.choices, at)
                else:
                    fits = isinstance(value, float) == (spec.kind == "number")
                    yield from _unless(fits, f"`{name}` is a {spec.kind}.", at)


def _limit(limit: Limit, rule: Rule, known: set[str], explained: bool, at: str) -> Faults:
    sides = [side for side in (limit.min, limit.max) if side is not None]
    ways = [bool(sides), limit.within is not None, limit.within_percent is not None].count(True)
    if rule.not_held:
        yield from _unless(ways == 0, "A rule that is `not_held` has no limits.", at)
    else:
        yield from _unless(
            ways == 1, "State `min` and/or `max`, or `within`, or `within_percent`.", at
        )
    if isinstance(limit.min, float) and isinstance(limit.max, float):
        yield from _unless(limit.min <= limit.max, "`min` is over `max`.", at)
    sloped = any(isinstance(side, tuple) for side in sides)
    yield from _unless(isinstance(limit, Band) or not sloped, "Only a band can slope.", at)
    yield from _formulas([*sides, limit.nominal], known, at)
    inferred = (limit.basis or rule.basis) == "inferred"
    yield from _unless(
        inferred or not limit.alternatives, "Only an `inferred` cell has `alternatives`.", at
    )
    yield from _basis(limit.basis, explained or bool(limit.note or limit.alternatives), at)


def _basis(basis: str | None, explained: bool, at: str) -> Faults:
    yield from _unless(basis != "declared", "Only a document can declare a limit.", at)
    needs_reason = basis in ("inferred", "external", "policy")
    yield from _unless(
        explained or not needs_reason, f"A limit that is {basis} needs a `note` that says why.", at
    )


def _is_closed(band: Band) -> bool:
    return band.low is not None and band.high is not None


def _edges(band: Band) -> tuple[float, float]:
    low, high = band.low, band.high
    return low if isinstance(low, float) else -inf, high if isinstance(high, float) else inf


def _overlap(a: Band, b: Band) -> bool:
    if a.if_ != b.if_ or any(isinstance(edge, str) for edge in (a.low, a.high, b.low, b.high)):
        return False
    for name in a.when.keys() & b.when.keys():
        if set(values_of(a.when[name])).isdisjoint(values_of(b.when[name])):
            return False
    (a_low, a_high), (b_low, b_high) = _edges(a), _edges(b)
    return max(a_low, b_low) < min(a_high, b_high)
