"""Names, units, float noise and impossible readings."""

import numpy as np
import pytest

from limitline.model.dates import parse_date
from limitline.model.refusal import Refusal
from tests.engine.bench import (
    MAINS_MHZ,
    SPLITTER_MHZ,
    by_detector,
    loss,
    made_up,
    mains,
    part,
    receiver,
    sweep,
    under,
    with_points,
)


def single(unit, value, limit_unit, limit=None, **keys):
    ruleset = made_up({"limit": limit or {"max": 1e9}}, {"unit": limit_unit})
    return under(ruleset, {"quantity": "level", "unit": unit, "value": value} | keys).results[0]


@pytest.mark.parametrize(
    ("unit", "value", "limit_unit", "expected"),
    [
        ("kΩ", 500, "MΩ", 0.5),
        ("Mohm", 2, "MΩ", 2),
        ("dBm", -20, "µW", 10),
        ("nW", 1, "dBm", -60),
        ("dB(pW)", 30, "nW", 1),
        ("dBmV", 0, "dBµV", 60),
        ("mV/m", 1, "dBµV/m", 60),
        ("month", 60, "year", 5),
        ("ｍｍ", 83.5, "m", 0.0835),
        ("dBd", 0, "dBi", 2.15),
    ],
)
def test_readings_convert_to_the_limits_unit(unit, value, limit_unit, expected):
    assert single(unit, value, limit_unit).measured == pytest.approx(expected)


@pytest.mark.parametrize(("ohm", "dbuv"), [(50, 106.99), (75, 108.75)])
def test_dbm_becomes_dbuv_with_a_known_impedance(ohm, dbuv):
    assert single("dBm", 0, "dBuV", impedance_ohm=ohm).measured == pytest.approx(dbuv, abs=0.005)


@pytest.mark.parametrize(
    ("unit", "limit_unit", "cause"),
    [
        ("dBm", "dBµV", "impedance_ohm"),
        ("dBuV", "dBµV/m", "antenna factor"),
        ("V", "W", "does not convert"),
        ("mohm", "MΩ", "Unknown unit"),
        (None, "dB", "`unit`"),
    ],
)
def test_a_unit_that_leaves_doubt_is_refused(unit, limit_unit, cause):
    with pytest.raises(Refusal, match=cause):
        single(unit, 1, limit_unit)


@pytest.mark.parametrize(
    ("limit", "value", "status"),
    [
        ({"max": 0.3}, 0.1 + 0.2, "pass"),
        ({"max": 0.3}, 0.300001, "fail"),
        ({"max": 0.3, "strict": True}, 0.3, "fail"),
        ({"max": 0.3, "strict": True}, 0.299999, "pass"),
        ({"min": 0.3}, 0.7 - 0.4, "pass"),
        ({"max": 1e-12}, 2e-12, "fail"),
    ],
)
def test_float_noise_never_decides(limit, value, status):
    assert single("W", value, "W", limit).status == status


def test_a_two_sided_margin_is_to_the_nearer_side():
    result = single("dB", 49, "dB", {"nominal": 52, "within": 4})

    assert (result.margin, result.limit, result.bound) == (1, 48, "min")


@pytest.mark.parametrize("spelling", ["ＳＨ－Ｄ２", "sh-d2", " SH_D2 "])
def test_a_type_is_matched_as_typed(spelling):
    assert part(spelling, loss(3.5)).equipment.type == "SH-D2"


@pytest.mark.parametrize("spelling", ["SH･UF-1", "SH・UF-1", "SH-UF-1"])
def test_a_middle_dot_may_be_typed_any_way(spelling):
    assert part(spelling, scope="full").equipment.type == "SH･UF-1"


@pytest.mark.parametrize("unit", ["dBuV", "dBµV", "dBμV", "dB(µV)", "DBUV"])
def test_dbuv_is_matched_as_typed(unit):
    assert by_detector(receiver(mains("QP", 20) | {"unit": unit}))["quasi_peak"].margin == 36


@pytest.mark.parametrize("port", ["out1-out2", "OUT2-out1", "ｏｕｔ１－ｏｕｔ２"])
def test_a_pair_of_ports_may_stand_in_either_order(port):
    verdict = part("SH-D2", sweep("isolation", "dB", SPLITTER_MHZ, 25, {"port": port}))

    assert verdict.results[0].conditions == {"port": "out1-out2"}


@pytest.mark.parametrize(
    "written",
    [
        "2026-11-30",
        "2026/11/30",
        "2026年11月30日",
        "令和8年11月30日",
        "Ｒ８．１１．３０",
        "2026-11-29T20:00:00Z",
    ],
)
def test_dates_are_read_as_written_in_japan(written):
    assert parse_date(written).isoformat() == "2026-11-30"


@pytest.mark.parametrize("written", ["01/02/2026", "2026-02-30", "soon"])
def test_a_date_that_is_ambiguous_or_impossible_is_refused(written):
    with pytest.raises(ValueError, match="not a date"):
        parse_date(written)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"quantity": "distribution_los"}, "Did you mean 'distribution_loss'"),
        ({"conditions": {"prot": "out1"}}, "Did you mean 'port'"),
        ({"conditions": {"port": "out3"}}, "Use one of: out1, out2"),
        ({"frequency_units": "MHz"}, "Did you mean 'frequency_unit'"),
        ({"frequency_unit": None}, "frequency_unit"),
        ({"values": [3.5]}, "660 frequencies but 1 values"),
        ({"values": [True] * 660}, "/measurements/0/values/0"),
        ({"values": ["3.5"] * 660}, "/measurements/0/values/0"),
        ({"searched": [10, 3224]}, "must be swept"),
        ({"values": [-3.6] * 660}, "S21"),
    ],
)
def test_a_faulty_measurement_is_refused_with_its_cause(change, cause):
    with pytest.raises(Refusal, match=cause):
        part("SH-D2", loss(3.5) | change)


def test_a_negative_vswr_is_refused_as_a_return_loss():
    with pytest.raises(Refusal, match="return loss"):
        part("SH-D2", sweep("vswr", "1", SPLITTER_MHZ, -14, {"port": "in"}))


def test_return_loss_converts_to_vswr():
    (result,) = part("SH-D2", sweep("vswr", "dB", SPLITTER_MHZ, 20, {"port": "in"})).results

    assert result.measured == pytest.approx(1.1 / 0.9)


def test_the_first_slope_falls_with_the_logarithm_of_frequency():
    scan = mains("quasi_peak", with_points(MAINS_MHZ, 0, {0.25: 60}))

    limit = 66 - 10 * np.log10(0.25 / 0.15) / np.log10(0.5 / 0.15)
    assert by_detector(receiver(scan))["quasi_peak"].margin == pytest.approx(limit - 60)
