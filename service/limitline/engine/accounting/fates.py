"""The four fates of a reading. A reading is set aside only for a reason that the rule data gives.

Whatever no rule judged or used, and no reason here explains, is unaccounted and stops a pass.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from limitline.engine.accounting.ranges import misplaced
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.limited import in_a_band, whole_range
from limitline.engine.numbers import hertz
from limitline.engine.series import Series, described
from limitline.engine.sweeps.claims import is_tagged
from limitline.engine.validity import match_of, needed
from limitline.engine.verdicts.drafts import Scope, in_scope
from limitline.messages import Message, say
from limitline.model.names import listed
from limitline.model.traces import Flags


class Fate(IntEnum):
    """Where several rules or functions see one reading, the highest holds."""

    SET_ASIDE = 1
    UNACCOUNTED = 2
    USED = 3
    JUDGED = 4


@dataclass(frozen=True)
class Share:
    """Some of a series' readings, and their fate."""

    fate: Fate
    readings: Flags
    why: Message | None = None


def shares_of(series: Series, equipment: Equipment, scope: Scope) -> list[Share]:
    """Parts the series' readings among the fates. The first reason that fits a reading holds."""
    tally = series.tallies[0]
    shares = [Share(Fate.JUDGED, tally.judged), Share(Fate.USED, tally.used & ~tally.judged)]
    left = ~(tally.judged | tally.used)
    if not left.any():
        return shares
    for fate, why, chosen in _reasons(series, equipment, scope):
        readings = left if chosen is None else left & chosen
        if readings.any():
            shares.append(Share(fate, readings, why))
            left = left & ~readings
        if not left.any():
            return shares
    why = say("not_judged", quantity=series.quantity, type=equipment.type)
    return [*shares, Share(Fate.UNACCOUNTED, left, why)]


def _reasons(
    series: Series, equipment: Equipment, scope: Scope
) -> Iterator[tuple[Fate, Message, Flags | None]]:
    """Each fate and its reason, with the readings that it fits. None stands for all."""
    quantity, tally = series.quantity, series.tallies[0]
    rules = equipment.rules_fed_by(quantity)
    if series.read is not None:
        yield Fate.SET_ASIDE, say("no_reading_here"), ~series.read
    if not rules:
        yield *without_a_rule(quantity, equipment), None
        return
    inside = [rule for rule in rules if in_scope(rule, scope)]
    if not inside:
        yield Fate.SET_ASIDE, say("outside_scope", quantity=quantity), None
    if (slipped := misplaced(series, equipment)) is not None and slipped.any():
        yield Fate.UNACCOUNTED, _misplaced(series, slipped, equipment), slipped
    if tally.waiting:
        yield Fate.SET_ASIDE, say("awaits_another_reading"), None
    if tally.taken:
        if (owed := tally.owed & ~tally.judged & ~tally.used).any():
            yield Fate.UNACCOUNTED, _not_compared(series, owed), owed
        if len(inside) == len(rules) and series.located and is_tagged(series, equipment):
            why = say("tag_has_no_limit_here", conditions=described(series.conditions))
            yield Fate.UNACCOUNTED, why, in_a_band(series.x, quantity, equipment)
        yield Fate.SET_ASIDE, say("frequency_not_limited", quantity=quantity), None
    matches = [
        (rule, match_of(series.conditions, rule, equipment, rule.quantity != quantity))
        for rule in sorted(rules, key=lambda rule: rule.quantity != quantity)
    ]
    for rule, match in matches:
        if match.fit == "valid" and not in_scope(rule, scope):
            yield Fate.SET_ASIDE, say("outside_scope", quantity=quantity), None
    for _, match in matches:
        if match.needs:
            logged = series.posted_as or series.conditions
            stated = described({name: logged[name] for name in match.needs})
            why = say("outside_conditions", stated=stated, needed=needed(match.needs))
            yield Fate.SET_ASIDE, why, None
    if series.conditions:
        why = say(
            "no_rule_for_conditions",
            type=equipment.type,
            quantity=quantity,
            conditions=described(series.conditions),
        )
        yield Fate.UNACCOUNTED, why, None


def without_a_rule(quantity: str, equipment: Equipment) -> tuple[Fate, Message]:
    """The fate of a quantity that this type has no rule for."""
    version, quantities = equipment.version, equipment.ruleset.quantities
    for table in equipment.ruleset.tables.values():
        for exemption in table.exemptions:
            if exemption.quantity == quantity and version.is_among(equipment.type, exemption.types):
                return Fate.SET_ASIDE, say("exempt", note=exemption.note)
    limited = [rule for rule in version.rules.values() if rule.quantity == quantity]
    if quantity in version.looked_up and not limited:
        return Fate.SET_ASIDE, say("used_by_another", quantity=quantity)
    spec = quantities[quantity]
    # A quantity of another type may be this type's own under a wrong name.
    if limited and spec.unit and not any(equipment.type in (rule.types or ()) for rule in limited):
        alike = dict.fromkeys(
            rule.quantity
            for rule in equipment.rules.values()
            if (quantities[rule.quantity].unit, quantities[rule.quantity].axis)
            == (spec.unit, spec.axis)
        )
        if alike:
            why = say(
                "quantity_of_another_type",
                type=equipment.type,
                quantity=quantity,
                own=listed(alike),
            )
            return Fate.UNACCOUNTED, why
    return Fate.SET_ASIDE, say(
        "no_limit_held", ruleset=version.id, quantity=quantity, type=equipment.type
    )


def _misplaced(series: Series, slipped: Flags, equipment: Equipment) -> Message:
    low, high = whole_range(series.quantity, equipment) or (0, 0)
    return say(
        "frequency_out_of_range",
        frequency=hertz(series.x[slipped][0]),
        quantity=series.quantity,
        low=hertz(low),
        high=hertz(high),
    )


def _not_compared(series: Series, owed: Flags) -> Message:
    if not series.located:
        return say("not_compared", quantity=series.quantity)
    first = hertz(series.x[np.argmax(owed)])
    return say("not_compared_at", quantity=series.quantity, frequency=first)
