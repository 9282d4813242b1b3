"""Checking tags against the tuning and each other: one fundamental, and its multiples."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.holds import hold
from limitline.engine.numbers import hertz
from limitline.engine.series import Series
from limitline.messages import say
from limitline.model.traces import Flags, Floats
from limitline.model.verdict import Assumption
from limitline.rulebook.format.emissions import Carrier
from limitline.rulebook.formula import parse

_CODE = "tag_frequency"
_MOST_ORDERS = 1000


def check_carriers(
    tagged: list[Series], others: list[Series], equipment: Equipment, functions: Sequence[str]
) -> set[Series]:
    """Holds each series whose tag is contradicted, and returns those that no lab vouched for.

    `others` are readings that the lab says are of no such source.
    """
    doubted = set()
    for name, condition in equipment.ruleset.conditions.items():
        for carrier in condition.carriers:
            tunings: dict[object, list[Series]] = {}
            for series in tagged:
                if series.conditions.get(name) in (carrier.fundamental, carrier.harmonic):
                    facts = _facts(series, equipment, functions)
                    key = series.sample, *(facts.get(name) for name in carrier.tuning)
                    tunings.setdefault(key, []).append(series)
            for tuning in tunings.values():
                expected = _expected(carrier, _facts(tuning[0], equipment, functions), equipment)
                contradicted = [
                    *_contradictions(tuning, name, carrier, expected),
                    *_disowned(others, tuning, name, carrier),
                ]
                for series, detail in contradicted:
                    series.holds = [*series.holds, hold(_CODE, detail, series.pointer)]
                    if _CODE not in series.accepted:
                        doubted.add(series)
                for series in tuning if not expected.size else []:
                    detail = say("source_unchecked", source=series.conditions[name])
                    assumed = Assumption(code="source", detail=detail, pointer=series.pointer)
                    series.assumptions = [*series.assumptions, assumed]
    return doubted


def _facts(series: Series, equipment: Equipment, functions: Sequence[str]) -> dict[str, Any]:
    """The attributes and conditions, less those that describe another function's tuner."""
    facts = equipment.variables(series.conditions)
    for name, attribute in equipment.ruleset.attributes.items():
        owners = [
            type_ for type_ in functions if equipment.version.is_among(type_, attribute.types)
        ]
        if owners and equipment.type not in owners and name not in series.stated:
            facts.pop(name, None)
    return facts


def _expected(carrier: Carrier, facts: dict[str, Any], equipment: Equipment) -> Floats:
    """The frequencies in hertz at which the fundamental may lie, as far as they are known."""
    return np.array(
        [
            1e6 * equipment.number(formula, facts)
            for formula in carrier.at_mhz
            if all(isinstance(facts.get(name), float) for name in parse(formula).names)
        ]
    )


def _contradictions(
    tuning: list[Series], name: str, carrier: Carrier, expected: Floats
) -> Iterator[tuple[Series, str]]:
    fundamentals = [series for series in tuning if series.conditions[name] == carrier.fundamental]
    found: list[Series] = []
    for series in fundamentals:
        fits = np.zeros(series.read_x.size, dtype=bool)
        for f in expected:
            fits |= _is_multiple(series.read_x, f, f, carrier, 1, 1)
        if expected.size and not fits.all():
            places = ", ".join(map(hertz, dict.fromkeys(expected)))
            at = hertz(series.read_x[~fits][0])
            yield series, say("tag_not_at_oscillator", frequency=at, expected=places)
        else:
            found.append(series)
    spans = [(f, f) for f in expected]
    if found:
        x = np.concatenate([series.read_x for series in found])
        low, high = float(x.min()), float(x.max())
        if high - low > carrier.width_hz + 2 * carrier.tolerance * high:
            detail = say("tag_two_fundamentals", low=hertz(low), high=hertz(high))
            yield from ((series, detail) for series in found)
            return
        spans = [(low - carrier.width_hz / 2, high + carrier.width_hz / 2)]
    harmonics = [series for series in tuning if series.conditions[name] == carrier.harmonic]
    if harmonics:
        yield from _not_multiples(harmonics, {s.quantity for s in found}, spans, carrier)


def _disowned(
    others: list[Series], tuning: list[Series], name: str, carrier: Carrier
) -> Iterator[tuple[Series, str]]:
    """Readings that are said to be of another source, at a multiple of this one's fundamental."""
    fundamentals = {s.quantity: s for s in tuning if s.conditions[name] == carrier.fundamental}
    for series in others:
        if tag := fundamentals.get(series.quantity):
            stated = [n for n in carrier.tuning if n in series.conditions and n in tag.conditions]
            alike = all(series.conditions[n] == tag.conditions[n] for n in stated)
            if not alike or (series.quantity, series.sample) != (tag.quantity, tag.sample):
                continue
            f = tag.read_x.item(0)
            for at in series.read_x[_is_multiple(series.read_x, f, f, carrier, 1)][:1]:
                yield series, say("tag_disowns_source", frequency=hertz(at), fundamental=hertz(f))


def _not_multiples(
    harmonics: list[Series], read: set[str], spans: list[tuple[float, float]], carrier: Carrier
) -> Iterator[tuple[Series, str]]:
    """`spans` are where the fundamental may lie; the quantities in `read` have a reading of it."""
    x = np.unique(np.concatenate([series.read_x for series in harmonics]))
    if not spans:
        orders = range(2, min(int(x[0] / carrier.lowest_hz), _MOST_ORDERS) + 1)
        margin = 1 + carrier.tolerance
        common = (_is_multiple(x, x[0] / n / margin, x[0] / n * margin, carrier, 2) for n in orders)
        if x.size > 1 and not any(fits.all() for fits in common):
            yield from ((series, say("tag_no_common_fundamental")) for series in harmonics)
        return
    low, high = max(spans, key=lambda span: _is_multiple(x, span[0], span[1], carrier, 2).sum())
    for series in harmonics:
        # A list of harmonics may begin with the first, if that is also held to its own limit.
        fits = _is_multiple(series.read_x, low, high, carrier, 1 if series.quantity in read else 2)
        for f in series.read_x[~fits][:1]:
            fundamental = hertz((low + high) / 2)
            yield series, say("tag_not_a_harmonic", frequency=hertz(f), fundamental=fundamental)


def _is_multiple(
    x: Floats, low: float, high: float, carrier: Carrier, least: int, most: float = np.inf
) -> Flags:
    """Whether each is `least` to `most` times a frequency from `low` to `high`."""
    low, high = max(low * (1 - carrier.tolerance), 1.0), max(high * (1 + carrier.tolerance), 1.0)
    return np.maximum(np.ceil(x / high), least) <= np.minimum(np.floor(x / low), most)
