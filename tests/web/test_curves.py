"""The numbers behind a plot that can be zoomed."""

import numpy as np
import pytest

from limitline.model.plots import Curve
from limitline.web.views.curves import kept_points

EVERYTHING = (-np.inf, np.inf)


@pytest.mark.parametrize("log_x", [False, True])
def test_thinning_a_million_points_keeps_the_least_margin_under_a_slope(log_x):
    x = np.linspace(0, 1e6, 1_000_001)
    limit = 1e3 - x / 1e3
    values = limit - 1
    # Nearest to the limit, yet neither the highest nor the lowest reading of its column.
    values[543_210] += 1e-4
    curve = Curve({}, None, x, values, listed=False)
    kept, whole = kept_points(curve, limit - values, EVERYTHING, log_x, 1000)
    assert (543_210 in kept, whole, len(kept) < 5000) == (True, False, True)


def test_a_narrow_window_gives_every_point_and_one_more_on_either_side():
    x = np.arange(100_000.0)
    kept, whole = kept_points(Curve({}, None, x, x, False), None, (500.5, 599.5), False, 1000)
    assert (kept.tolist(), whole) == (list(range(500, 601)), True)
