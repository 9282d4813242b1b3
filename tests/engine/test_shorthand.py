"""Limits in linear units, masks about a carrier, densities, probes and measuring distances."""

from math import log10

import numpy as np
import pytest

from limitline.judging.vetting import faults_of
from limitline.model.refusal import Refusal
from limitline.rulebook.version import RuleVersion
from tests.engine.bench import TITLE, made_up, sweep, under

CARRIER = {"attributes": {"carrier_mhz": {"title": TITLE, "default": 100}}}
MASK = {
    "about": "carrier_mhz",
    "mirror": True,
    "let": {"floor": "-40 - carrier_mhz / 10"},
    "bands": [
        {"from": 1, "below": 10, "max": [-20, "floor"], "slope": "log"},
        {"from": 10, "to": 20, "max": ["floor + 5", -65]},
    ],
}
FIELD = {"unit": "dBµV/m", "conditions": ["distance_m"]}
DISTANCE = {"conditions": {"distance_m": {"title": TITLE, "kind": "number"}}}
FLAT = {"bands": [{"from": 30, "to": 100, "max": 40, "step": 10}]}
MHZ = np.arange(30, 101, 10)


def at(mhz, value, unit="dB", **keys):
    return sweep("level", unit, [mhz], value, **keys)


def faults(ruleset):
    cases = {"one": [{"name": "Any", "rule": "level", "expect": {"applies": True}}]}
    version = RuleVersion(ruleset | {"cases": cases})
    return [(fault.pointer, fault.detail) for fault in faults_of(version, run_cases=False)]


def test_the_worst_point_of_limits_in_microvolts_per_metre_is_found_in_decibels():
    bands = [{"from": 30, "to": 88, "max": 100}, {"from": 88, "to": 200, "max": 500}]
    ruleset = made_up({"limit_unit": "µV/m", "bands": bands}, {"unit": "dBµV/m"})
    # 30 µV/m of room is 3.1 dB in the first band, and 50 µV/m only 0.9 dB in the second.
    (result,) = under(ruleset, sweep("level", "µV/m", [50, 150], [70, 450])).results
    assert (result.frequency_hz, result.unit) == (150e6, "dBµV/m")
    assert result.margin == pytest.approx(20 * log10(500 / 450))
    assert "The limit is printed as 500 µV/m." in result.notes
    assert under(ruleset, sweep("level", "µV/m", [50, 150], [100, 500])).verdict == "pass"


def test_a_limit_in_nanowatts_is_a_power():
    ruleset = made_up({"limit_unit": "nW", "limit": {"max": 2}}, {"unit": "dBm"})
    (result,) = under(ruleset, {"quantity": "level", "unit": "nW", "value": 4}).results
    assert (result.limit, result.margin) == pytest.approx((-56.9897, -3.0103), abs=1e-4)


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(
    ("offset", "limit"), [(1, -20), (10**0.5, -35), (10, -45), (15, -55), (20, -65)]
)
def test_a_mask_holds_on_both_sides_of_its_carrier(side, offset, limit):
    verdict = under(made_up(MASK, **CARRIER), at(100 + side * offset, -70))
    assert verdict.results[0].limit == pytest.approx(limit, abs=1e-6)


def test_a_mask_moves_with_its_carrier_and_needs_both_sides():
    upper = sweep("level", "dB", [205, 215], -80)
    (result,) = under(made_up(MASK, **CARRIER), upper, attributes={"carrier_mhz": 200}).results
    assert (result.status, result.limit) == ("incomplete", -60)
    assert {(gap.from_hz, gap.to_hz) for gap in result.missing} == {(180e6, 190e6), (190e6, 199e6)}


def test_a_level_becomes_a_density_by_its_bandwidth():
    ruleset = made_up({"bands": [{"from": 1, "to": 30, "max": -100}]}, {"unit": "dBm/Hz"})
    for reading in (at(5, -62, "dBm", rbw_hz=10e3), at(5, -42, "dBm/MHz"), at(5, -102, "dBm/Hz")):
        assert under(ruleset, reading).results[0].margin == pytest.approx(2)
    with pytest.raises(Refusal, match="State `rbw_hz`"):
        under(ruleset, at(5, -62, "dBm"))


@pytest.mark.parametrize(("impedance", "current"), [(14, 26), (-6, 46)])
def test_a_probes_transfer_impedance_is_taken_off_the_voltage(impedance, current):
    ruleset = made_up({"bands": [{"from": 1, "to": 30, "max": 50}]}, {"unit": "dBµA"})
    probe = {"offset": impedance, "unit": "dBohm"}
    verdict = under(ruleset, at(5, 40, "dBuV", corrections=[probe]))
    assert (verdict.verdict, verdict.results[0].measured) == ("pass", current)
    turned = under(ruleset, at(5, 30, "dBuV", corrections=[probe | {"sign": "add"}]))
    assert turned.results[0].code == "correction_direction"
    with pytest.raises(Refusal, match="transfer impedance"):
        under(ruleset, at(5, 40, "dBuV"))


def with_distance(**keys):
    distance = {"reference_m": 3, "db_per_decade": 20} | keys
    return made_up(FLAT, FIELD | {"distance": distance}, **DISTANCE)


def field(level, metres=None, mhz=MHZ, **keys):
    return sweep("level", "dBuV/m", mhz, level, metres and {"distance_m": metres}, **keys)


@pytest.mark.parametrize(("metres", "margin"), [(3, 10), (30, -10), (10, -0.4576), (1, 19.5424)])
def test_a_reading_is_extrapolated_to_the_distance_of_the_limit(metres, margin):
    (result,) = under(with_distance(), field(30, metres)).results
    assert result.margin == pytest.approx(margin, abs=1e-4)
    assert (result.limit, result.conditions["distance_m"]) == (40, metres)


def test_sweeps_from_two_distances_cover_a_band_together():
    verdict = under(with_distance(), field(20, 10, MHZ[:4]), field(30, 3, MHZ[4:]))
    assert verdict.verdict == "pass"


def test_an_unstated_distance_is_an_assumption():
    pointers = [one.pointer for one in under(with_distance(), field(30)).assumptions]
    assert "/measurements/0/conditions/distance_m" in pointers


@pytest.mark.parametrize("level", [0, 60])
@pytest.mark.parametrize("metres", [1, 30])
def test_a_distance_that_is_not_allowed_neither_passes_nor_fails(level, metres):
    (result,) = under(with_distance(min_m=3, max_m=10), field(level, metres)).results
    assert (result.status, result.reason) == ("inconclusive", "test_invalid")
    assert not result.acceptable


def test_the_near_field_needs_a_reason_where_the_standard_takes_one():
    ruleset = with_distance(far_field=True, unless_justified=True)
    # At 30 MHz, a wavelength over 2π is 1.59 m.
    assert under(ruleset, field(30, 1.6)).verdict == "pass"
    assert under(ruleset, field(30, 1.5)).results[0].code == "distance"
    assert under(ruleset, field(30, 1.5, accept={"distance": "A small source"})).verdict == "pass"


@pytest.mark.parametrize("metres", [-3, "max", 1e9, "0"])
def test_a_distance_is_a_positive_number(metres):
    with pytest.raises(Refusal, match="in metres"):
        under(with_distance(), field(30, metres))


@pytest.mark.parametrize(
    ("rule", "key", "cause"),
    [
        (FLAT | {"carrier": "100"}, "carrier", "use `about`"),
        (FLAT | {"mirror": True}, "mirror", "does nothing"),
        ({"bands": [{"from": 1, "to": 2, "max": 1, "slope": "log"}]}, "slope", "does nothing"),
        ({"limit": {"max": 1, "nominal": 5}}, "nominal", "does nothing"),
        (FLAT | {"limit_unit": "nW"}, "limit_unit", "converts to"),
        ({"limit": {"max": 0}, "limit_unit": "µV/m"}, "limit_unit", "no value in decibels"),
        ({"about": "9", "mirror": True, "bands": [{"to": 1, "max": 1}]}, "mirror", "zero or more"),
        ({"bands": [{"from": 1, "to": 2, "max": [1, "size"]}]}, "0", "Unknown name"),
    ],
)
def test_a_key_that_cannot_work_is_refused(rule, key, cause):
    ((pointer, detail),) = faults(made_up(rule, {"unit": "dBµV/m"}))
    assert pointer.endswith(f"/{key}")
    assert cause in detail


def test_sound_shorthand_is_not_refused():
    assert faults(made_up(MASK, **CARRIER)) == faults(with_distance()) == []


def test_a_stored_mask_with_an_idle_carrier_keeps_its_meaning():
    verdict = under(made_up(FLAT | {"carrier": "100", "mirror": True}), at(50, 41))
    assert (verdict.verdict, verdict.results[0].margin) == ("fail", -1)
