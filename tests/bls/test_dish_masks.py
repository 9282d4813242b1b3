"""The pattern masks of ITU-R BO.1213."""

from math import log10, pi

import numpy as np
import pytest

from tests.bls.bench import grid, pattern, results_of, sweep

ANGLES = grid(-180, 180, 1)
BEAM = np.maximum(-5 * ANGLES**2, -50)


def judged(quantity, levels, *, gain_dbi=38, mhz=12000, angles=ANGLES):
    gain = sweep("gain", "dBi", [mhz], gain_dbi, polarization="right")
    trace = pattern(quantity, mhz, angles, levels, polarization="right")
    return results_of("SHA-75", trace, *([gain] if gain_dbi else []))[f"dish.{quantity}"]


def test_the_masks_give_the_published_figures_for_23_4_wavelengths_at_65_percent():
    # 75 cm is 23.4 wavelengths at 9353.5 MHz.
    dish = {"gain_dbi": 10 * log10(0.65 * (pi * 23.4) ** 2), "mhz": 9353.5}
    fine = grid(0, 10, 0.01)

    def band_holding(quantity, angle):
        bands = judged(quantity, 0, angles=fine, **dish).bands
        return next(band for band in bands if band.from_deg < angle < band.to_deg)

    shoulder, fall = band_holding("co_polar_pattern", 4), band_holding("cross_polar_pattern", 4)
    assert dish["gain_dbi"] == pytest.approx(35.5, abs=0.05)
    assert (shoulder.from_deg, shoulder.to_deg) == pytest.approx((3.98, 4.06), abs=0.01)
    assert shoulder.limit + dish["gain_dbi"] == pytest.approx(13.78, abs=0.01)
    assert (fall.from_deg, fall.to_deg) == pytest.approx((2.96, 4.73), abs=0.01)
    assert fall.limit + 17 == pytest.approx(-14.3, abs=0.1)


@pytest.mark.parametrize("angle", [10, -10])
def test_a_side_lobe_on_either_side_is_held_to_the_mask_less_the_measured_gain(angle):
    result = judged("co_polar_pattern", np.where(angle == ANGLES, -33, BEAM))
    assert (result.status, result.angle_deg, result.basis) == ("fail", angle, "external")
    assert result.margin == pytest.approx((29 - 25 - 38) + 33)


def test_a_pattern_that_does_not_reach_0_db_cannot_pass():
    assert judged("co_polar_pattern", BEAM).status == "pass"
    assert judged("co_polar_pattern", BEAM - 10).reason == "settings"


def test_a_pattern_needs_the_gain_and_the_whole_turn():
    assert judged("co_polar_pattern", BEAM, gain_dbi=0).status == "incomplete"
    assert judged("cross_polar_pattern", -50, angles=grid(0, 180, 1)).status == "incomplete"


@pytest.mark.parametrize("gain_dbi", [10, 41])
def test_a_gain_far_from_the_usual_still_gives_a_mask(gain_dbi):
    assert judged("co_polar_pattern", 0, gain_dbi=gain_dbi).status == "fail"
