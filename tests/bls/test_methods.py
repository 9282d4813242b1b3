"""Each calculation of BLT TV, against figures worked out apart from the rule data."""

from math import atan, degrees, log10, pi

import numpy as np
import pytest

from limitline.rulebook.files import shipped_rulebook
from tests.bls.bench import by_method, grid, pattern, results_of, single, sweep, verdict_of

RIGHT = {"polarization": "right"}
DISH_GAIN = sweep("gain", "dBi", [12000], 38, **RIGHT)
HORN = {"reference_gain_dbi": 20, "reference_attenuation_db": 4, "attenuation_db": 25}
LEVELS = {"carrier_db": 107, "distortion_db": 41.5}
ANGLES = grid(-180, 180, 1)
# A parabola that is 3 dB down at ±22°, with back lobes at 119° (not counted) and 121°.
YAGI = np.maximum(-3 * (ANGLES / 22) ** 2, -30) + 20 * (ANGLES == 119) + 12 * (ANGLES == 121)


def from_trace(measurement, method, **inputs):
    return measurement | {"method": method, "inputs": inputs}


def link(horn_gain):
    """What TV-19's seven readings would be for 38 dBi and 120 K, from a model of the set-up."""
    signal, converter_k, ambient_k, enr = 500, 80, 290, 10**1.5
    ground = converter_k + ambient_k
    kelvins = [signal * 10**3.8 + ground, ground, 120, signal * horn_gain + ground, ground]
    kelvins += [ground + enr * ambient_k, ground]
    readings = {f"p{i}_db": 10 * log10(k) - 60 for i, k in enumerate(kelvins, 1)}
    return readings | {"reference_gain_dbi": 20, "enr_db": 15}


G_OVER_T = 38 - 10 * log10(120)
# With 5.2 dB of ENR behind 0.2 dB of loss, a converter of 75 K gives this ratio of noise powers.
Y_DB = 10 * log10((290 + 290 * 10**0.5 + 75) / (290 + 75))

# One case to a line reads as a table.
# ruff: noqa: E501
# fmt: off
CASES = [
    ("UWN-20", by_method("gain", "substitution", 473, reference_gain_db=2, reference_attenuation_db=10, attenuation_db=17.5, mismatch_loss_db=0.2), 9.7),
    ("UWN-20", from_trace(pattern("beamwidth", 473, ANGLES, YAGI - 40, "dBm"), "pattern"), 44),
    ("UWN-20", from_trace(pattern("front_to_back_ratio", 473, ANGLES, YAGI), "pattern"), 18),
    ("UWN-20", by_method("front_to_back_ratio", "voltages", 473, front_uv=500, back_uv=50), 20),
    ("UWN-20", by_method("residual_deflection", "displacement", None, {"position": "boom_front"}, displacement_mm=90, length_mm=1200), degrees(atan(0.075))),
    ("SHA-75", by_method("gain", "linear_horn", 12000, RIGHT, **HORN, field_correction_db=0.3), 38.3),
    ("SHA-75", by_method("gain", "circular_horn", 12000, RIGHT, **HORN), 41),
    ("SHA-75", from_trace(pattern("co_polar_pattern", 12000, [0, 30], [-20, -61], "dBm", **RIGHT), "normalize"), -41),
    ("SHA-75", from_trace(pattern("co_polar_pattern", 12000, [0, 30], [38, -2], "dBi", **RIGHT), "absolute"), -40),
    ("SHA-75", from_trace(pattern("cross_polar_pattern", 12000, [0], [-47], "dBm", **RIGHT), "reference_level", reference_db=-20), -27),
    ("SHA-75", from_trace(pattern("cross_polar_pattern", 12000, [0], [10], "dBi", **RIGHT), "absolute"), -28),
    ("SHA-75", by_method("load_surplus", "wind_load", None, {"position": "reflector_back"}, applied_kg=230, area_m2=0.5), 230 - 224),
    ("SHA-75", by_method("load_surplus", "wind_load", None, {"position": "arm_vertical"}, applied_kg=15, area_m2=0.05), 15 - 16),
    ("SHA-75", by_method("converter_gain", "power_meter", 12000, RIGHT, output_dbm=-17, coupled_dbm=-30, attenuation_db=60, coupling_db=20), 53),
    ("SHA-75", by_method("converter_ripple", "extremes", 12000, RIGHT | {"window": "whole_range"}, highest_db=55, lowest_db=50.5), 4.5),
    ("SHA-75", by_method("noise_figure", "y_factor", 12000, RIGHT, enr_db=5.2, loss_db=0.2, on_dbm=-35 + Y_DB, off_dbm=-35), 10 * log10(1 + 75 / 290)),
    ("SHA-75", by_method("intermodulation_ratio", "levels", 11728, RIGHT, wanted_dbm=-18, product_dbm=-77), 59),
    ("SHA-75", by_method("image_rejection", "levels", 11750, RIGHT, wanted_dbm=-18, image_dbm=-50), 62),
    ("SHA-75", by_method("lo_frequency", "counter", None, {"polarization": "left", "temperature_c": 50}, input_mhz=12000, output_mhz=2495.8), -0.8),
    ("SHA-75", from_trace(sweep("lo_leakage", "dBm", [10678], -63, **RIGHT), "analyzer", loss_db=2.5), -60.5),
    ("SHA-75", from_trace(sweep("converter_vswr", "dB", [1500], 20 * log10(1 / 3), **RIGHT), "s11"), 2),
    ("SHA-75", by_method("phase_noise", "levels", 0.005, RIGHT, carrier_dbm=-8, noise_dbm=-65, bandwidth_hz=100), -77),
    ("SHA-75", by_method("power_consumption", "voltage_current", voltage_v=15, current_ma=200), 3),
    ("SHA-75", by_method("g_over_t", "circular_horn", 12000, RIGHT, **link(100)), G_OVER_T),
    ("SHA-75", by_method("g_over_t", "linear_horn", 12000, RIGHT, **link(100 * 10**-0.3)), G_OVER_T),
    ("SHA-75", by_method("g_over_t", "circular_horn", 12000, RIGHT, **link(100), nonlinearity_db=0.2, field_correction_db=0.5), G_OVER_T - 0.3),
    ("SH-1", from_trace(sweep("gain", "dB", [1000], 25), "s21", through_db=-11.4), 36.4),
    ("SH-1", by_method("gain_range", "difference", 1000, standard_db=36, min_db=24.5), 11.5),
    ("SH-1", by_method("gain_flatness", "extremes", 2000, {"window": "34.5MHz"}, highest_db=41, lowest_db=40.2), 0.4),
    ("SH-1", by_method("gain_stability", "difference", 1550, {"temperature_c": 40}, gain_db=36.8, reference_db=38), -1.2),
    ("SH-1", by_method("hum_modulation", "oscilloscope", 1000, hum_v=0.02, reference_v=0.2, amplifier_gain_db=46), -66),
    ("SH-1", by_method("cin", "channel_power", "ND23", carrier_dbm=4.2, noise_dbm=-20), -24.2),
    *(("CATV-T1E", by_method(q, "levels", mhz, **LEVELS), -65.5) for q, mhz in (("im2", 40), ("im3", 30), ("ctb", "C35"))),
    ("SH-D2", from_trace(sweep("vswr", "dB", [500], 20 * log10(0.2), port="in"), "s11"), 1.5),
    ("SH-D2", sweep("vswr", "dB", [500], -20 * log10(0.2), port="in"), 1.5),
    *(
        (name, from_trace(sweep(quantity, "dB", [500], -14.9, port=port), "s21", through_db=-11.4), 3.5)
        for name, quantity, port in (
            ("SH-D2", "distribution_loss", "out1"), ("SH-D2", "isolation", "out1-out2"),
            ("SH-C1", "insertion_loss", "out"), ("SH-C1", "coupling_loss", "tap1"), ("SH-C1", "reverse_coupling_loss", "out-tap1"),
            ("SH-M", "passband_loss", "low"), ("SH-M", "stopband_attenuation", "high"),
        )
    ),
    ("SH-D2", from_trace(sweep("leakage", "dBuV", [500], 5), "field_strength", antenna_factor_db=18, cable_loss_db=2, terminated=True, distance_m=10, input_level_dbuv=120), 5 + 18 + 2 + 6 + 10.4576 - 7),
]
RECORDED = [
    ("SH-1", by_method("tilt", "difference", top_db=45, bottom_db=29), 16),
    ("SH-7F", by_method("immunity", "substitution", 200, {"polarization": "vertical"}, radiated_db=120, direct_db=25, k_db=18), 74),
    ("SHA-75", by_method("aperture_efficiency", "from_gain", 12000, RIGHT), 100 * 10**3.8 / (pi * 0.75 / 0.02498270) ** 2),
    ("SHA-75", from_trace(sweep("converter_input_vswr", "dB", [12000], 20 * log10(0.5)), "s11"), 3),
]
# fmt: on


def label(case):
    return f"{case['quantity']}-{case.get('method')}" if isinstance(case, dict) else ""


@pytest.mark.parametrize(("name", "measurement", "expected"), CASES, ids=label)
def test_a_method_gives_the_value_that_is_judged(name, measurement, expected):
    beside = [DISH_GAIN] if "polar_pattern" in measurement["quantity"] else []
    judged_as = measurement["quantity"].replace("lo_frequency", "lo_drift")
    results = results_of(name, measurement, *beside).values()
    (result,) = (result for result in results if result.quantity == judged_as)
    # TV-19 rounds 10 log 290 to 24.62.
    assert result.measured == pytest.approx(expected, abs=0.005)
    assert "method" not in measurement or result.derivation.formula


@pytest.mark.parametrize(("name", "measurement", "expected"), RECORDED, ids=label)
def test_an_item_without_a_limit_is_worked_out_and_recorded(name, measurement, expected):
    beside = DISH_GAIN if name == "SHA-75" else single("warranty", "year", 5)
    (recorded,) = verdict_of(name, [measurement, beside]).recorded
    assert recorded.reason == "no_limit"
    assert recorded.highest == pytest.approx(expected, abs=0.001)


def test_every_method_has_a_case():
    quantities = shipped_rulebook().get("bls-tv", "2023.1").ruleset.quantities
    held = {(name, method.name) for name, spec in quantities.items() for method in spec.methods}
    assert held <= {(m["quantity"], m.get("method")) for _, m, _ in CASES + RECORDED}


@pytest.mark.parametrize(
    ("name", "mhz", "prescribed"),
    [
        ("SH-M", 500, 113),
        ("SH-C2", 1000, 117),
        ("SH-7F", 500, 100),
        ("SH-7F-R", 2000, 100),
        ("CATV-1E", 500, 69),
        ("SH･UF-1", 500, 65),
        ("SH-1", 2000, 68),
        ("SH･UF-1H", 2000, 67),
        ("CATV･SH-1", 500, 72),
        ("CATV･SH-1H", 2000, 67),
        ("SH-P1", 500, 113),
        ("SH-P1", 2000, 77),
    ],
)
def test_leakage_is_referred_to_the_input_level_that_the_type_prescribes(name, mhz, prescribed):
    def leakage(**level):
        inputs = {"antenna_factor_db": 20, "cable_loss_db": 1, "terminated": False} | level
        measurement = from_trace(sweep("leakage", "dBuV", [mhz], 5), "field_strength", **inputs)
        (result,) = results_of(name, measurement | {"searched": [70, 3224]}).values()
        return result.status, result.measured

    assert leakage() == ("pass", 26)
    assert leakage(input_level_dbuv=prescribed + 4) == ("pass", 22)
    assert leakage(input_level_dbuv=prescribed - 1)[0] == "inconclusive"


def test_one_pattern_gives_beamwidth_and_front_to_back_ratio():
    results = results_of("ULN-20", *(pattern("pattern", f, ANGLES, YAGI) for f in (473, 599)))
    assert results["ULN-20.beamwidth"].margin == pytest.approx(50 - 44)
    assert results["ULN-20.front_to_back_ratio"].margin == pytest.approx(18 - 15)
