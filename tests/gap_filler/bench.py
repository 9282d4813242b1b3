"""Documents as a gap filler's test bench writes them. The channel is 80 MHz."""

import numpy as np

from tests.cispr import lab

RATED = {"assigned_frequency_mhz": 80, "rated_power_w": 0.2}


def verdict_of(*measurements, attributes=None, **keys):
    stated = RATED | (attributes or {})
    return lab.verdict_of(
        *measurements, ruleset="fm-gap-filler", type="gap_filler", attributes=stated, **keys
    )


def only_result(*measurements, **keys):
    (result,) = verdict_of(*measurements, **keys).results
    return result


def reading(quantity, value, unit, **conditions):
    return {"quantity": quantity, "unit": unit, "value": value, "conditions": conditions}


def trace(quantity, low, high, rbw_hz, level, points=1001, detector="peak", **keys):
    """`level` is in dBm: one number, or a function of the frequencies in MHz."""
    mhz = np.linspace(low, high, points)
    return {
        "quantity": quantity,
        "unit": "dBm",
        "frequency_unit": "MHz",
        "frequencies": mhz.tolist(),
        "values": (level(mhz) if callable(level) else np.full(points, level)).tolist(),
        "rbw_hz": rbw_hz,
        "conditions": {"detector": detector},
    } | keys


def spur(at_mhz, dbm, floor=-70):
    """A level function that raises the one point nearest to `at_mhz`."""
    return lambda mhz: np.where(np.arange(mhz.size) == np.argmin(abs(mhz - at_mhz)), dbm, floor)


def wide_searches(quantity, top_level=-70, floor=-70):
    """The three sweeps from 9 kHz to 1 GHz, each in its prescribed bandwidth."""
    return [
        trace(quantity, 0.009, 0.15, 1e3, floor),
        trace(quantity, 0.15, 30, 10e3, floor),
        trace(quantity, 30, 1000, 100e3, top_level, points=971),
    ]
