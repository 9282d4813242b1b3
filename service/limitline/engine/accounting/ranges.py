"""Readings outside every band: a part of the sweep, or a frequency in the wrong unit."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.limited import whole_range
from limitline.engine.series import Series
from limitline.model.traces import Flags, Floats

_UNIT_SLIPS = (1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9)
"""Between any two of Hz, kHz, MHz and GHz."""


def misplaced(series: Series, equipment: Equipment) -> Flags | None:
    """A sweep that lies wholly outside its quantity's range, or points that a slip put outside."""
    limits = whole_range(series.quantity, equipment)
    x = series.x
    if limits is None or not series.located or not x.size or series.of_a_wider_scan:
        return None
    low, high = limits
    first, stop = int(x.searchsorted(low)), int(x.searchsorted(high, "right"))
    if first == 0 and stop == x.size:
        return None
    if series.is_sweep and (x[-1] < low or x[0] > high):
        return np.ones(x.size, dtype=bool)
    outside = np.ones(x.size, dtype=bool)
    outside[first:stop] = False
    if series.is_sweep:
        outside[_swept_below(x, first) : _swept_above(x, stop)] = False
    if not outside.any():
        return None
    if not x.any():  # 0 Hz is a frequency that was never filled in.
        return outside
    candidates = [x[outside] * slip for slip in _UNIT_SLIPS]
    for oscillator_hz in equipment.remember("oscillators", lambda: _oscillators_hz(equipment)):
        candidates += [x[outside] + oscillator_hz, x[outside] - oscillator_hz]
    outside[outside] = np.any([(low <= f) & (f <= high) for f in candidates], axis=0)
    return outside


def _oscillators_hz(equipment: Equipment) -> set[float]:
    """A channel's frequency before a converter is easily posted for the one after, and back."""
    quantities = equipment.ruleset.quantities.values()
    plans = (plan for spec in quantities for plan in spec.intermediate_frequencies)
    in_mhz = {plan.local_oscillator_mhz for plan in plans}
    for channel in equipment.ruleset.channels.values():
        in_mhz.add(round(max(channel.frequencies_mhz) - min(channel.frequencies_mhz)))
    return {mhz * 1e6 for mhz in in_mhz if mhz}


def _swept_above(x: Floats, stop: int) -> int:
    """Where the sweep's grid ends, going up from the last point in the range."""
    start = max(stop, 2)
    jumps = np.flatnonzero(_jumps(x[start - 2 :]))
    return start + int(jumps[0]) if jumps.size else x.size


def _swept_below(x: Floats, first: int) -> int:
    start = min(first, x.size - 2)
    jumps = np.flatnonzero(_jumps(x[: start + 2][::-1]))
    return start - int(jumps[0]) if jumps.size else 0


def _jumps(x: Floats) -> Flags:
    """For each point after the first two: it is over an octave on, and out of step."""
    with np.errstate(all="ignore"):
        steps, octaves = np.abs(np.diff(x)), np.abs(np.diff(np.log2(x)))
    far = octaves[1:] > 1
    if not far.any():
        return far
    in_step = np.isclose(steps[1:], steps[:-1], rtol=0.25)
    in_step |= np.isclose(octaves[1:], octaves[:-1], rtol=0.25)
    return np.asarray(far & ~in_step)
