"""BLT TV's conditions of test, and readings as its forms have them."""

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from tests.bls.bench import grid, pattern, results_of, single, sweep, verdict_of

IF_MHZ = grid(1000, 3224, 8)
IF_GAIN = np.interp(IF_MHZ, [1000, 3224], [36, 46])
NF_MHZ = [1090, 1280, 1520, 2040, 2540, 3160]
KU_MHZ = [11700, 11850, 12000, 12250, 12500, 12750]


def status(type_name, *measurements, **keys):
    return verdict_of(type_name, list(measurements), **keys).verdict


@pytest.mark.parametrize(
    ("conditions", "good", "bad"),
    [
        ({}, "pass", "fail"),
        ({"temperature_c": 33, "supply_v": 13.2, "humidity_percent": 60}, "pass", "fail"),
        ({"temperature_c": -30}, "incomplete", "fail"),
        ({"temperature_c": 50}, "incomplete", "incomplete"),
        ({"supply_v": 12}, "incomplete", "incomplete"),
    ],
)
def test_outside_its_conditions_a_reading_proves_only_a_fail_on_the_easier_side(
    conditions, good, bad
):
    readings = (sweep("noise_figure", "dB", KU_MHZ, db, **conditions) for db in (0.8, 1.5))
    assert [status("SHA-75", reading) for reading in readings] == [good, bad]


def test_an_unstated_condition_takes_the_required_value_as_an_assumption():
    verdict = verdict_of("SH-1", [sweep("noise_figure", "dB", NF_MHZ, 7)])

    taken = [one.detail for one in verdict.assumptions if "gain_setting" in one.detail]
    assert taken == ["gain_setting is not stated for noise_figure, and is taken as max."]


def test_parts_of_a_sweep_at_two_room_temperatures_cover_the_band_together():
    halves = (IF_MHZ[IF_MHZ <= 2000], 23.1), (IF_MHZ[IF_MHZ >= 2000], 24.6)
    parts = [sweep("vswr", "1", mhz, 1.5, port="in", temperature_c=t) for mhz, t in halves]
    assert status("SH-1", *parts) == "pass"


@pytest.mark.parametrize(
    ("conditions", "rule"),
    [
        ({"temperature_c": 40.3}, "SH-1.gain_stability"),
        ({"gain_setting": "min"}, "SH-1.gain_range"),
    ],
)
def test_a_gain_that_only_a_difference_takes_asks_for_its_other_side(conditions, rule):
    results = results_of("SH-1", sweep("gain", "dB", [1550], 30, **conditions))
    assert results[rule].status == "incomplete"


def test_a_drift_within_the_operating_range_fails():
    gains = [sweep("gain", "dB", IF_MHZ, IF_GAIN), sweep("gain", "dB", [1550], 44, temperature_c=0)]
    assert results_of("SH-1", *gains)["SH-1.gain_stability"].status == "fail"


@pytest.mark.parametrize(
    ("short_db", "at_maximum", "verdict"), [(0.2, 3, "pass"), (0.4, 3, "fail"), (0.2, None, "fail")]
)
def test_the_standard_gain_may_be_dialled_a_little_low(short_db, at_maximum, verdict):
    gains = [sweep("gain", "dB", IF_MHZ, IF_GAIN - 1 - short_db, gain_setting="standard")]
    if at_maximum:
        gains.append(sweep("gain", "dB", IF_MHZ, IF_GAIN + at_maximum, gain_setting="max"))
    assert status("SH-1", *gains) == verdict


@pytest.mark.parametrize(("hand", "oscillator_mhz"), [("right", 10678), ("左旋円偏波", 9505)])
def test_converter_data_may_be_posted_against_the_if(hand, oscillator_mhz):
    against_if = np.array(KU_MHZ) - oscillator_mhz
    figures = sweep("noise_figure", "dB", against_if, [0.8] * 5 + [1.3], polarization=hand)

    result = results_of("SHA-75", figures)["dish.noise_figure"]

    assert (result.margin, result.frequency_hz) == (pytest.approx(-0.1), 12.75e9)


def test_each_separate_input_of_a_booster_carries_its_own_band():
    mhz = grid(70, 3224, 2)
    inputs = [
        sweep("vswr", "1", mhz, np.where(mhz < 900, 1.5, 20), port="in"),
        sweep("vswr", "1", mhz, np.where(mhz < 900, 20, 2.0), port="in_satellite"),
    ]
    result = results_of("SH･UF-1", *inputs)["SH･UF-1.vswr"]
    assert (result.status, result.margin) == ("pass", 0.5)
    assert status("SH･UF-1", inputs[1]) == "incomplete"


def test_a_matching_pads_loss_comes_out_of_a_touchstone_file():
    # Two pads of 5.7 dB. A reflection crosses one of them twice.
    rows = [f"{f:g} -31.4 0 -14.9 0 -14.9 0 -31.4 0" for f in grid(10, 3224, 5)]
    files = {"d2.s2p": "\n".join(["# MHz S DB R 75", *rows]).encode()}
    pads = [{"name": "pads", "offset": 11.4}]
    posted = {"file": "d2.s2p", "ports": ["in", "out1"], "corrections": pads}

    results = results_of("SH-D2", posted, files=files)

    assert results["SH-D2.distribution_loss"].measured == pytest.approx(3.5)
    assert results["SH-D2.vswr"].measured == pytest.approx(1.1 / 0.9)


@pytest.mark.parametrize(("off_deg", "verdict"), [(0.09, "pass"), (0.6, "fail")])
def test_a_cut_is_centred_by_at_most_one_step(off_deg, verdict):
    angles = np.union1d(grid(-180, 180, 1), grid(-18, 18, 0.1))
    lobe = np.maximum(-2.4 * (angles - off_deg) ** 2, -55)  # The mask falls by 2.25 φ².
    cut = pattern("co_polar_pattern", 12000, angles, lobe, polarization="right")
    gain = sweep("gain", "dBi", KU_MHZ, 38, polarization="right")

    assert status("SHA-75", gain, cut) == verdict


@pytest.mark.parametrize(
    ("reading", "verdict"),
    [(">2000", "pass"), ("２０００以上", "pass"), ("<0.5", "fail"), ("<2000", "inconclusive")],
)
def test_a_reading_past_the_meters_range_decides_what_it_can(reading, verdict):
    assert status("SH-1", single("insulation_resistance", "MΩ", reading, pin="a")) == verdict


@pytest.mark.parametrize(("word", "verdict"), [("良", "pass"), ("否", "fail"), ("不良", "fail")])
def test_an_attestation_may_be_answered_as_the_forms_do(word, verdict):
    assert status("SH-1", {"quantity": "surge_withstood", "value": word}) == verdict


def test_a_word_that_is_neither_yes_nor_no_is_refused():
    with pytest.raises(Refusal, match="true or false"):
        status("SH-1", {"quantity": "surge_withstood", "value": "未"})


def test_channels_and_faces_go_by_their_printed_names():
    gain = {"quantity": "gain", "unit": "dB", "frequencies": ["ch13", "34ch"], "values": [10, 10]}
    assert status("ULN-20", gain) == "pass"

    leakage = sweep("leakage", "dBuV/m", [500], 50, polarization="水平", face="前面")
    assert results_of("SH-D2", leakage).popitem()[1].conditions["face"] == "front"
