"""The trend of a margin over test order, and whether to warn of it."""

import json
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from limitline.model.traces import Floats


@dataclass(frozen=True)
class Trend:
    """The least-squares line through the margins, with the first unit at 0."""

    first: float
    slope: float
    """From one unit to the next."""
    drifting: bool
    units_to_zero: int | None
    """If drifting: after how many more units the line reaches zero. 0 if it has."""


def trend_of(margins: Floats) -> Trend | None:
    """None for fewer than two units."""
    count = len(margins)
    if count < 2:
        return None
    order = np.arange(count) - (count - 1) / 2
    mean, spread = float(margins.mean()), float(order @ order)
    slope = float(order @ (margins - margins[0])) / spread
    first, last = mean + slope * order[0], mean + slope * order[-1]
    policy, drifting, units_to_zero = _policy(), False, None
    if slope < 0 and count >= policy["fewest_units"]:
        residuals = margins - mean - slope * order
        standard_error = math.sqrt(float(residuals @ residuals) / (count - 2) / spread)
        beyond_scatter = -slope > policy["standard_errors"] * standard_error
        in_sight = last + slope * policy["horizon_in_lots"] * count < 0
        if drifting := bool(beyond_scatter and in_sight):
            units_to_zero = max(0, math.ceil(round(last / -slope, 6)))
    return Trend(float(first), slope, drifting, units_to_zero)


@cache
def _policy() -> dict[str, float]:
    policy: dict[str, float] = json.loads(Path(__file__).with_name("drift.json").read_bytes())
    return policy
