"""Ordinary slips that must not pass, and ordinary ways of measuring that must."""

import numpy as np
import pytest

from tests.bls.bench import grid, pattern, results_of, single, sweep, verdict_of
from tests.bls.parts import KU_MHZ, LEAKAGE_MHZ, booster_gain

IF_MHZ = grid(1000, 3224, 8)
IM3_MHZ = [76, 80, 88, 500, 550, 596, 604, 650, 700]
ANGLES = grid(-180, 180, 1)


def status(type_name, *measurements, **keys):
    return verdict_of(type_name, list(measurements), **keys).verdict


def gain(type_name, mhz, more_db=0, **conditions):
    return sweep("gain", "dB", mhz, booster_gain(type_name, mhz) + more_db, **conditions)


def leakage(level, mhz=LEAKAGE_MHZ, **conditions):
    return sweep("leakage", "dBuV/m", mhz, level, polarization="max", face="max", **conditions)


@pytest.mark.parametrize(
    ("quantity", "required_mhz", "logged_mhz"),
    [("hum_modulation", [80, 620, 1000, 3224], 3225), ("im3", IM3_MHZ, 75.99)],
)
def test_a_repeat_that_is_logged_a_hair_outside_the_band_is_judged(
    quantity, required_mhz, logged_mhz
):
    good = sweep(quantity, "dB", required_mhz, -80)
    repeats = (sweep(quantity, "dB", [logged_mhz], level) for level in (-80, -40))
    assert [status("SH･UF-1", good, repeat) for repeat in repeats] == ["pass", "fail"]


def test_the_second_harmonic_of_an_oscillator_that_runs_high_is_judged():
    found = sweep("lo_leakage", "dBm", [10679, 21358], [-70, -40], polarization="right")
    assert status("SHA-75", found | {"searched": [1173, 21356]}) == "fail"


@pytest.mark.parametrize(("level", "verdict"), [(-90, "pass"), (-60, "fail")])
def test_a_phase_noise_marker_sits_on_the_nearest_point_of_the_trace(level, verdict):
    markers = sweep("phase_noise", "dBc/Hz", [0.00101, 0.00505, 0.00996], [-90, level, -90])
    assert status("SHA-75", markers) == verdict


@pytest.mark.parametrize(
    ("type_name", "good", "slipped"),
    [
        (
            "SHA-75",
            sweep("converter_vswr", "1", grid(1032, 3224, 25), 1.5),
            sweep("converter_vswr", "1", KU_MHZ, 4),
        ),
        *(
            ("SH-1", sweep("cin", "dB", [1049.48, 2053, 2663.62, 3206], -30), slipped)
            for slipped in (sweep("cin", "dB", [11727.48], -10), sweep("cin", "dB", [0], -10))
        ),
    ],
)
def test_a_reading_at_the_satellite_frequency_or_at_none_is_unaccounted(type_name, good, slipped):
    (result,) = verdict_of(type_name, [good, slipped]).results
    assert (result.status, result.reason) == ("inconclusive", "not_judged")


@pytest.mark.parametrize(("drift_db", "verdict"), [(1, "pass"), (5, "fail")])
def test_a_drift_after_too_short_a_soak_still_fails(drift_db, verdict):
    soaked = [gain("SH-1", IF_MHZ, temperature_c=t) for t in (20, -10, 40)]
    hurried = gain("SH-1", IF_MHZ, drift_db, temperature_c=-10, soak_min=10)
    assert status("SH-1", *soaked, hurried) == verdict


@pytest.mark.parametrize(
    ("type_name", "mhz", "dbuv", "verdict"),
    [
        ("SH-D2", LEAKAGE_MHZ, 117, "pass"),
        ("SH-D2", LEAKAGE_MHZ, 113, "inconclusive"),
        ("SH-D2", LEAKAGE_MHZ, 80, "incomplete"),
        ("SH-7F", LEAKAGE_MHZ, 99.5, "pass"),
        ("SH-7F", LEAKAGE_MHZ, 90, "incomplete"),
        ("SH-1", grid(1000, 3224, 40), 68, "pass"),
        ("SH-1", grid(1000, 3224, 40), 50, "incomplete"),
    ],
)
def test_leakage_needs_the_input_level_of_tv_36(type_name, mhz, dbuv, verdict):
    assert status(type_name, leakage(20, mhz, input_level_dbuv=dbuv)) == verdict
    assert status(type_name, leakage(50, mhz, input_level_dbuv=dbuv)) == "fail"


def test_each_range_of_leakage_has_its_own_input_level():
    low, high = LEAKAGE_MHZ[LEAKAGE_MHZ < 1000], LEAKAGE_MHZ[LEAKAGE_MHZ >= 1000]
    below = leakage(20, low, input_level_dbuv=113)
    assert status("SH-D2", below, leakage(20, high, input_level_dbuv=117)) == "pass"
    assert status("SH-D2", below, leakage(20, high, input_level_dbuv=113)) == "inconclusive"


@pytest.mark.parametrize(
    ("rbw_hz", "level", "outcome"),
    [
        (100e3, 50, ("fail", None)),
        (300e3, 50, ("fail", None)),
        (1e6, 20, ("pass", None)),
        (1e6, 50, ("inconclusive", "remeasure")),
        (10e3, 20, ("inconclusive", "settings")),
        (10e3, 50, ("fail", None)),
    ],
)
def test_a_wide_bandwidth_reads_leakage_high_and_a_narrow_one_low(rbw_hz, level, outcome):
    (result,) = verdict_of("SH-D2", [leakage(level) | {"rbw_hz": rbw_hz}]).results
    assert (result.status, result.reason) == outcome


def test_a_narrow_leakage_trace_does_not_spoil_one_that_covers_the_band():
    assert status("SH-D2", *(leakage(20) | {"rbw_hz": rbw} for rbw in (10e3, 100e3))) == "pass"


@pytest.mark.parametrize(
    ("conditions", "verdict"),
    [
        ({"input_level_dbm": -45}, "pass"),  # 63.75 dBµV across 75 Ω
        ({"input_level_dbm": -10}, "incomplete"),
        ({"input_level_dbuv": 70.5, "mains_v": 110.4}, "pass"),
    ],
)
def test_a_boosters_input_level_is_checked_in_either_unit(conditions, verdict):
    assert status("SH-1", gain("SH-1", IF_MHZ, **conditions)) == verdict


def test_a_testers_logged_voltage_stands_for_the_nominal_one():
    assert status("SH-1", single("withstand_current", "mA", 1, test_voltage_v=998)) == "pass"


def test_a_pass_band_loss_that_is_posted_as_a_gain_is_doubted():
    wrong_sign = sweep("gain", "dB", grid(10, 770, 5), 9)
    result = results_of("SH-P1", wrong_sign, gain("SH-P1", IF_MHZ))["SH-P1.gain"]
    assert (result.status, result.code) == ("inconclusive", "implausible_reading")


def test_a_pass_band_sweep_at_minimum_gain_asks_for_nothing():
    bands = (grid(10, 770, 5), IF_MHZ)
    standard = [gain("SH-P1", mhz) for mhz in bands]
    lowest = [gain("SH-P1", mhz, -12 * (mhz > 770), gain_setting="min") for mhz in bands]
    assert status("SH-P1", *standard, *lowest) == "pass"


def test_gains_that_name_their_inputs_cover_the_bands_together():
    below = gain("SH･UF-1", grid(70, 770, 1), port="in")
    assert status("SH･UF-1", below, gain("SH･UF-1", IF_MHZ, port="in_satellite")) == "pass"


@pytest.mark.parametrize(("hand", "if_mhz"), [("right", (1032, 2072)), ("left", (2224, 3224))])
def test_a_sweep_of_the_if_band_that_the_forms_plot_is_enough(hand, if_mhz):
    def swept(low, high):
        levels = ("converter_gain", 53), ("noise_figure", 0.7)
        return [sweep(q, "dB", grid(low, high, 4), db, polarization=hand) for q, db in levels]

    low, high = if_mhz
    assert status("SHA-75", *swept(low, high)) == "pass"
    for short in (*swept(low + 12, high), *swept(low, high - 12)):
        assert status("SHA-75", short) == "incomplete"


def test_a_band_is_in_the_frequencies_that_were_posted():
    against_if = sweep("converter_gain", "dB", grid(900, 3300, 4), 53, polarization="right")
    assert status("SHA-75", against_if | {"band": [1000, 2100]}) == "pass"


def dish(angles, levels, mhz=12000, gain_mhz=KU_MHZ):
    cut = pattern("co_polar_pattern", mhz, angles, levels, polarization="right")
    return status("SHA-75", sweep("gain", "dBi", gain_mhz, 38, polarization="right"), cut)


@pytest.mark.parametrize("normalised", [True, False])
@pytest.mark.parametrize(("steepness", "verdict"), [(2.5, "pass"), (2.0, "fail")])
def test_a_cut_may_step_over_the_top_of_the_beam(normalised, steepness, verdict):
    lobe = np.maximum(-steepness * (ANGLES - 0.45) ** 2, -55)  # The mask falls by 2.25 φ².
    assert dish(ANGLES, (lobe - lobe.max() * normalised).round(1)) == verdict


def test_a_cut_that_lies_under_its_top_is_not_taken_for_a_good_one():
    assert dish(ANGLES, np.maximum(-2.5 * (ANGLES - 0.45) ** 2, -55) - 1) == "inconclusive"


def test_a_turntables_encoder_may_jitter():
    angles = ANGLES + np.random.default_rng(1).uniform(-0.03, 0.03, ANGLES.size)
    assert dish(angles, np.maximum(-2.5 * angles**2, -55)) == "pass"


def test_the_gain_at_the_forms_frequency_anchors_the_cut_at_the_methods():
    as_form_6 = [11700, 11850, 12000, 12200, 12500, 12750]
    assert dish(ANGLES, np.maximum(-2.6 * ANGLES**2, -55), 12250, as_form_6) == "pass"


@pytest.mark.parametrize(
    ("named", "pads", "outcome"),
    [
        ({}, {}, ("fail", "limit")),
        ({}, {"sign": "subtract"}, ("inconclusive", "correction_direction")),
        ({"quantity": "isolation"}, {}, ("inconclusive", "correction_direction")),
        ({"quantity": "isolation"}, {"kind": "loss"}, ("fail", "limit")),
        ({"quantity": "isolation"}, {"sign": "subtract"}, ("fail", "limit")),
    ],
)
def test_pads_that_go_the_wrong_way_do_not_flatter_the_isolation(named, pads, outcome):
    rows = [f"{f:g} -35 0 -21.4 0 -21.4 0 -36 0" for f in grid(10, 3224, 5)]  # 10 dB, and the pads
    files = {"d2.s2p": "\n".join(["# MHz S DB R 75", *rows]).encode()}
    posted = {"file": "d2.s2p", "ports": ["out1", "out2"], "corrections": [{"offset": 11.4} | pads]}

    result = results_of("SH-D2", posted | named, files=files)["SH-D2.isolation"]

    assert (result.status, result.code) == outcome


def test_a_separate_input_does_not_hide_a_reading_that_is_listed_at_the_main_one():
    satellite = sweep("vswr", "1", IF_MHZ, 1.3, port="in_satellite")
    hum = sweep("hum_modulation", "dB", [620, 3224], [-80, -10], port="in")
    assert status("SH･UF-1", satellite, hum) == "fail"


@pytest.mark.parametrize(
    "extra",
    [
        gain("SH-1", IF_MHZ, -12, gain_setting="min", temperature_c=21),
        gain("SH-1", IF_MHZ, -8, gain_setting="min", tilt="max"),
        gain("SH-1", IF_MHZ, -5, temperature_c=20, tilt="max"),
        single("gain_flatness", "dB", 5, window="34.5MHz", gain_setting="max"),
    ],
)
def test_an_extra_reading_under_other_conditions_asks_for_no_more(extra):
    assert status("SH-1", gain("SH-1", IF_MHZ), extra) == "pass"


def test_a_method_takes_the_input_level_that_is_stated_as_a_condition():
    inputs = {"antenna_factor_db": 32, "cable_loss_db": 2, "terminated": False}
    read = leakage(5, [500], input_level_dbuv=123) | {"unit": "dBuV", "inputs": inputs}

    (result,) = verdict_of("SH-D2", [read | {"method": "field_strength"}]).results

    assert result.measured == 5 + 32 + 2 - (123 - 113)


def test_phase_noise_in_dbc_is_referred_to_one_hertz():
    markers = sweep("phase_noise", "dBc", [0.001, 0.005, 0.01], [-42, -58, -64]) | {"rbw_hz": 100}
    assert results_of("SHA-75", markers)["dish.phase_noise"].margin == pytest.approx(1)  # -84, -83


def test_an_outlet_level_at_a_channels_satellite_frequency_is_unaccounted():
    levels = sweep("outlet_level", "dBuV", [1049.48, 3206, 11727.48], [67, 62, 30])
    verdict = verdict_of("outlet", [levels], ruleset="bls-tv-system")
    assert "not_judged" in {result.reason for result in verdict.results}


def test_a_search_for_leakage_is_held_to_the_input_level_of_all_its_range():
    def searched(low, high, dbuv, found):
        return leakage(10, found, input_level_dbuv=dbuv) | {"searched": [low, high]}

    assert status("SH-D2", searched(70, 3224, 113, [500])) == "inconclusive"
    assert status("SH-D2", searched(30, 1000, 113, []), searched(1000, 3224, 117, [])) == "pass"
