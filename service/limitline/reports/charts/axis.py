"""A linear or logarithmic scale, and the round numbers along it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from limitline.model.traces import Floats
from limitline.reports.figures import number

# Keeps the span of an axis, and whatever is worked out from it, finite.
_HUGE = 1e150


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool = False

    @classmethod
    def around(cls, low: float, high: float, *, pad: float, log: bool = False) -> "Axis":
        """From `low` to `high` with a share to spare at each end, and never of no length."""
        low, high = (min(max(end, -_HUGE), _HUGE) for end in (low, high))
        if log and low > 1 / _HUGE and high > 2 * low:
            spare = (high / low) ** pad
            return cls(low / spare, high * spare, log=True)
        if high - low <= max(abs(high) * 1e-9, 1 / _HUGE):
            spare = abs(high) * 0.05 if abs(high) > 1 / _HUGE else 1
        else:
            spare = (high - low) * pad
        return cls(low - spare, high + spare)

    def share(self, values: ArrayLike) -> Floats:
        """How far along the axis each value lies, from 0 to 1. NaN stays NaN."""
        held = np.clip(np.asarray(values, dtype=np.float64), self.low, self.high)
        if self.log:
            return np.asarray(np.log(held / self.low) / math.log(self.high / self.low))
        return np.asarray((held - self.low) / (self.high - self.low))

    def ticks(self, most: int, scale: float = 1) -> list[tuple[float, str]]:
        """Values for grid lines, with a label in multiples of `scale` or with none."""
        if self.log and self.high / self.low >= 5:
            return self._decades(most, scale)
        rough = (self.high - self.low) / most
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(m * power for m in (1, 2, 5, 10, 20) if m * power >= rough)
        counts = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(count * step, number(count * step / scale, 10)) for count in counts]

    def _decades(self, most: int, scale: float) -> list[tuple[float, str]]:
        first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
        decades = math.log10(self.high / self.low)
        labelled = (1, 2, 5) if decades * 3 <= most else (1,)
        return [
            (value, number(value / scale) if digit in labelled else "")
            for power in range(first, last + 1, math.ceil(decades / most))
            for digit in (range(1, 10) if decades <= most / 2 else labelled)
            if self.low <= (value := digit * 10.0**power) <= self.high
        ]
