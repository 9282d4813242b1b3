"""Checks of one rule."""

from itertools import combinations
from math import prod

from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import Fault
from limitline.rulebook.checks.limits import basis_faults, edges, is_closed, limit_faults, overlap
from limitline.rulebook.checks.routes import shorthand_faults
from limitline.rulebook.checks.terms import Checker, Faults, among, names_known, unless
from limitline.rulebook.format.rules import Band, Planned, Rule, Table
from limitline.rulebook.formula import POINT_NAMES, TRACE_NAMES

_MOST_COMBINATIONS = 2000


class RuleChecker(Checker):
    def faults(self, rule: Rule, table: Table, at: str) -> Faults:
        ruleset = self.ruleset
        quantity = ruleset.quantities.get(rule.quantity)
        if quantity is None:
            yield Fault(unknown("quantity", rule.quantity, ruleset.quantities), f"{at}/quantity")
            return
        yield from unless(rule.types, say("rule_has_no_type"), at)
        yield from among("group", [rule.group], ruleset.groups, at)
        yield from unless(rule.group or not ruleset.groups, say("rule_needs_group"), at)
        yield from unless(rule.clause.section or rule.clause.table, say("rule_needs_clause"), at)
        yield from among("sweep", [rule.sweep], ruleset.sweeps, f"{at}/sweep")
        yield from among("rule", [*rule.replaces, rule.alternative_of], self.version.rules, at)
        yield from among("quantity", rule.uses.values(), ruleset.quantities, f"{at}/uses")
        detectors = (
            [n for rank in quantity.detectors.ranks for n in rank] if quantity.detectors else []
        )
        yield from among("detector", [rule.detector], detectors, f"{at}/detector")
        yield from unless(
            rule.detector or not (quantity.detectors and quantity.detectors.required),
            say("rule_needs_detector"),
            at,
        )
        yield from unless(quantity.emission or not rule.total, say("only_emissions_totalled"), at)
        yield from unless(rule.carrier or not rule.not_held, "`not_held` needs `carrier`.", at)
        for when in (rule.when, rule.unless):
            yield from self.when(when, at)
        yield from self._each(rule, f"{at}/each")
        known = {*self.facts, *rule.let, *rule.uses}
        yield from names_known([rule.if_, rule.required_if], ruleset.attributes, at)
        yield from names_known([*rule.let.values(), rule.offset, rule.carrier], known, at)
        yield from names_known([rule.about], known, f"{at}/about")
        yield from shorthand_faults(rule, quantity, at)
        yield from names_known(
            [c.holds for c in rule.settings], known | TRACE_NAMES, f"{at}/settings"
        )
        if rule.source:
            yield from self._source(rule, known, f"{at}/from")
        shape = (
            say("neither_limit_nor_bands")
            if quantity.unit is None
            else "`limit`"
            if quantity.axis == "none"
            else "`bands`"
        )
        has = {"`limit`": rule.limit, "`bands`": rule.bands}
        if [key for key, value in has.items() if value] != [key for key in has if key == shape]:
            yield Fault(say("rule_of_wrong_shape", quantity=rule.quantity, shape=shape), at)
        explained = bool(rule.note or table.notes)
        yield from basis_faults(
            rule.basis,
            explained
            or any(b.note or b.alternatives for b in rule.bands)
            or bool(rule.limit and rule.limit.note),
            at,
        )
        if rule.limit:
            yield from limit_faults(rule.limit, rule, known, explained, f"{at}/limit")
        for index, band in enumerate(rule.bands):
            here = f"{at}/bands/{index}"
            yield from limit_faults(band, rule, known | POINT_NAMES, explained, here)
            yield from self._band(band, known, here)
        for (_, first), (index, second) in combinations(enumerate(rule.bands), 2):
            if overlap(first, second):
                detail = say("bands_overlap", low=edges(first)[0], high=edges(first)[1])
                yield Fault(detail, f"{at}/bands/{index}")

    def _each(self, rule: Rule, at: str) -> Faults:
        size = prod(len(entries) for entries in rule.each.values())
        yield from unless(
            size <= _MOST_COMBINATIONS, say("too_many_combinations", most=_MOST_COMBINATIONS), at
        )
        yield from among("condition", rule.parts, self.ruleset.conditions, at)
        others = [parts for parts in rule.parts.values() if isinstance(parts, str)]
        yield from among("quantity", others, self.ruleset.quantities, at)
        for name, entries in rule.each.items():
            yield from among("condition", [name], self.ruleset.conditions, at)
            for entry in entries:
                if isinstance(entry, Planned):
                    yield from names_known([entry.formula, entry.if_], self.ruleset.attributes, at)
                value = entry.value if isinstance(entry, Planned) else entry
                if value is not None and name in self.ruleset.conditions:
                    yield from self.when({name: value}, at)

    def _source(self, rule: Rule, known: set[str], at: str) -> Faults:
        source = rule.source
        assert source
        yield from among("quantity", [source.quantity], self.ruleset.quantities, at)
        needs = {
            "formula": source.quantity and source.formula,
            "ripple": source.quantity and rule.bands and all(is_closed(b) for b in rule.bands),
            "difference": source.quantity and source.reference,
            "declared": source.formula,
        }
        yield from unless(
            needs[source.operation], say("operation_lacks_key", operation=source.operation), at
        )
        yield from names_known([source.formula], {"reading", *known}, at)
        for when in (source.when, source.unless, {**source.reference}):
            yield from self.when(when, at)

    def _band(self, band: Band, known: set[str], at: str) -> Faults:
        yield from self.when(band.when, at)
        yield from names_known([band.low, band.high, band.if_], known, at)
        twice = None not in (band.from_, band.above) or None not in (band.to, band.below)
        yield from unless(not twice, say("band_needs_edges"), at)
        low, high = edges(band)
        yield from unless(low <= high, say("band_ends_before_it_begins"), at)
        if isinstance(band.min, tuple) or isinstance(band.max, tuple):
            rises = (
                is_closed(band)
                and low != high
                and (band.slope == "linear" or low > 0 or isinstance(band.low, str))
            )
            yield from unless(rises, say("slope_needs_edges"), at)
        outside = [f for options in band.required for f in options if not low <= f <= high]
        yield from unless(not outside, say("required_frequency_outside"), f"{at}/at")
        yield from unless(band.at or not band.only_at, "`only_at` needs `at`.", at)
