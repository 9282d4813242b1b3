"""The rule files' limits as cells, for given attributes and conditions."""

import math
import re

from limitline.rulebook.formula import parse
from tests.second_reading.cells import Cell, exact, level, qualified

_TO_MHZ = {"kHz": 1e-3, "MHz": 1, "GHz": 1e3}


def worked(amount, variables):
    return parse(amount)(variables) if isinstance(amount, str) else amount


def held_cells(version, stated):
    variables = _with_defaults(version, stated)
    rules = {key: rule for key, rule in version.rules.items() if _applies(rule, variables)}
    replaced = {key for rule in rules.values() for key in rule.replaces}
    for key, rule in rules.items():
        if key not in replaced:
            yield from cells_of(version, rule, stated)


def _with_defaults(version, stated):
    attributes = version.ruleset.attributes.items()
    return {name: spec.default for name, spec in attributes if spec.default is not None} | stated


def _applies(part, variables):
    return part.if_ is None or worked(part.if_, variables)


def cells_of(version, rule, stated):
    variables = _with_defaults(version, stated)
    for name, formula in rule.let.items():
        variables[name] = worked(formula, variables)
    offset = worked(rule.offset or 0, variables)
    if rule.quantity == "lo_drift":
        offset -= worked(rule.source.formula, variables | {"reading": 0})
    common = {
        "quantity": rule.quantity,
        "clause": _clause(version, rule),
        "until": str(rule.effective_to or ""),
    }
    parts = []
    if rule.limit:
        parts.append(({}, _limit(rule.limit, offset, [variables])))
    angular = version.ruleset.quantities[rule.quantity].axis == "angle"
    scale = 1 if angular else _TO_MHZ[rule.frequency_unit]
    for band in rule.bands:
        hand = band.when.get("polarization")
        if _applies(band, variables) and hand in (None, variables.get("polarization")):
            parts.append((band.when, _band(band, scale, offset, variables)))
    for when, keys in parts:
        for switch in _listed(rule.when.get("switch") or rule.each.get("switch") or [""]):
            circumstances = _circumstances(rule, rule.when | when, switch)
            for name in rule.types:
                yield Cell(name, when=circumstances, **common, **keys)


def _band(band, scale, offset, variables):
    low, high = (worked(edge, variables) * scale for edge in (band.low, band.high))
    places = (low, (low + high) / 2, high)
    points = [variables | {"f_mhz": x, "angle_deg": x} for x in places]
    log = band.slope == "log"
    along = [0, math.log(places[1] / low) / math.log(high / low) if log else 0.5, 1]
    return _limit(band, offset, points, along) | {
        "low": exact(low),
        "high": exact(high),
        "excluded": ">" * (band.above is not None) + "<" * (band.below is not None),
        "required": frozenset(tuple(exact(f * scale) for f in fs) for fs in band.required),
        "only_at": band.only_at,
        "step": band.step,
        "rbw_hz": band.rbw_hz,
        "reference_bandwidth_hz": band.reference_bandwidth_hz,
        "min_points": band.min_points,
    }


def _limit(limit, offset, points, along=(0,)):
    def values(amount):
        if isinstance(amount, tuple):
            return [amount[0] + (amount[1] - amount[0]) * part for part in along]
        return [] if amount is None else [worked(amount, point) for point in points]

    lowest, highest = values(limit.min), values(limit.max)
    if limit.within or limit.within_percent:
        for nominal in values(limit.nominal):
            width = limit.within or nominal * limit.within_percent / 100
            lowest.append(nominal - width)
            highest.append(nominal + width)
    return {
        "min": level(*(value + offset for value in lowest)) if lowest else None,
        "max": level(*(value + offset for value in highest)) if highest else None,
        "strict": limit.strict,
        "alternatives": frozenset(limit.alternatives),
    }


def _listed(value):
    return value if isinstance(value, list) else [value]


def _circumstances(rule, when, switch):
    named = {
        name: _listed(when[name])
        for name in ("port", "position", "source", "climate")
        if name in when
    }
    if "beam" in when:
        named["beam"] = [beam for beam in _listed(when["beam"]) if beam != "unstated"]
    if (source := rule.source) and source.operation == "ripple":
        line = source.line and "{:g}..{:g}".format(*source.line)
        span = line or (source.window and f"{source.window:g}") or when.get("window", "band")
        named |= {"span": [span], "factor": [f"{source.factor:g}"]}
    return qualified(
        switch=switch and [switch],
        detector=rule.detector and [rule.detector],
        reading=rule.alternative_of and ["other"],
        **named,
    )


def _clause(version, rule):
    """What the second reading cites: BLT TV's test numbers, and CISPR 13's tables."""
    if version.id == "cispr-13":
        return rule.clause.table or ""
    return " ".join(re.findall(r"TV-(\d+)", rule.clause.method or ""))
