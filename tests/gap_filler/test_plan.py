"""What a full scope asks for, the two editions, and the example."""

from datetime import date

import pytest

from limitline.judging.documents import judge
from limitline.judging.submission import Submission
from limitline.model.refusal import Refusal
from limitline.rulebook.diff import diff
from limitline.rulebook.files import shipped_rulebook
from limitline.shipped import EXAMPLES
from tests.cispr.lab import result_of
from tests.gap_filler.bench import only_result, reading, verdict_of

DESIGN = {"certification": "design", "rated_voltage_v": 12}


def asked(condition, rule="frequency_deviation", **attributes):
    result = result_of(verdict_of(scope="full", attributes=attributes), rule)
    return {missing.conditions.get(condition) for missing in result.missing}


@pytest.mark.parametrize(
    ("channels", "tested"),
    [
        ([80, 90], {80, 90}),
        ([80, 80.1, 90], {80, 80.1, 90}),
        ([90, 80, 81, 82, 86.5], {80, 86.5, 90}),
    ],
)
def test_all_channels_are_tested_or_else_the_ends_and_the_middle(channels, tested):
    assert asked("channel_mhz", channels_mhz=channels) == tested


@pytest.mark.parametrize(("middle", "status"), [(84, "pass"), (86, "pass"), (81, "incomplete")])
def test_either_of_two_equally_central_channels_will_do(middle, status):
    tested = [
        reading("frequency", mhz, "MHz", channel_mhz=mhz, input_level="worst")
        for mhz in (80, middle, 90)
    ]
    verdict = verdict_of(*tested, scope="full", attributes={"channels_mhz": [80, 81, 84, 86, 90]})
    assert result_of(verdict, "frequency_deviation").status == status


def test_a_converter_is_tested_from_three_inputs():
    assert asked("input_channel_mhz", input_channels_mhz=[77, 78, 79, 82]) == {77, 79, 82}


def test_both_input_levels_are_asked_for_but_not_of_the_receiver():
    assert asked("input_level") == {"min", "max"}
    assert asked("input_level", "secondary_emission") == {None}


@pytest.mark.parametrize(
    ("attributes", "volts"),
    [
        ({"rated_voltage_v": 12}, {12}),
        (DESIGN, {10.8, 12, 13.2}),
        (DESIGN | {"regulated_supply": True}, {12}),
        (DESIGN | {"min_voltage_v": 11.5, "max_voltage_v": 12.5}, {11.5, 12, 12.5}),
        (DESIGN | {"min_voltage_v": 9, "max_voltage_v": 18}, {10.8, 12, 13.2}),
    ],
)
def test_the_supply_voltages_follow_from_the_attributes(attributes, volts):
    assert asked("supply_v", "occupied_bandwidth", **attributes) == volts


def test_design_certification_asks_for_the_rated_voltage():
    with pytest.raises(Refusal, match="rated_voltage_v"):
        verdict_of(scope="full", attributes={"certification": "design"})


def test_a_range_that_is_not_stated_gets_the_severest_chambers():
    chambers = [
        asked("temperature_c", f"frequency_deviation.{climate}", **DESIGN)
        for climate in ("cold", "hot", "humid")
    ]
    assert chambers == [{-20}, {60}, {35}]


def test_a_chamber_reading_does_not_stand_in_for_the_room_s():
    cold = reading("frequency", 80, "MHz", climate="cold", temperature_c=-20, input_level="worst")
    assert result_of(verdict_of(cold, scope="full"), "frequency_deviation").status == "incomplete"


@pytest.mark.parametrize(
    ("posted", "measured", "unit"),
    [
        (reading("frequency", 79_999_200, "Hz"), -10, "ppm"),
        (reading("antenna_power", 250, "mW"), 25, "%"),
        (reading("occupied_bandwidth", 0.18, "MHz"), 180, "kHz"),
    ],
)
def test_a_single_reading_is_answered_in_the_method_s_unit(posted, measured, unit):
    result = only_result(posted)
    assert (result.status, result.measured, result.unit) == ("pass", pytest.approx(measured), unit)


def test_the_guard_band_narrows_a_two_sided_limit_from_both_sides():
    for mhz in (80.00148, 79.99852):
        posted = reading("frequency", mhz, "MHz") | {"uncertainty": 2}
        result = only_result(posted, decision_rule="guard_band")
        assert (result.status, result.decision_margin) == ("fail", pytest.approx(-0.5))


@pytest.mark.parametrize(
    ("day", "version", "status"),
    [("2025-05-18", "2015.2", "fail"), ("2025-05-19", "2025.2", "pass")],
)
def test_the_band_widened_on_2025_05_19(day, version, status):
    at_97 = {"assigned_frequency_mhz": 97}
    verdict = verdict_of(reading("frequency", 97, "MHz"), attributes=at_97, tested_on=day)
    assert (verdict.ruleset.version, verdict.verdict) == (version, status)


def test_the_editions_differ_in_the_band_s_upper_edge_alone():
    changes = diff(*shipped_rulebook().editions("fm-gap-filler")).changes
    assert [(c.name, c.old, c.new) for c in changes if c.subject != "ruleset"] == [
        ("band.upper_edge", 95, 99)
    ]


def test_an_overpowered_unit_fails_even_between_steps():
    posted = reading("antenna_power", 1, "W")
    assert verdict_of(posted, attributes={"rated_power_w": 1}).verdict == "fail"


def test_the_example_is_complete_and_awaits_only_the_mask():
    posted = Submission((EXAMPLES / "fm-gap-filler.json").read_bytes())
    verdict = judge(posted, shipped_rulebook(), today=date(2026, 12, 1)).verdict
    undecided = [(r.rule, r.reason, r.missing) for r in verdict.results if r.status != "pass"]
    assert (verdict.scope, undecided) == ("full", [("modulation_spectrum", "limit_not_held", [])])
