"""Checks of one limit, and of bands against each other."""

from math import inf

from limitline.messages import say
from limitline.rulebook.checks.terms import Faults, names_known, unless
from limitline.rulebook.format.rules import Band, Limit, Rule
from limitline.rulebook.format.terms import values_of


def limit_faults(limit: Limit, rule: Rule, known: set[str], explained: bool, at: str) -> Faults:
    sides = [side for side in (limit.min, limit.max) if side is not None]
    ways = [bool(sides), limit.within is not None, limit.within_percent is not None].count(True)
    if rule.not_held:
        yield from unless(ways == 0, say("not_held_has_no_limits"), at)
    else:
        yield from unless(ways == 1, say("limit_needs_a_side"), at)
    if isinstance(limit.min, float) and isinstance(limit.max, float):
        yield from unless(limit.min <= limit.max, say("min_over_max"), at)
    sloped = any(isinstance(side, tuple) for side in sides)
    yield from unless(isinstance(limit, Band) or not sloped, say("only_bands_slope"), at)
    ends = [end for side in sides for end in (side if isinstance(side, tuple) else [side])]
    yield from names_known([*ends, limit.nominal], known, at)
    inferred = (limit.basis or rule.basis) == "inferred"
    yield from unless(inferred or not limit.alternatives, say("alternatives_need_inferred"), at)
    yield from basis_faults(limit.basis, explained or bool(limit.note or limit.alternatives), at)


def basis_faults(basis: str | None, explained: bool, at: str) -> Faults:
    yield from unless(basis != "declared", say("only_documents_declare"), at)
    needs_reason = basis in ("inferred", "external", "policy")
    yield from unless(explained or not needs_reason, say("basis_needs_note", basis=basis), at)


def is_closed(band: Band) -> bool:
    return band.low is not None and band.high is not None


def edges(band: Band) -> tuple[float, float]:
    low, high = band.low, band.high
    return low if isinstance(low, float) else -inf, high if isinstance(high, float) else inf


def overlap(a: Band, b: Band) -> bool:
    if a.if_ != b.if_ or any(isinstance(edge, str) for edge in (a.low, a.high, b.low, b.high)):
        return False
    for name in a.when.keys() & b.when.keys():
        if set(values_of(a.when[name])).isdisjoint(values_of(b.when[name])):
            return False
    (a_low, a_high), (b_low, b_high) = edges(a), edges(b)
    return max(a_low, b_low) < min(a_high, b_high)
