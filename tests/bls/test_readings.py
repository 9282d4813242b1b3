"""Which readings are refused, which fail, and which conditions they need."""

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from tests.bls.bench import results_of, single, sweep, verdict_of
from tests.bls.parts import KU_MHZ, LEAKAGE_MHZ, WHOLE_MHZ


@pytest.mark.parametrize(
    ("name", "measurement", "cause"),
    [
        ("SH-D2", sweep("distribution_loss", "dB", [500], -3.6), "S21"),
        ("SH-7F", sweep("insertion_loss", "dB", [200], -0.31), "S21"),
        ("SH-D2", sweep("vswr", "1", [500], -14), "return loss"),
        ("SH-D2", sweep("vswr", "dB", [500], -14), "S11"),
        ("SH-1", sweep("cin", "dB", [3206], 25), "minus sign"),
        ("SH-1", sweep("hum_modulation", "dB", [1000], 65), "minus sign"),
        ("SH･UF-1", sweep("im3", "dB", [500], 75), "minus sign"),
        ("ULN-20", sweep("beamwidth", "deg", [473], 1.1), "radians"),
        ("SH-7FS(1)", sweep("insertion_loss", "dB", [30], 0.5), "switch"),
        ("SH-M", sweep("passband_loss", "dB", [30], 0.5), "port"),
        ("SHA-75", single("lo_frequency", "GHz", 10.68), "polarization"),
        ("SH-D2", sweep("distribution_loss", "dB", [30], 4, port="out3"), "out1, out2"),
    ],
)
def test_an_impossible_or_ambiguous_reading_is_refused_with_its_cause(name, measurement, cause):
    with pytest.raises(Refusal, match=cause):
        verdict_of(name, [measurement])


@pytest.mark.parametrize(
    ("name", "measurement"),
    [
        ("SH-D2", sweep("distribution_loss", "dB", [500], 150)),
        ("SH-D2", sweep("isolation", "dB", [500], -0.02)),
        ("SH-D2", sweep("vswr", "1", [500], 20000)),
        ("SH-D2", sweep("vswr", "dB", [500], 0)),
        ("SH-1", sweep("gain", "dB", [1000], -90)),
        ("SH-1", sweep("noise_figure", "dB", [1090], 60)),
        ("SH-1", single("insulation_resistance", "kΩ", 0)),
        ("ULN-20", sweep("front_to_back_ratio", "dB", [473], -15)),
    ],
)
def test_a_merely_bad_part_fails(name, measurement):
    assert verdict_of(name, [measurement]).verdict == "fail"


def test_a_one_way_switch_must_stop_the_upstream_band():
    loss = np.where(WHOLE_MHZ <= 55, 38, 1.5)
    (result,) = results_of(
        "SH-7FS(1)", sweep("insertion_loss", "dB", WHOLE_MHZ, loss, switch="one_way")
    ).values()
    assert (result.bound, result.limit, result.margin) == ("min", 40, -2)


@pytest.mark.parametrize(("port", "status"), [("out1", "pass"), ("in", "fail")])
def test_a_one_way_switch_frees_the_outlet_alone_from_the_upstream_vswr(port, status):
    vswr = sweep("vswr", "1", WHOLE_MHZ, np.where(WHOLE_MHZ <= 55, 9, 1.5), port=port)
    vswr["conditions"]["switch"] = "one_way"
    assert verdict_of("SH-7FS(1)", [vswr]).verdict == status


def test_leakage_that_is_already_the_maximum_covers_every_face_and_polarisation():
    def status(**conditions):
        leakage = sweep("leakage", "dBuV/m", LEAKAGE_MHZ, 30, **conditions)
        return results_of("SH-D2", leakage, scope=["electrical"])["splitter.leakage"].status

    assert status(face="max", polarization="max") == "pass"
    assert status(face="max", polarization="vertical") == "incomplete"


def test_an_integrated_horn_has_no_vswr_limit():
    posted = [sweep("vswr", "1", KU_MHZ, 2), single("power_consumption", "W", 3)]
    assert verdict_of("SHA-90", posted).verdict == "fail"
    assert verdict_of("SHA-90", posted, attributes={"integrated_horn": True}).verdict == "pass"


def test_the_report_forms_12_20_ghz_stands_in_for_12_25():
    def status(mhz):
        return verdict_of("SHA-75", [sweep("gain", "dBi", mhz, 38, polarization="left")]).verdict

    assert status([11700, 11850, 12000, 12200, 12500, 12750]) == "pass"
    assert status([11700, 11850, 12000, 12500, 12750]) == "incomplete"


def test_a_noise_figure_needs_no_gain_setting_and_a_gain_says_which_was_assumed():
    figure = sweep("noise_figure", "dB", [1090, 1280, 1520, 2040, 2540, 3160], 7)
    verdict = verdict_of("SH-1", [figure])
    assert (verdict.verdict, verdict.notices) == ("pass", [])
    (notice,) = verdict_of("SH-1", [sweep("gain", "dB", [1000, 3224], 46)]).notices
    assert "standard gain" in notice.en
