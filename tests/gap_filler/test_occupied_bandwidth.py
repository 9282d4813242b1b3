"""Occupied bandwidth from a trace, against spectra whose answer is known in closed form."""

from math import log
from statistics import NormalDist

import numpy as np
import pytest

from tests.gap_filler.bench import only_result, trace

STEP_KHZ = 0.6


def gaussian(sigma_khz):
    return lambda mhz: np.maximum(-10 / log(10) * ((mhz - 80) * 1e3 / sigma_khz) ** 2 / 2, -90)


def spectrum(level=None, span_khz=600, centre=80, rbw_hz=3000, **keys):
    low, high = centre - span_khz / 2e3, centre + span_khz / 2e3
    shape = level or gaussian(30)
    return trace("occupied_bandwidth", low, high, rbw_hz, shape, method="power_fraction", **keys)


@pytest.mark.parametrize(("sigma_khz", "status"), [(30, "pass"), (38.5, "pass"), (39.2, "fail")])
def test_a_gaussian_holds_99_percent_within_2_576_sigma(sigma_khz, status):
    result = only_result(spectrum(gaussian(sigma_khz)))
    expected = 2 * NormalDist().inv_cdf(0.995) * sigma_khz
    assert result.measured == pytest.approx(expected, abs=STEP_KHZ)
    assert (result.status, result.unit) == (status, "kHz")


def test_each_side_gives_up_its_own_half_percent():
    """A one-sided exponential has its 0.5 % and 99.5 % points ln(199) decay lengths apart."""

    def tail(mhz):
        return np.where(mhz >= 79.9, -10 / log(10) * (mhz - 79.9) * 1e3 / 25, -120)

    assert only_result(spectrum(tail)).measured == pytest.approx(25 * log(199), abs=2 * STEP_KHZ)


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"span_khz": 370}, "span"),
        ({"span_khz": 750}, "span"),
        ({"rbw_hz": 10_000}, "bandwidth"),
        ({"points": 399}, "400 points"),
        ({"centre": 80.1}, "centred"),
        ({"detector": "sample"}, "detector"),
    ],
)
def test_a_trace_that_breaks_a_setting_does_not_pass_and_says_which(settings, named):
    result = only_result(spectrum(**settings))
    assert (result.status, result.reason) == ("inconclusive", "settings")
    assert [named in missing.detail for missing in result.missing] == [True]


@pytest.mark.parametrize(
    "settings",
    [{"span_khz": 400}, {"span_khz": 700}, {"rbw_hz": 6000}, {"points": 400}, {"conditions": {}}],
)
def test_the_ends_of_the_prescribed_settings_pass(settings):
    assert only_result(spectrum(**settings)).status == "pass"


def test_an_unstated_bandwidth_is_taken_on_trust():
    assert only_result(spectrum(rbw_hz=None)).status == "pass"


def test_a_trace_with_its_skirts_blanked_does_not_pass():
    wide = spectrum(gaussian(45))
    wide["values"][350:400] = wide["values"][600:650] = [None] * 50
    assert only_result(wide).status != "pass"
