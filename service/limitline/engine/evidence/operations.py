"""Operations on whole curves. Their constants come from the rule data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from limitline.messages import say
from limitline.model.traces import Floats, Trace


class Unfit(ValueError):
    """The trace cannot give what is asked of it."""


@dataclass(frozen=True)
class Outcome:
    value: float
    formula: str
    steps: dict[str, float]
    frequency_hz: float | None = None
    reach_hz: float = 0.0
    shortcomings: list[str] = field(default_factory=list)


def window_ripple(x: Floats, values: Floats, width: float) -> Floats:
    """Maximum minus minimum over [x, x + width] from each point, in linear time.

    The axis is cut into blocks no longer than the window, so that each window is the end of one
    block and the start of the next (van Herk's method, here on an uneven grid).
    """
    ends = np.searchsorted(x, x + width, side="right")
    ripple = np.empty(x.size)
    start = 0
    while start < x.size:
        stop = ends[start]
        block = values[start:stop][::-1]
        following = values[stop - 1 : ends[stop - 1]]
        reach = ends[start:stop] - stop
        high = np.maximum(
            np.maximum.accumulate(block)[::-1], np.maximum.accumulate(following)[reach]
        )
        low = np.minimum(
            np.minimum.accumulate(block)[::-1], np.minimum.accumulate(following)[reach]
        )
        ripple[start:stop] = high - low
        start = stop
    return ripple


def beamwidth(trace: Trace, parameters: Mapping[str, float]) -> Outcome:
    """The angle over which the main lobe stays within `drop_db` of the pattern's maximum."""
    top = int(np.argmax(trace.values))
    level = trace.values[top] - parameters["drop_db"]
    sides, widest = [], 0.0
    for direction in (1, -1):
        order = (top + direction * np.arange(trace.x.size)) % trace.x.size
        away, values = (direction * (trace.x[order] - trace.x[top])) % 360, trace.values[order]
        below = np.flatnonzero(values < level)
        if not below.size:
            sides.append(180.0)
            continue
        # A shoulder that climbs back within the front half still belongs to the beam.
        last = max(below[0] - 1, np.flatnonzero((values >= level) & (away <= 90))[-1])
        last = min(last, trace.x.size - 2)
        share = (values[last] - level) / max(values[last] - values[last + 1], 1e-12)
        sides.append(float(away[last] + min(share, 1) * (away[last + 1] - away[last])))
        widest = max(widest, float(np.diff(away[: last + 2]).max()))
    return Outcome(
        sides[0] + sides[1],
        say("formula_beamwidth", drop=parameters["drop_db"]),
        {"from_deg": trace.x[top] - sides[1], "to_deg": trace.x[top] + sides[0]},
        trace.frequency_hz,
        shortcomings=_too_coarse(widest, parameters, say("across_the_beam")),
    )


def front_to_back(trace: Trace, parameters: Mapping[str, float]) -> Outcome:
    """The level at 0° over the highest level within `half_width_deg` of `back_deg`."""
    back, half = parameters["back_deg"], parameters["half_width_deg"]
    from_back = (trace.x - back + 180) % 360 - 180
    inside = np.abs(from_back) <= half
    if not inside.any():
        raise Unfit(say("pattern_lacks_back", back=back, half=half))
    edges = np.interp([-half, half], from_back, trace.values, period=360)
    rear = float(max(trace.values[inside].max(), edges.max()))
    front = float(np.interp(0, trace.x, trace.values, period=360))
    widest = max(np.diff(np.sort([-half, half, *from_back[inside]])).max(), np.abs(trace.x).min())
    return Outcome(
        front - rear,
        say("formula_front_to_back", back=back, half=half),
        {"front_db": front, "back_db": rear},
        trace.frequency_hz,
        shortcomings=_too_coarse(float(widest), parameters, say("at_front_or_back")),
    )


def _too_coarse(widest: float, parameters: Mapping[str, float], where: str) -> list[str]:
    allowed = parameters["max_step_deg"]
    if widest <= allowed + 1e-6:
        return []
    return [say("pattern_has_gap", widest=widest, where=where, allowed=allowed)]


def power_fraction(trace: Trace, parameters: Mapping[str, float]) -> Outcome:
    """The width between the points at which the power from each end reaches `fraction`."""
    power = 10 ** ((trace.values - trace.values.max()) / 10) * _weights(trace)
    share = parameters["fraction"] * power.sum() * (1 - 1e-12)
    low = trace.x[np.searchsorted(np.cumsum(power), share)]
    high = trace.x[::-1][np.searchsorted(np.cumsum(power[::-1]), share)]
    return Outcome(
        float(high - low),
        say("formula_occupied_bandwidth", share=100 * parameters["fraction"]),
        {"lower_hz": low, "upper_hz": high},
        float(low + high) / 2,
        shortcomings=_holes(trace.x),
    )


def power_sum(trace: Trace, parameters: Mapping[str, float]) -> Outcome:
    """The power in the span, or in `width_hz` about `centre_hz`: ΣEi × Sw / (RBW × k × n)."""
    if trace.rbw_hz is None:
        raise Unfit(say("power_sum_needs_bandwidth"))
    centre = parameters.get("centre_hz", (trace.x[0] + trace.x[-1]) / 2)
    span = parameters.get("width_hz", trace.x[-1] - trace.x[0])
    inside = np.abs(trace.x - centre) <= span / 2 + 1e-3
    x = trace.x[inside]
    if x.size < 2 or x[-1] - x[0] < span - 2 * np.diff(x).max():
        raise Unfit(say("trace_too_narrow", span=span / 1000.0, centre=centre / 1000000.0))
    top = trace.values[inside].max()
    mean = np.average(10 ** ((trace.values[inside] - top) / 10), weights=_weights(trace)[inside])
    k = parameters["noise_factor"]
    return Outcome(
        float(top + 10 * np.log10(mean * span / (trace.rbw_hz * k))),
        "sum(Ei) * Sw / (RBW * k * n)",
        {"Sw_hz": span, "RBW_hz": trace.rbw_hz, "k": k, "n": x.size},
        float(centre),
        reach_hz=float(span) / 2,
        shortcomings=_holes(x),
    )


def _weights(trace: Trace) -> Floats:
    """Each point's share of the axis: all equal on an analyser's even grid."""
    if trace.x[0] == trace.x[-1]:
        raise Unfit(say("trace_has_no_span"))
    return np.asarray(np.gradient(trace.x))


def _holes(x: Floats) -> list[str]:
    steps = np.diff(x)
    even = steps.max() <= 3 * np.median(steps)
    return [] if even else [say("trace_has_gap", width=steps.max() / 1000.0)]


OPERATIONS = {
    "beamwidth": (beamwidth, "angle"),
    "front_to_back": (front_to_back, "angle"),
    "power_fraction": (power_fraction, "frequency"),
    "power_sum": (power_sum, "frequency"),
}
"""Each operation that a method may name, with the axis of the trace that it takes."""
