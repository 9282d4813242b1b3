"""47 CFR part 15 as a lab uses it. Expected values are worked out from the printed numbers."""

import json
from math import log10
from pathlib import Path

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from tests.engine.bench import document, mains, sweep, verdict_of, with_points

LOW = np.arange(30, 1001, 1.0)
HIGH = np.arange(1000, 6001, 5.0)
INSIDE = "highest_internal_frequency_mhz"


def field(mhz, level, detector="peak", polarization="max", rbw_hz=None, **conditions):
    conditions |= {"detector": detector, "polarization": polarization}
    rbw_hz = rbw_hz or (1e6 if max(mhz) > 1000 else 120e3)
    return sweep("radiated_field", "dBuV/m", mhz, level, conditions, rbw_hz=rbw_hz)


def antenna(level):
    return sweep("antenna_voltage", "dBuV", LOW, level, {"detector": "peak"}, rbw_hz=120e3)


def quiet_mains():
    return [mains("peak", 30, conditions={"line": line}, rbw_hz=9e3) for line in "LN"]


def judged(*measurements, type_name="tv_receiver", inside=600, scope="submitted", **attributes):
    attributes |= {} if inside is None else {INSIDE: inside}
    return verdict_of(document("fcc-15b", type_name, measurements, attributes, scope=scope))


def open_rules(verdict):
    return {result.rule: result.status for result in verdict.results if result.status != "pass"}


@pytest.mark.parametrize(
    "type_name",
    ["tv_receiver", "fm_receiver", "digital_device_class_a", "digital_device_class_b"],
)
def test_a_quiet_unit_passes_in_full_on_peak_sweeps(type_name):
    posted = *quiet_mains(), field(LOW, 30), field(HIGH, 40)
    verdict = judged(*posted, type_name=type_name, scope="full")
    assert (verdict.verdict, verdict.provisional) == ("pass", False)


@pytest.mark.parametrize("scope", ["full", "submitted"])
@pytest.mark.parametrize(("inside", "status"), [(107.9, "pass"), (108, "incomplete")])
def test_a_sweep_to_1_ghz_is_enough_only_under_108_mhz(scope, inside, status):
    assert judged(*quiet_mains(), field(LOW, 30), inside=inside, scope=scope).verdict == status


def test_without_the_highest_frequency_nothing_passes_and_a_fail_still_shows():
    verdict = judged(field(LOW, 30), field(HIGH, 40), inside=None)
    assert verdict.verdict == "inconclusive"
    assert INSIDE in verdict.results[1].missing[0].detail
    assert judged(field([100], 50, "quasi_peak"), inside=None).verdict == "fail"
    assert judged(*quiet_mains(), inside=None).verdict == "pass"


def test_54_is_over_500_microvolts_per_metre():
    over = judged(field(LOW, 30), field(HIGH, 40), field([2000], 54, "average"))
    assert open_rules(over) == {"radiated_field.average": "fail"}
    assert over.results[1].margin == pytest.approx(20 * log10(500) - 54)


def test_a_peak_over_the_average_limit_asks_for_a_final_and_one_20_db_over_fails():
    prescan = field(HIGH, with_points(HIGH, 40, {2000: 73.9}))
    (final,) = judged(field(LOW, 30), prescan).results[1].remeasure
    assert (final.frequency_hz, final.detector, final.rbw_hz) == (2e9, "average", 1e6)
    settled = field([2000], 50, "average")
    assert judged(field(LOW, 30), prescan, settled).verdict == "pass"
    higher = field(HIGH, with_points(HIGH, 40, {2000: 74}))
    assert open_rules(judged(field(LOW, 30), higher, settled)) == {"radiated_field.peak": "fail"}


def test_an_average_sweep_does_not_meet_the_peak_limit():
    averaged = field(np.arange(1000, 5001, 1.0), 40, "average")
    assert open_rules(judged(field(LOW, 30), averaged)) == {"radiated_field.peak": "incomplete"}


@pytest.mark.parametrize("rbw_hz", [120e3, 500e3, 900e3])
def test_a_narrow_bandwidth_above_1_ghz_does_not_pass(rbw_hz):
    assert judged(field(LOW, 30), field(HIGH, 40, rbw_hz=rbw_hz)).verdict == "inconclusive"


def test_an_emission_past_the_required_range_still_fails():
    assert judged(field(LOW, 30), field([3000], 60, "average"), inside=50).verdict == "fail"


def test_an_oscillator_that_cispr_13_allows_fails_here():
    scan = [field(LOW, with_points(LOW, 30, {614: 55}), polarization=one) for one in "HV"]
    tags = [field([614], 54, "quasi_peak", one, source="lo_fundamental") for one in "HV"]
    assert verdict_of(document("cispr-13", "tv_receiver", scan + tags)).verdict == "pass"
    verdict = judged(*scan, *tags, field(HIGH, 40))
    assert open_rules(verdict) == {
        "radiated_field.quasi_peak": "fail",
        "radiated_field.oscillator": "fail",
    }
    assert verdict.results[0].margin == pytest.approx(20 * log10(200) - 54)


def test_an_oscillator_contradicts_a_highest_frequency_that_is_too_low():
    tag = field([900], 35, "quasi_peak", source="lo_fundamental")
    verdict = judged(field(LOW, 30), tag, inside=50)
    assert open_rules(verdict) == {"radiated_field.oscillator": "inconclusive"}


@pytest.mark.parametrize("extra", [field(HIGH, 40, polarization="V"), field([1500], 40, "average")])
def test_a_good_reading_past_the_required_range_asks_for_no_more(extra):
    assert judged(*quiet_mains(), field(LOW, 30), extra, inside=50, scope="full").verdict == "pass"


def test_a_tagged_final_settles_its_peak_like_any_other():
    scan = field(LOW, with_points(LOW, 30, {614: 48}))
    tag = field([614], 45, "quasi_peak", source="lo_fundamental", tuned_frequency_mhz=557)
    assert judged(scan, tag, field(HIGH, 40)).verdict == "pass"


@pytest.mark.parametrize(
    ("type_name", "metres", "limit_uv"),
    [
        ("digital_device_class_b", 10, 150 * 3 / 10),
        ("digital_device_class_a", 3, 150 * 10 / 3),
        ("digital_device_class_a", 30, 150 * 10 / 30),
    ],
)
def test_field_strength_falls_with_distance(type_name, metres, limit_uv):
    verdict = judged(field([100], 45, "quasi_peak", distance_m=metres), type_name=type_name)
    assert verdict.results[0].margin == pytest.approx(20 * log10(limit_uv) - 45)


def test_1_m_is_the_near_field_at_30_mhz_but_not_above_1_ghz():
    assert judged(field(LOW, 30, distance_m=3), field(HIGH, 60, distance_m=1)).verdict == "pass"
    near = judged(field(LOW, 30, distance_m=1), inside=50)
    assert (near.verdict, near.results[0].code) == ("inconclusive", "distance")
    assert judged(field(LOW, 5, distance_m=31), inside=50).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("route", "level", "status"),
    [
        (None, None, "pass"),
        (None, 52, "fail"),
        ("terminated", None, "incomplete"),
        ("terminated", 51.7, "pass"),
        ("connected", 52, "pass"),
    ],
)
def test_2_nanowatts_stand_in_for_a_test_with_the_antenna(route, level, status):
    posted = [*quiet_mains(), field(LOW, 30)]
    stated = {"antenna_in_radiated_test": route} if route else {}
    if level:
        final = sweep("antenna_voltage", "dBuV", [118], level, {"detector": "quasi_peak"})
        posted += [antenna(with_points(LOW, 30, {118: level})), final]
    assert judged(*posted, inside=50, scope="full", **stated).verdict == status


def test_the_antenna_terminal_alone_is_no_radiated_test():
    verdict = judged(*quiet_mains(), antenna(30), inside=50, scope="full")
    assert open_rules(verdict) == {"radiated_field.quasi_peak": "incomplete"}


def test_a_battery_unit_needs_no_mains_test():
    assert judged(field(LOW, 30), inside=50, scope="full", mains_powered=False).verdict == "pass"


def test_a_receiver_has_no_class_a():
    with pytest.raises(Refusal, match="Unknown"):
        judged(field(LOW, 30), type_name="tv_receiver_class_a")


def test_the_example_gives_what_its_page_says():
    example = json.loads((Path(__file__).parents[2] / "examples/fcc-tv.json").read_bytes())
    verdict = verdict_of(example)
    assert verdict.verdict == "pass"
    assert verdict.results[0].margin == pytest.approx(20 * log10(200 * 3 / 10) - 33)
    assert verdict_of(example | {"ruleset": "cispr-13"}).results[0].margin == pytest.approx(
        40 - 28.5 - 20 * log10(10 / 3)
    )
