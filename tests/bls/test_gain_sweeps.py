"""What follows from a gain sweep: flatness, range, stability and a converter's ripple."""

import numpy as np
import pytest

from tests.bls.bench import grid, results_of, sweep
from tests.bls.parts import booster_gain

IF_MHZ = grid(1000, 3224, 4)
IF_GAIN = booster_gain("SH-1", IF_MHZ)


def widest_swing(mhz, gain, low, high, window=np.inf):
    """The largest difference of any two points within a window of each other."""
    inside = (mhz >= low) & (mhz <= high)
    near = np.abs(np.subtract.outer(mhz[inside], mhz[inside])) <= window
    return np.subtract.outer(gain[inside], gain[inside])[near].max()


def test_flatness_in_each_window_agrees_with_a_search_of_all_pairs():
    random = np.random.default_rng(24)
    mhz = np.cumsum(random.uniform(1, 1.4, 620)).round(3)
    mhz = np.concatenate([mhz, 990 + np.cumsum(random.uniform(3, 6, 520)).round(3)])
    gain = booster_gain("SH･UF-1", mhz) + 0.5 * np.sin(mhz / 30) + random.normal(0, 0.1, mhz.size)
    about_line = gain - (35 + 10 * (mhz - 1000) / 2224)
    swings = {
        "band": widest_swing(mhz, gain, 76, 95),
        "6MHz": widest_swing(mhz, gain, 470, 710, 6),
        "100MHz": widest_swing(mhz, gain, 470, 710, 100),
        "34.5MHz": widest_swing(mhz, gain, 1000, 3224, 34.5),
        "tilt_line": widest_swing(mhz, about_line, 1000, 3224),
    }
    results = results_of("SH･UF-1", sweep("gain", "dB", mhz, gain))
    for window, swing in swings.items():
        result = results[f"SH･UF-1.gain_flatness.{window}"]
        assert (result.status, result.measured) == ("pass", pytest.approx(swing / 2, abs=1e-6))


def test_a_flat_booster_fails_the_tilt_line():
    results = results_of("SH-1", sweep("gain", "dB", IF_MHZ, 46))
    assert results["SH-1.gain"].status == "pass"
    assert results["SH-1.gain_flatness.tilt_line"].margin == pytest.approx(2.5 - 10 / 2)


def test_the_trunk_boosters_designed_slope_is_no_deviation():
    mhz = grid(10, 770, 5)
    results = results_of("CATV-T1E", sweep("gain", "dB", mhz, booster_gain("CATV-T1E", mhz)))
    assert results["CATV-T1E.gain_flatness.tilt_line"].measured == pytest.approx(0, abs=1e-6)
    assert results["CATV-T1E.gain"].margin == pytest.approx(1)


def test_the_range_is_the_standard_less_the_lowest_gain():
    results = results_of(
        "SH-1",
        sweep("gain", "dB", IF_MHZ, IF_GAIN, gain_setting="standard"),
        sweep("gain", "dB", [1000, 3224], [24, 36.5], gain_setting="min"),
    )
    assert results["SH-1.gain"].status == "pass"
    assert results["SH-1.gain_range"].margin == pytest.approx(46 - 36.5 - 10)


def test_gains_from_the_chamber_give_stability_and_are_not_held_to_the_standard_gain():
    chamber = {20: 0, -10: 1.0, 40: -3.2}
    results = results_of(
        "SH-1",
        sweep("gain", "dB", IF_MHZ, IF_GAIN),
        *(sweep("gain", "dB", [1550], 38 + db, temperature_c=t) for t, db in chamber.items()),
    )
    stability = results.pop("SH-1.gain_stability")
    assert (stability.margin, stability.conditions["temperature_c"]) == (pytest.approx(-0.2), 40)
    assert {result.status for result in results.values()} == {"pass"}


@pytest.mark.parametrize(("offset_db", "status"), [(0, "pass"), (-2, "fail")])
@pytest.mark.parametrize("temperatures", [[20], [20, -10, 40]])
def test_a_sweep_at_20_degrees_is_held_to_the_standard_gain(temperatures, offset_db, status):
    sweeps = (
        sweep("gain", "dB", IF_MHZ, IF_GAIN + offset_db, temperature_c=t) for t in temperatures
    )
    results = results_of("SH-1", *sweeps)
    assert results["SH-1.gain"].status == status
    assert results["SH-1.gain_flatness.tilt_line"].status == "pass"


def test_a_hole_in_a_lone_sweep_at_20_degrees_is_a_hole():
    results = results_of("SH-1", sweep("gain", "dB", IF_MHZ[:99], IF_GAIN[:99], temperature_c=20))
    assert results["SH-1.gain"].status == "incomplete"


def test_a_chamber_reading_under_the_standard_gain_fails_though_it_covers_nothing():
    spots = (sweep("gain", "dB", [1000, 1550], [34, 38], temperature_c=t) for t in (20, -10, 40))
    assert results_of("SH-1", *spots)["SH-1.gain"].margin == pytest.approx(-1)


@pytest.mark.parametrize(("hand", "in_a_channel"), [("right", 0), ("left", 1.5)])
def test_converter_ripple_is_taken_per_channel_per_band_and_over_all(hand, in_a_channel):
    # 11746.5 MHz lies between the right-hand channels BS-1 and BS-3, and in the left-hand BS-2.
    mhz = grid(11700, 12750, 1.5)
    gain = 52 + 1.5 * (mhz == 11746.5) - 3.0 * (mhz > 12200)
    results = results_of("SHA-75", sweep("converter_gain", "dB", mhz, gain, polarization=hand))
    assert results["dish.converter_ripple.channel"].margin == pytest.approx(1.3 - in_a_channel)
    assert results["dish.converter_ripple.band"].margin == pytest.approx(4 - 1.5)
    assert results["dish.converter_ripple.whole_range"].margin == pytest.approx(6 - 4.5)
    assert results["dish.converter_gain"].margin == pytest.approx(4 - 1.5)
