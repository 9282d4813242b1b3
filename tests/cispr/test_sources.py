"""Tagged sources, several functions and corrections, on table 5 unless another is named."""

import pytest

from limitline.model.refusal import Refusal
from tests.cispr.lab import field_scan, found, megahertz, readings, result_of, scan, verdict_of

OTHER = "radiated_field.tv.other"
FUNDAMENTAL = "radiated_field.tv.lo_fundamental"


def oscillator(levels, source="lo_fundamental", detector="quasi_peak", **conditions):
    return readings("radiated_field", levels, detector, source=source, **conditions)


def test_an_untagged_oscillator_is_held_to_the_limit_for_other_sources():
    assert megahertz(result_of(verdict_of(field_scan({614: 55})), OTHER).remeasure) == [614]


def test_a_tagged_reading_claims_its_peak():
    verdict = verdict_of(field_scan({613: 50, 614: 55, 615: 49}), oscillator({614: 54}))
    assert verdict.verdict == "pass"
    assert (result_of(verdict, FUNDAMENTAL).margin, result_of(verdict, OTHER).margin) == (3, 20)


def test_it_claims_no_other_peak():
    verdict = verdict_of(field_scan({614: 55, 620: 52}), oscillator({614: 54}))
    assert megahertz(result_of(verdict, OTHER).remeasure) == [620]


def test_a_tag_on_the_floor_does_not_claim_a_peak_further_along():
    verdict = verdict_of(field_scan({700: 55}), oscillator({614: 20}))
    assert megahertz(result_of(verdict, OTHER).remeasure) == [700]


def test_a_tag_does_not_claim_broadband_noise_around_it():
    noise = dict.fromkeys(range(400, 800), 52) | {614: 55}
    assert verdict_of(field_scan(noise), oscillator({614: 54})).verdict == "inconclusive"


def test_it_claims_nothing_in_the_other_polarisation():
    scans = [field_scan({614: 55}, polarization=p) for p in ("horizontal", "vertical")]
    verdict = verdict_of(*scans, oscillator({614: 54}, polarization="horizontal"))
    (peak,) = result_of(verdict, OTHER).remeasure
    assert peak.conditions["polarization"] == "vertical"


def test_a_low_tagged_peak_reading_does_not_hide_the_sweep():
    verdict = verdict_of(field_scan({614: 65}), oscillator({614: 30}, detector="peak"))
    assert verdict.verdict == "inconclusive"


def test_a_tag_does_not_take_a_listed_emission_from_beside_it():
    listed = found("radiated_field", [30, 1000], {600: 55})
    assert verdict_of(listed, oscillator({614: 54})).verdict == "fail"


def test_a_tag_that_no_limit_covers_claims_nothing():
    sweep = scan("antenna_voltage", 30, 2150, 2, {1100: 60})
    tag = readings("antenna_voltage", {1100: 60}, "peak", source="lo_fundamental")
    assert result_of(verdict_of(sweep, tag), "antenna_voltage.tv.other.peak").margin == -14


def test_a_source_that_the_row_does_not_name_is_held_to_the_general_limit():
    def verdict(level):
        return verdict_of(field_scan({}), oscillator({980: level}), type="satellite_receiver")

    assert (verdict(47).verdict, verdict(47.1).verdict) == ("pass", "fail")


def test_tagged_readings_do_not_stand_in_for_the_sweep():
    both = oscillator({614: 50}, polarization="max")
    assert verdict_of(both).verdict == "pass"
    assert verdict_of(both, scope=["radiated"]).verdict == "incomplete"


def test_the_if_allowance_reaches_a_claimed_peak():
    verdict = verdict_of(
        field_scan({614: 69}),
        oscillator({614: 68}, tuned_frequency_mhz=557),
        attributes={"intermediate_frequency_mhz": 57},
    )
    assert (verdict.verdict, result_of(verdict, FUNDAMENTAL).limit) == ("pass", 70)


def test_one_sweep_across_1_ghz_is_final_above_it_and_a_prescan_below():
    verdict = verdict_of(scan("antenna_voltage", 30, 2150, 2, {1000: 47, 1002: 47}))
    statuses = {result.conditions["detector"]: result.status for result in verdict.results}
    assert statuses == {"quasi_peak": "inconclusive", "peak": "fail"}


def test_a_sweep_that_stops_at_1_ghz_leaves_the_rest_of_table_2_open():
    assert verdict_of(scan("antenna_voltage", 30, 1000, 2, {})).verdict == "incomplete"


def test_each_function_is_held_to_its_own_row():
    verdict = verdict_of(
        oscillator({614: 58}, function="tv_receiver"),
        oscillator({91: 58}, function="fm_receiver"),
        functions=["fm_receiver"],
    )
    assert result_of(verdict, FUNDAMENTAL).margin == -1
    assert result_of(verdict, "radiated_field.fm.lo_fundamental").margin == 2


def test_a_function_that_was_not_measured_leaves_the_verdict_incomplete():
    def verdict(**conditions):
        nothing = found("radiated_field", [30, 1000], {}, polarization="max", **conditions)
        return verdict_of(nothing, functions=["fm_receiver"], scope=["radiated"]).verdict

    assert (verdict(), verdict(function="tv_receiver")) == ("pass", "incomplete")


def test_an_exempt_function_does_not_exempt_the_others():
    loud = found("radiated_field", [30, 1000], {100: 41})
    assert verdict_of(loud, type="am_receiver", functions=["fm_receiver"]).verdict == "fail"


def test_an_exempt_reading_is_recorded_with_the_reason():
    verdict = verdict_of(
        found("mains_voltage", [0.15, 30], {}), field_scan({100: 80}), type="am_receiver"
    )
    assert (verdict.verdict, [entry.reason for entry in verdict.recorded]) == ("pass", ["exempt"])


def antenna_factor(high):
    return {"unit": "dB/m", "frequency_unit": "MHz", "frequencies": [30, high], "values": [10, 10]}


def test_an_antenna_factor_and_a_distance_turn_a_voltage_into_the_field_at_3_m():
    voltage = found("radiated_field", [30, 1000], {100: 20}) | {"unit": "dBuV"}
    with pytest.raises(Refusal, match="antenna factor"):
        verdict_of(voltage)
    corrections = [antenna_factor(1000), {"name": "10 m to 3 m", "offset": 10.5}]
    assert result_of(verdict_of(voltage | {"corrections": corrections}), OTHER).margin == -0.5


@pytest.mark.parametrize(
    "measurement", [field_scan({}), found("radiated_field", [30, 1000], {100: 20, 800: 60})]
)
def test_readings_beyond_the_antenna_factor_do_not_pass(measurement):
    short = measurement | {"unit": "dBuV", "corrections": [antenna_factor(300)]}
    assert verdict_of(short).verdict == "inconclusive"


def test_table_8_lapses_with_a_notice():
    leak = readings("radiated_power", {10678: 50}, "peak", source="lo_fundamental")
    unit = {"type": "outdoor_unit", "attributes": {"table_8_class": "bs_cs110"}}
    assert verdict_of(leak, tested_on="2012-03-31", **unit).verdict == "pass"
    later = verdict_of(leak, tested_on="2012-04-01", **unit)
    assert later.verdict == "fail"
    assert "2012-03-31" in later.notices[0].en


@pytest.mark.parametrize(("day", "shown"), [("2017-03-04", False), ("2017-03-05", True)])
def test_the_withdrawal_is_noticed_from_its_day(day, shown):
    notices = verdict_of(field_scan({}), tested_on=day).notices
    assert any("CISPR 32" in notice.en for notice in notices) == shown
