"""What a tag must agree with, and the untagged peaks of tables 6 and 7."""

import pytest

from tests.cispr.lab import field_scan, found, megahertz, readings, result_of, scan, verdict_of

TUNER = {"intermediate_frequency_mhz": 57, "tuned_frequency_mhz": 557.143}
FUNDAMENTAL = "radiated_field.tv.lo_fundamental"
UNTAGGED = "radiated_power.tuner_unit.untagged"


def tagged(levels, source="lo_fundamental", **conditions):
    return readings("radiated_field", levels, "quasi_peak", source=source, **conditions)


def codes(verdict):
    return {hold.code for result in verdict.results for hold in result.holds}


@pytest.mark.parametrize(("mhz", "held"), [(614.143, False), (500.143, False), (557.143, True)])
def test_an_oscillator_lies_one_if_from_the_tuned_frequency(mhz, held):
    assert codes(verdict_of(tagged({mhz: 50}), attributes=TUNER)) == (
        {"tag_frequency"} if held else set()
    )


def test_one_tuning_has_one_fundamental():
    assert codes(verdict_of(tagged({150: 50, 614: 50}))) == {"tag_frequency"}
    two = [tagged({f + 57: 50}, tuned_frequency_mhz=f) for f in (93, 557)]
    assert verdict_of(*two).verdict == "pass"


@pytest.mark.parametrize(("mhz", "status"), [(450, "pass"), (445.5, "inconclusive")])
def test_a_harmonic_is_a_multiple_of_the_fundamental(mhz, status):
    assert verdict_of(tagged({150: 50}), tagged({mhz: 50}, "lo_harmonic")).verdict == status


def test_the_analogue_mode_may_have_an_if_of_its_own():
    analogue = tagged(
        {150: 50}, mode="analogue", tuned_frequency_mhz=91.25, intermediate_frequency_mhz=58.75
    )
    assert (
        verdict_of(analogue, attributes=TUNER | {"reception": "separate_tuners"}).verdict == "pass"
    )


def test_each_tuning_needs_both_polarisations():
    nothing = found("radiated_field", [30, 1000], {}, polarization="max")
    low = [tagged({150: 50}, tuned_frequency_mhz=93, polarization=side) for side in "HV"]
    high = tagged({614: 50}, tuned_frequency_mhz=557, polarization="H")
    assert verdict_of(nothing, *low, scope=["radiated"]).verdict == "pass"
    (missing,) = result_of(verdict_of(nothing, *low, high, scope=["radiated"]), FUNDAMENTAL).missing
    assert (
        missing.conditions.items()
        >= {"polarization": "vertical", "tuned_frequency_mhz": 557}.items()
    )


def test_a_submitted_scope_asks_for_the_other_polarisation_too():
    horizontal = field_scan({}, polarization="H"), tagged({614: 50}, polarization="H")
    assert verdict_of(*horizontal).verdict == "incomplete"
    assert verdict_of(*horizontal, tagged({614: 48}, polarization="V")).verdict == "pass"
    assert verdict_of(*horizontal, field_scan({}, polarization="V")).verdict == "incomplete"


@pytest.mark.parametrize(("detector", "status"), [("peak", "inconclusive"), ("quasi_peak", "fail")])
def test_a_sweep_over_the_tag_s_own_limit_fails_it_or_asks_for_a_final(detector, status):
    sweep = scan("radiated_field", 600, 630, 0.1, {614: 60}, detector)
    tag = readings("radiated_field", {614: 50}, "peak", source="lo_fundamental")
    assert result_of(verdict_of(sweep, tag), FUNDAMENTAL).status == status


def power(levels, source, **conditions):
    return readings("radiated_power", levels, "peak", source=source, **conditions)


def tuner_unit(peaks, *tags):
    sweep = scan("radiated_power", 1000, 3000, 5, peaks, floor=35)
    return verdict_of(sweep, power({1320: 50}, "lo_fundamental"), *tags, type="tuner_unit")


def test_a_sweep_under_table_6_s_limit_is_judged_and_passes():
    verdict = tuner_unit({1320: 50, 2000: 57})
    assert (verdict.verdict, verdict.inputs[0].accounting.unaccounted) == ("pass", 0)


def test_a_peak_over_it_stops_a_pass_until_it_is_tagged():
    result = result_of(tuner_unit({2000: 60}), UNTAGGED)
    assert (result.status, megahertz(result.remeasure)) == ("inconclusive", [2000])
    assert (result.code, result.reason, result.acceptable) == ("untagged_peak", "remeasure", False)
    assert "source" not in result.remeasure[0].conditions
    named = tuner_unit({2000: 60}, power({2000: 60}, "other"))
    assert named.verdict == "pass"
    assert "source" in [assumed.code for assumed in named.assumptions]


def test_a_lower_untagged_reading_does_not_settle_it():
    assert (
        tuner_unit({2000: 60}, readings("radiated_power", {2000: 50}, "peak")).verdict
        == "inconclusive"
    )


def test_a_peak_that_is_tagged_as_a_harmonic_is_held_to_the_limit():
    assert tuner_unit({2640: 60}, power({2640: 60}, "lo_harmonic")).verdict == "fail"


def test_the_oscillator_s_harmonic_cannot_be_tagged_as_another_source():
    assert codes(tuner_unit({2640: 60}, power({2640: 60}, "other"))) == {"tag_frequency"}


def test_a_whole_sweep_cannot_be_tagged_as_another_source():
    sweep = scan("radiated_power", 1000, 3000, 5, {2000: 60}, source="other")
    assert verdict_of(sweep, type="tuner_unit").verdict == "inconclusive"


def test_another_source_has_no_limit_under_table_6():
    verdict = verdict_of(
        power({1320: 50}, "lo_fundamental"), power({2000: 70}, "other"), type="tuner_unit"
    )
    assert verdict.verdict == "pass"


def outdoor_unit(peaks, floor, *others, **conditions):
    sweep = scan("radiated_power", 1000, 18000, 25, peaks, floor=floor, **conditions)
    leak = power({9500: 25}, "lo_fundamental", **conditions)
    return verdict_of(sweep, leak, *others, type="outdoor_unit").verdict


def test_in_the_main_beam_only_the_fundamental_is_limited():
    assert outdoor_unit({9500: 25}, 15, beam="main") == "pass"
    assert outdoor_unit({9500: 31}, 15, beam="main") == "fail"
    assert outdoor_unit({12000: 50}, 15, beam="main") == "inconclusive"
    assert (
        outdoor_unit({12000: 50}, 15, power({12000: 50}, "other", beam="main"), beam="main")
        == "pass"
    )


def test_a_harmonic_in_the_main_beam_leaves_nothing_to_measure():
    sweep = scan("radiated_power", 1000, 18000, 25, {}, polarization="max")
    tags = power({5000: 25}, "lo_fundamental"), power({10000: 60}, "lo_harmonic", beam="main")
    assert verdict_of(sweep, *tags, type="outdoor_unit", scope="full").verdict == "pass"


def test_with_no_direction_a_sweep_s_floor_is_off_axis_but_its_oscillator_is_not():
    assert (outdoor_unit({}, 35), outdoor_unit({9500: 45}, 35)) == ("pass", "fail")


def around_the_oscillator(levels):
    return verdict_of(field_scan(levels), tagged({614.143: 63}), attributes=TUNER)


def test_a_tag_does_not_claim_another_emission_in_the_next_point():
    """That point ends 643 kHz from the oscillator, where a 120 kHz filter shows nothing of it."""
    verdict = around_the_oscillator({613: 55, 614: 64})
    assert megahertz(result_of(verdict, "radiated_field.tv.other").remeasure) == [613]


def test_a_tag_claims_its_sidebands_in_the_next_points():
    assert around_the_oscillator({613: 50, 614: 64, 615: 50}).verdict == "pass"


def test_a_tag_that_was_read_off_the_sweep_may_lie_between_two_points():
    assert verdict_of(field_scan({614: 56, 615: 55}), tagged({614: 55})).verdict == "pass"


@pytest.mark.parametrize(("mhz", "told"), [(95, True), (120, False)])
def test_a_final_in_a_modulator_s_channel_is_said_to_need_its_tag(mhz, told):
    sweep = scan("rf_output_voltage", 30, 2150, 1, {91: 74, mhz: 54})
    picture = readings("rf_output_voltage", {91.25: 73}, "quasi_peak", source="wanted_signal")
    verdict = verdict_of(sweep, picture, type="video_recorder")
    notes = result_of(verdict, "rf_output_voltage.other.quasi_peak").notes
    assert any("sideband" in note for note in notes) == told


@pytest.mark.parametrize(("tuned", "status"), [(557.143, "pass"), (473.143, "inconclusive")])
def test_a_final_need_not_repeat_the_equipment_s_own_tuning(tuned, status):
    final = readings("radiated_field", {150: 36}, "quasi_peak")
    prescan = field_scan({150: 45}, tuned_frequency_mhz=tuned)
    assert verdict_of(prescan, final, attributes=TUNER).verdict == status
