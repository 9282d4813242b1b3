"""The readings and the limit lines of a form's plot, placed on its horizontal axis."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from limitline.model.plan import LimitBand
from limitline.model.plots import LimitSegment, Readings
from limitline.model.traces import Floats
from limitline.model.units import UNITS
from limitline.reports.forms.cells import limit_at
from limitline.reports.forms.format import Part, PlotBlock, Scale
from limitline.reports.forms.source import MHZ, Selections, Source, overlaps

# Fewer points than this are spot readings, and a line between them would claim a sweep.
_FEWEST_JOINED = 10
_BOUNDS: tuple[Literal["min", "max"], ...] = ("min", "max")


@dataclass(frozen=True)
class FormTrace:
    x: Floats
    y: Floats
    matters: NDArray[np.bool_]
    """The points that the axes must hold."""
    joined: bool
    limits: list[LimitSegment]


@dataclass(frozen=True)
class FormCurve:
    name: str
    traces: list[FormTrace]


def placed(x: Floats, scale: Scale) -> Floats:
    """Hertz or degrees, in the unit of the axis."""
    if scale.unit == "deg":
        return x
    return (x - scale.local_oscillator_mhz * MHZ) / UNITS[scale.unit].scale


def curves_of(block: PlotBlock, parts: list[Part], scale: Scale, source: Source) -> list[FormCurve]:
    named: dict[str, list[FormTrace]] = {}
    unnamed: list[tuple[Readings, FormTrace]] = []
    for selection in block.curves:
        over = [*parts, block, selection]
        found = [readings for readings in source.readings(over) if not readings.stands_in]
        # A sweep of the next band may stray into this one.
        judged = [r for r in found if (r.judged & source.points(r, over)).any()]
        if scale.condition:
            traces = _against_condition(found, over, scale.condition, source)
        else:
            found = judged or found
            traces = [_trace(r, over, [block, selection], scale, source) for r in found]
        if selection.label or scale.condition:
            named[source.text(selection.label)] = traces
        else:
            unnamed += zip(found, traces, strict=True)
    for readings, trace in unnamed:
        named.setdefault(_name(readings, [r for r, _ in unnamed], source), []).append(trace)
    return [FormCurve(name, traces) for name, traces in named.items()]


def _name(readings: Readings, among: list[Readings], source: Source) -> str:
    """By whatever tells it from the plot's other curves."""
    words, curve = source.words, readings.curve
    own = {
        name: value
        for name, value in curve.conditions.items()
        if any(other.curve.conditions.get(name) != value for other in among)
    }
    mixed = any(other.quantity != readings.quantity for other in among)
    quantity = words.named("quantities", readings.quantity) if mixed else ""
    return words.joined([quantity, words.conditions(own, curve.sample)])


def _trace(
    readings: Readings, over: Selections, confining: Selections, scale: Scale, source: Source
) -> FormTrace:
    """The sheet's band does not cut the trace: the form shows the skirts beyond it."""
    curve, points = readings.curve, source.points(readings, over)
    shown = source.within(curve.x, confining)
    whole_band = any(selection.band_mhz for selection in over if isinstance(selection, Part))
    limits = [
        replace(limit, x=placed(limit.x, scale))
        for limit in readings.limits
        if scale.unit == "deg" or _is_in_band(limit, over)
    ]
    return FormTrace(
        placed(curve.x[shown], scale),
        curve.values[shown],
        (points if whole_band else points & readings.judged)[shown],
        not curve.listed and curve.x.size >= _FEWEST_JOINED,
        limits,
    )


def _is_in_band(limit: LimitSegment, over: Selections) -> bool:
    low, high = float(limit.x.min()), float(limit.x.max())
    return overlaps(low - 1, high + 1, over) if low == high else overlaps(low, high, over)


def _against_condition(
    found: list[Readings], over: Selections, condition: str, source: Source
) -> list[FormTrace]:
    pairs = sorted(
        (setting, value)
        for readings in found
        if isinstance(setting := readings.curve.conditions.get(condition), float)
        for value in readings.curve.values[source.points(readings, over)].tolist()
    )
    if not pairs:
        return []
    x, y = np.array(pairs).T
    return [FormTrace(x, y, np.ones(x.size, bool), np.unique(x).size == x.size > 1, [])]


def limits_of(
    block: PlotBlock, parts: list[Part], curves: list[FormCurve], scale: Scale, source: Source
) -> list[LimitSegment]:
    """Those that the readings met, or with no readings the type's."""
    over = [*parts, block]
    if scale.condition:
        return _limits_against_condition(over, scale, source)
    limits = [limit for curve in curves for trace in curve.traces for limit in trace.limits]
    if not limits and scale.unit != "deg":
        bands = (band for _, bands in source.limits(over) for band in bands)
        limits = [segment for band in bands for segment in _segments(band, scale)]
    return list({(s.bound, s.x.tobytes(), s.values.tobytes()): s for s in limits}.values())


def _segments(band: LimitBand, scale: Scale) -> list[LimitSegment]:
    if band.from_hz is None or band.to_hz is None:
        return []
    ends = [band.from_hz, band.to_hz]
    spots = [[f, f] for options in band.required_hz for f in options]
    inferred = band.basis == "inferred"
    return [
        LimitSegment(bound, placed(np.array(x), scale), np.interp(x, ends, levels), inferred)
        for x in (spots if band.only_at_required else [ends])
        for bound, levels in zip(_BOUNDS, (band.min, band.max), strict=True)
        if levels
    ]


def _limits_against_condition(over: Selections, scale: Scale, source: Source) -> list[LimitSegment]:
    """Right across the plot, unless the rule is for one value of the condition."""
    limit = limit_at(source, over, None)
    settings = [
        [float(value)] * 2
        for rule, _ in source.limits(over)
        for value in rule.conditions.get(scale.condition or "", [])
    ]
    return [
        LimitSegment(bound, np.array(x), np.full(2, level), False)
        for x in settings or [[scale.from_, scale.to]]
        for bound, level in zip(_BOUNDS, (limit.lowest, limit.highest), strict=True)
        if np.isfinite(level)
    ]


def tilt_lines(parts: list[Part], scale: Scale, source: Source) -> list[tuple[Floats, Floats]]:
    """The lines about which the type's rules take a deviation in this band."""
    lines = []
    for result in source.evaluation.verdict.results:
        rule = source.version.rules.get(result.rule)
        levels = rule.source.line if rule and rule.source else None
        for band in result.bands if levels else []:
            if overlaps(band.from_hz, band.to_hz, parts):
                ends = np.array([band.from_hz, band.to_hz], dtype=np.float64)
                lines.append((placed(ends, scale), np.array(levels, dtype=np.float64)))
    return lines
