"""Keeping float noise out of decisions and out of answers."""

from typing import Any

import numpy as np

from limitline.model.traces import Floats

NOISE = 1e-9
"""A difference below this fraction of the limit is arithmetic, not measurement."""

LARGEST = 1e18


def snap(x: Any) -> Floats:
    """Positions to a millihertz or a millidegree, so that 12.2 GHz is exactly a band's edge."""
    return np.asarray(x, dtype=np.float64).round(3)


def edge(x: float) -> float:
    """`snap` for one number."""
    return round(x * 1000) / 1000


def tidy(value: float, digits: int = 12) -> float:
    """4.0 - 4.2 as -0.2."""
    return float(f"{value:.{digits}g}") if abs(value) > 1e-200 else 0.0


def hertz(frequency_hz: float) -> str:
    for scale, unit in ((1e10, "GHz"), (1e6, "MHz"), (1e3, "kHz")):
        if abs(frequency_hz) >= scale:
            return f"{frequency_hz / min(scale, 1e9):.8g} {unit}"
    return f"{frequency_hz:.8g} Hz"


def position(x: float, axis: str) -> str:
    return f"{x:g}°" if axis == "angle" else hertz(x)
