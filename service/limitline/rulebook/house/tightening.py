"""Applying a house set's `tighten` to the rules of one type."""

from math import inf

from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.units import UNITS
from limitline.rulebook.format.rules import MOST_BANDS, Limit, Rule
from limitline.rulebook.format.ruleset import RuleSet
from limitline.rulebook.format.tightening import Tightening, names_in
from limitline.rulebook.formula import FormulaError
from limitline.rulebook.house.labels import limits_in, with_limits
from limitline.rulebook.house.ranges import part_of
from limitline.rulebook.house.shifts import Shift, shift_for, shifted


def tightened(
    rule_id: str, rule: Rule, entry: Tightening, ruleset: RuleSet, type_name: str, unit: str | None
) -> Rule:
    """The rule after one entry; the very same rule if the entry moves none of its limits."""
    shift = shift_for(entry, unit) if selects(entry, rule_id, rule, ruleset, type_name) else None
    if shift is None or rule.not_held:
        return rule
    if entry.range_hz is None:
        return with_limits(rule, [shifted(one, shift, rule.offset) for one in limits_in(rule)])
    if ruleset.quantities[rule.quantity].axis != "frequency":
        return rule
    try:
        return _within(rule_id, rule, shift, entry.range_hz)
    except FormulaError as error:
        raise Refusal(error.args[0], pointer="/tighten") from None


def selects(entry: Tightening, rule_id: str, rule: Rule, ruleset: RuleSet, type_name: str) -> bool:
    """Another reading of a rule goes with that rule."""
    offered = (
        (entry.quantity, {rule.quantity}),
        (entry.rule, {rule_id, rule.alternative_of}),
        (entry.type, {type_name, *ruleset.types[type_name].families}),
    )
    if any(wanted is not None and own.isdisjoint(names_in(wanted)) for wanted, own in offered):
        return False
    # The limits of a test site or a room say when a test is valid, not when a unit is good.
    return entry.names_its_limits or ruleset.quantities[rule.quantity].per_unit


def _within(rule_id: str, rule: Rule, shift: Shift, range_hz: tuple[float, float]) -> Rule:
    scale = UNITS[rule.frequency_unit or "Hz"].scale
    low, high = (f if abs(f) == inf else round(f / scale, 12) for f in range_hz)
    bands: list[Limit] = []
    for band in rule.bands:
        part = part_of(band, low, high)
        if part and rule.source and rule.source.line:
            part = band  # A ripple about a line between the band's ends is one figure for it all.
        if part is not band:
            bands.append(band)
        if part is None:
            continue
        bands.append(shifted(part, shift, rule.offset))
    if len(bands) > MOST_BANDS:
        raise Refusal(say("tighten_too_many_ranges", rule=rule_id), pointer="/tighten")
    return rule if bands == rule.bands else with_limits(rule, bands)
