"""From what the receiver shows to the quantity that is limited."""

import pytest

from limitline.model.refusal import Refusal
from tests.cispr.lab import found, result_of, verdict_of

CLAMP = {
    "kind": "clamp_factor",
    "frequency_unit": "MHz",
    "frequencies": [30, 100, 300],
    "values": [3.5, 1, -0.5],
}
ANTENNA = {"unit": "dB/m", "offset": 10}
CABLE = {"frequency_unit": "MHz", "frequencies": [30, 1000], "values": [0.4, 2.9]}


def clamp(level, unit, *corrections, **keys):
    listed = found("disturbance_power", [30, 300], {100: level})
    posted = listed | {"unit": unit, "corrections": corrections, "impedance_ohm": 50} | keys
    return result_of(
        verdict_of(posted, type="associated_equipment"), "disturbance_power.quasi_peak"
    )


@pytest.mark.parametrize(("level", "unit"), [(50, "dBuV"), (50 - 106.9897, "dBm")])
def test_the_clamp_factor_turns_the_receiver_s_voltage_into_power(level, unit):
    assert clamp(level, unit, CLAMP).measured == pytest.approx(51, abs=1e-4)


def test_a_voltage_is_never_squared_over_the_impedance_and_the_refusal_names_the_clamp():
    with pytest.raises(Refusal, match="clamp_factor") as refusal:
        clamp(50, "dBuV", {"name": "clamp", "offset": 1})
    assert "impedance" not in str(refusal.value)


def test_an_analyser_s_dbm_is_not_taken_for_the_lead_s_power():
    result = clamp(-57, "dBm", {"name": "clamp", "offset": 1})
    assert (result.status, result.code, result.acceptable) == (
        "inconclusive",
        "transducer_missing",
        True,
    )


def test_the_method_takes_the_clamp_factor_once():
    by_method = {"method": "absorbing_clamp", "inputs": {"clamp_factor_db": 0}}
    assert clamp(30, "dBuV", CLAMP, **by_method).measured == 31
    with pytest.raises(Refusal, match="clamp"):
        clamp(30, "dBuV", CLAMP, CLAMP | {"values": [1, 1, 1]})
    twice = by_method | {"inputs": {"clamp_factor_db": -1}}
    assert clamp(30, "dBuV", CLAMP, **twice).code == "correction_twice"


def test_a_clamp_factor_belongs_to_disturbance_power_only():
    with pytest.raises(Refusal, match="clamp"):
        verdict_of(found("antenna_voltage", [30, 1000], {100: 30}) | {"corrections": [CLAMP]})


@pytest.mark.parametrize(
    "method", [{}, {"method": "through_reflector", "inputs": {"dish_gain_dbd": 30}}]
)
def test_a_receiver_s_voltage_is_no_radiated_power(method):
    leak = found("radiated_power", [900, 18000], {10678: 40}, "peak", source="lo_fundamental")
    with pytest.raises(Refusal, match="dBµV"):
        verdict_of(leak | {"unit": "dBuV", "impedance_ohm": 50} | method, type="outdoor_unit")


def field(*corrections, **keys):
    listed = found("radiated_field", [30, 1000], {100: 20})
    (result,) = verdict_of(listed | {"unit": "dBuV", "corrections": corrections} | keys).results
    return result


@pytest.mark.parametrize(
    ("corrections", "code"),
    [
        ([ANTENNA | {"sign": "subtract"}], "correction_direction"),
        ([ANTENNA, {"kind": "loss", "offset": 2, "sign": "subtract"}], "correction_direction"),
        ([ANTENNA, {"kind": "gain", "offset": 2, "sign": "add"}], "correction_direction"),
        ([ANTENNA, CABLE, CABLE], "correction_twice"),
        (
            [
                ANTENNA,
                *({"name": "amplifier", "offset": g, "sign": "subtract"} for g in (20, 20.2)),
            ],
            "correction_twice",
        ),
        (
            [ANTENNA, *(CABLE | {"name": name, "sign": "subtract"} for name in "ab")],
            "correction_twice",
        ),
        ([ANTENNA, CABLE | {"name": "mast cable"}, CABLE | {"name": "floor cable"}], None),
        ([ANTENNA, {"kind": "loss", "offset": -2, "sign": "subtract"}], None),
    ],
)
def test_a_correction_that_is_doubled_or_turned_round_stops_a_pass(corrections, code):
    result = field(*corrections)
    assert (result.code, result.status) == (code, "inconclusive" if code else "pass")


def test_the_lab_may_accept_two_like_corrections():
    accept = {"correction_twice": "Two cables of one type and length."}
    assert field(ANTENNA, CABLE, CABLE, accept=accept).status == "pass"


def test_a_gain_is_subtracted_by_its_kind():
    assert field(ANTENNA, {"kind": "gain", "offset": 25}).measured == 5


def test_a_negative_offset_states_its_sign():
    with pytest.raises(Refusal, match="`sign`"):
        field(ANTENNA, {"offset": -3})
    assert field(ANTENNA, {"offset": -3, "sign": "add"}).measured == 27


def corrected_list(levels, *corrections, searched=(30, 1000)):
    listed = found("radiated_field", searched, levels)
    return listed | {"unit": "dBuV", "corrections": corrections}


@pytest.mark.parametrize("levels", [{}, {148: 20}])
def test_a_search_gives_no_coverage_past_its_antenna_s_table(levels):
    table = {"unit": "dB/m", "frequency_unit": "MHz", "values": [12, 16]}
    biconical = corrected_list(levels, table | {"frequencies": [30, 300]})
    assert verdict_of(biconical).verdict == "incomplete"
    log_periodic = corrected_list({}, table | {"frequencies": [300, 1000]})
    assert verdict_of(biconical, log_periodic).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("Cable loss", "inconclusive"),
        ("ケーブル損失", "inconclusive"),
        ("antenna factor", "inconclusive"),
        ("cable and preamplifier", "pass"),
    ],
)
def test_a_correction_that_is_named_as_a_loss_or_a_factor_is_not_subtracted(name, status):
    taken_off = {"name": name, "offset": 3, "sign": "subtract"}
    assert verdict_of(corrected_list({148: 31}, ANTENNA, taken_off)).verdict == status
