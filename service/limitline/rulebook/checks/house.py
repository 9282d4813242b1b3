"""Checks of a house set: that each entry of `tighten` moves something, and keeps a way to pass."""

from collections.abc import Iterator

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.refusal import Fault, Refusal
from limitline.rulebook.checks.terms import Checker, Faults, among, unless
from limitline.rulebook.format.rules import Limit, Rule
from limitline.rulebook.format.tightening import Tightening, names_in
from limitline.rulebook.format.vocabulary import Plausible
from limitline.rulebook.formula import FormulaError, parse
from limitline.rulebook.house.labels import limits_in
from limitline.rulebook.house.tightening import selects, tightened
from limitline.rulebook.version import RuleVersion

_MOST_BASES = 5
"""Each of them judges every document again."""


class HouseChecker(Checker):
    def faults(self) -> Faults:
        version, entries = self.version, self.ruleset.tighten
        for base in version.lineage[1:]:
            hidden = base.is_private and not version.is_private
            yield from unless(not hidden, say("base_is_private", name=base.id), "/visibility")
        shallow = len(version.bases) <= _MOST_BASES
        yield from unless(shallow, say("too_many_bases", most=_MOST_BASES), "/base")
        if entries and version.standard is None:
            yield Fault(say("tighten_needs_base"), "/tighten")
            return
        unknown = [f for i, entry in enumerate(entries) for f in self._names(entry, self._at(i))]
        yield from unknown
        try:
            yield from () if unknown else self._effects()
        except Refusal as refusal:
            yield from refusal.faults

    def _at(self, index: int) -> str:
        """The entries of a base come first, and are not in the author's list."""
        own = index - self.version.inherited_tightenings
        return f"/tighten/{own}" if own >= 0 else "/base"

    def _names(self, entry: Tightening, at: str) -> Faults:
        ruleset = self.ruleset
        yield from among("quantity", names_in(entry.quantity), ruleset.quantities, f"{at}/quantity")
        yield from among("rule", names_in(entry.rule), self.version.rules, f"{at}/rule")
        yield from among("type", names_in(entry.type), self.type_names, f"{at}/type")

    def _effects(self) -> Faults:
        entries = self.ruleset.tighten
        idle = set(range(self.version.inherited_tightenings, len(entries)))
        for rule_id, index, rule in _moves(self.version):
            idle.discard(index)
            yield from _formula_faults(rule, self._at(index))
            if entries[index].names_its_limits and any(map(_is_closed, limits_in(rule))):
                yield Fault(say("tighten_closes", rule=rule_id), f"{self._at(index)}/by")
        for index in sorted(idle):
            yield Fault(self._why_idle(entries[index]), self._at(index))

    def _why_idle(self, entry: Tightening) -> str:
        units = {
            self.version.unit_of(rule.quantity, name)
            for rule_id, rule in self.version.rules.items()
            for name in rule.types or ()
            if entry.names_its_limits and selects(entry, rule_id, rule, self.ruleset, name)
        }
        if stated := sorted(filter(None, units)):
            return say("tighten_idle_unit", unit=entry.unit, units=listed(stated))
        return say("tighten_idle", unit=entry.unit)


def unreachable(version: RuleVersion) -> list[str]:
    """Warnings of the limits that `tighten` has moved to where no unit can meet them."""
    quantities = version.ruleset.quantities
    rule_ids = dict.fromkeys(
        rule_id
        for rule_id, _, rule in _moves(version)
        for limit in limits_in(rule)
        if _is_closed(limit) or _is_implausible(limit, quantities[rule.quantity].plausible)
    )
    if not rule_ids:
        return []
    return [say("tighten_unreachable", count=len(rule_ids), rules=listed(rule_ids))]


def _moves(version: RuleVersion) -> Iterator[tuple[str, int, Rule]]:
    """Each rule that an entry moves, with the entry's index and the rule after it."""
    ruleset = version.ruleset
    by_type = any(entry.type for entry in ruleset.tighten)
    for rule_id, stated in version.rules.items() if ruleset.tighten else ():
        alike = {
            (version.unit_of(stated.quantity, name), name if by_type else None): name
            for name in stated.types or ()
        }
        for (unit, _), name in alike.items():
            rule = stated
            for index, entry in enumerate(ruleset.tighten):
                before, rule = rule, tightened(rule_id, rule, entry, ruleset, name, unit)
                if rule is not before:
                    yield rule_id, index, rule


def _formula_faults(rule: Rule, at: str) -> Faults:
    """A formula grows with each entry that moves it."""
    sides = [side for limit in limits_in(rule) for side in (limit.min, limit.max)]
    amounts = [end for side in sides for end in (side if isinstance(side, tuple) else [side])]
    amounts += [edge for band in rule.bands for edge in (band.low, band.high)]
    try:
        for text in (amount for amount in amounts if isinstance(amount, str)):
            parse(text)
    except FormulaError as error:
        yield Fault(error.args[0], at)


def _is_closed(limit: Limit) -> bool:
    return isinstance(limit.min, float) and isinstance(limit.max, float) and limit.min > limit.max


def _is_implausible(limit: Limit, plausible: Plausible) -> bool:
    low, high = plausible.min, plausible.max
    if isinstance(limit.max, float) and low is not None and limit.max < low:
        return True
    return isinstance(limit.min, float) and high is not None and limit.min > high
