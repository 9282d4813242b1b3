"""Checks of a measuring distance, of routes, and of a rule's shorthand."""

from collections import Counter
from math import inf, isfinite

from limitline.messages import say
from limitline.model.refusal import Fault, pointer_to
from limitline.model.units import UNITS
from limitline.rulebook.checks.terms import Checker, Faults, among, unless
from limitline.rulebook.format.routes import DISTANCE
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.format.vocabulary import Quantity
from limitline.rulebook.formula import parse
from limitline.rulebook.house.labels import limits_in
from limitline.rulebook.shorthand import conversion_of, spelt_out

_MOST_BANDS_BY_BAND = 12


class RouteChecker(Checker):
    def faults(self) -> Faults:
        for name, quantity in self.ruleset.quantities.items():
            yield from self._distance(name, quantity, pointer_to("quantities", name, "distance"))
        rules, specs = self.version.rules, self.ruleset.one_of
        uses = Counter(one for spec in specs.values() for route in spec.routes for one in route)
        for name, spec in specs.items():
            at = pointer_to("one_of", name, "routes")
            rule_ids = [rule_id for route in spec.routes for rule_id in route]
            yield from among("rule", rule_ids, rules, at)
            members = {rule_id: rules[rule_id] for rule_id in rule_ids if rule_id in rules}
            for rule_id, rule in members.items():
                fits = uses[rule_id] == 1 and rule.need != "optional" and not rule.alternative_of
                yield from unless(fits, say("route_rule_unfit", rule=rule_id), at)
            groups = {rule.group for rule in members.values()}
            yield from unless(len(groups) <= 1, say("routes_share_a_group"), at)
            edges = {_edges(rule) for rule in members.values()}
            alike = len(edges) <= 1 and all(0 < len(one) <= _MOST_BANDS_BY_BAND for one in edges)
            detail = say("routes_share_edges", most=_MOST_BANDS_BY_BAND)
            yield from unless(alike or not spec.band_by_band, detail, at)

    def _distance(self, name: str, quantity: Quantity, at: str) -> Faults:
        if (spec := quantity.distance) is None:
            return
        condition = self.ruleset.conditions.get(DISTANCE)
        is_plain = condition and condition.kind == "number" and condition.default is None
        in_decibels = UNITS[quantity.unit or "1"].decibels and not quantity.units
        fits = is_plain and in_decibels and DISTANCE in quantity.conditions
        yield from unless(fits, say("distance_needs"), at)
        yield from among(say("word_type_or_family"), spec.reference_for, self.type_names, at)
        references = (spec.reference_m, *spec.reference_for.values())
        inside = all((spec.min_m or 0) <= one <= (spec.max_m or inf) for one in references)
        yield from unless(inside, say("distance_reference_outside"), at)
        for rule_id, rule in self.version.rules.items():
            named = {*rule.when, *rule.unless, *rule.each, *rule.valid}
            named |= {condition for band in rule.bands for condition in band.when}
            if rule.quantity == name and DISTANCE in named:
                yield Fault(say("distance_is_extrapolated", rule=rule_id), at)


def _edges(rule: Rule) -> tuple[object, ...]:
    unit = rule.frequency_unit
    return tuple((unit, b.from_, b.above, b.to, b.below, b.if_posted) for b in rule.bands)


def shorthand_faults(rule: Rule, quantity: Quantity, at: str) -> Faults:
    """`rule` is as stated."""
    limits = limits_in(rule)
    if rule.about:
        fits = quantity.axis == "frequency" and not rule.not_held
        fits &= not any(band.at for band in rule.bands)
        yield from unless(fits, say("about_needs"), f"{at}/about")
        one_sided = all(
            isinstance(band.low, str) or (band.low is not None and band.low >= 0)
            for band in rule.bands
        )
        yield from unless(one_sided or not rule.mirror, say("mirror_one_side"), f"{at}/mirror")
    if rule.limit_unit:
        conversion = conversion_of(rule.limit_unit, quantity)
        plain = not any(limit.within or limit.within_percent for limit in limits)
        if conversion and parse(conversion).names != {"reading"}:
            plain &= not any(limit.alternatives for limit in limits)
        detail = say("limit_unit_unfit", unit=rule.limit_unit, quantity=rule.quantity)
        yield from unless(conversion and plain, detail, f"{at}/limit_unit")
        levels = (
            side
            for limit in limits_in(spelt_out(rule, quantity))
            for side in (limit.min, limit.max)
        )
        ends = (end for level in levels for end in (level if isinstance(level, tuple) else [level]))
        finite = all(isfinite(end) for end in ends if isinstance(end, float))
        yield from unless(finite, say("limit_has_no_decibels"), f"{at}/limit_unit")
