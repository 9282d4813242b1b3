"""A peak prescan, then finals. From 0.5 to 5 MHz the limits are 56 and 46; above, 60 and 50."""

import pytest

from limitline.model.refusal import Refusal
from tests.cispr.lab import (
    AVERAGE,
    QUASI_PEAK,
    mains_finals,
    mains_found,
    mains_scan,
    megahertz,
    result_of,
    scan,
    verdict_of,
)


def quasi_peak(*measurements, **keys):
    return result_of(verdict_of(*measurements, **keys), QUASI_PEAK)


def test_a_prescan_under_both_limits_needs_no_finals():
    verdict = verdict_of(mains_scan({1: 45}))
    assert verdict.verdict == "pass"
    assert [result_of(verdict, rule).margin for rule in (QUASI_PEAK, AVERAGE)] == [11, 1]


def test_each_limit_lists_its_own_peaks_to_remeasure():
    verdict = verdict_of(mains_scan({1: 58, 2: 50, 10: 63}))
    assert verdict.verdict == "inconclusive"
    assert sorted(megahertz(result_of(verdict, QUASI_PEAK).remeasure)) == [1, 10]
    assert sorted(megahertz(result_of(verdict, AVERAGE).remeasure)) == [1, 2, 10]


def test_finals_settle_the_peaks_and_give_the_margin():
    verdict = verdict_of(
        mains_scan({1: 58, 10: 63}),
        mains_finals({1: 54, 10: 57}),
        mains_finals({1: 40, 10: 49.5}, "average"),
    )
    assert verdict.verdict == "pass"
    assert [result_of(verdict, rule).margin for rule in (QUASI_PEAK, AVERAGE)] == [2, 0.5]


def test_a_peak_without_a_final_stays_listed():
    result = quasi_peak(mains_scan({1: 58, 10: 63}), mains_finals({1: 54}))
    assert (result.status, result.reason) == ("inconclusive", "remeasure")
    assert megahertz(result.remeasure) == [10]


def test_a_final_over_the_limit_fails_while_others_are_awaited():
    result = quasi_peak(mains_scan({1: 58, 10: 63}), mains_finals({1: 56.5}))
    assert (result.status, result.margin) == ("fail", -0.5)


@pytest.mark.parametrize(("final_mhz", "status"), [(1.005, "pass"), (1.06, "inconclusive")])
def test_a_final_settles_only_a_peak_beside_it(final_mhz, status):
    assert quasi_peak(mains_scan({1: 58}), mains_finals({final_mhz: 50})).status == status


def test_a_broad_peak_needs_its_final_at_the_top():
    hump = mains_scan({1.05: 59, 1.075: 60, 1.1: 61, 1.125: 58})
    assert quasi_peak(hump, mains_finals({1.05: 50})).status == "inconclusive"
    assert quasi_peak(hump, mains_finals({1.1: 50})).status == "pass"


def test_two_peaks_with_a_dip_over_the_limit_need_two_finals():
    twin = mains_scan({1: 70, 1.025: 60, 1.05: 60, 1.075: 60, 1.1: 68})
    assert megahertz(quasi_peak(twin, mains_finals({1: 50})).remeasure) == [1.1]


@pytest.mark.parametrize("elsewhere", [{"line": "N"}, {"earthing": "floating"}])
def test_a_final_says_nothing_of_another_line_or_earthing(elsewhere):
    here = {"line": "L", "earthing": "earthed"}
    result = quasi_peak(
        mains_scan({1: 58}, **here),
        mains_scan({}, **here | elsewhere),
        mains_finals({1: 50}, **here | elsewhere),
    )
    assert result.status == "inconclusive"
    assert here.items() <= result.remeasure[0].conditions.items()


def test_an_average_final_cannot_settle_a_quasi_peak():
    assert quasi_peak(mains_scan({1: 58}), mains_finals({1: 30}, "average")).status != "pass"


def test_a_final_with_no_reading_settles_nothing():
    assert quasi_peak(mains_scan({1: 58}), mains_finals({1: None, 2: 30})).status != "pass"


def test_a_low_repeat_does_not_hide_a_failing_final():
    result = quasi_peak(mains_scan({1: 58}), mains_finals({1: 57}), mains_finals({1: 50}))
    assert (result.status, result.margin) == ("fail", -1)


def test_a_lower_detector_can_fail_a_limit_but_not_meet_it():
    assert quasi_peak(mains_found({1: 57}, "average")).status == "fail"
    assert quasi_peak(mains_found({1: 20}, "average")).status == "incomplete"


def test_finals_alone_do_not_cover_the_range():
    assert verdict_of(mains_finals({0.15: 30, 1: 30, 30: 30})).verdict == "incomplete"


def test_a_quasi_peak_scan_that_steps_over_its_bandwidth_has_holes():
    assert quasi_peak(mains_scan({}, "quasi_peak")).reason == "coverage"


def test_a_prescan_that_stops_short_says_what_is_missing():
    result = quasi_peak(scan("mains_voltage", 0.15, 20, 0.025, {}))
    assert result.reason == "coverage"
    assert [(gap.from_hz, gap.to_hz) for gap in result.missing] == [(20e6, 30e6)]


def test_a_search_that_found_nothing_passes_only_over_the_whole_range():
    assert verdict_of(mains_found({})).verdict == "pass"
    assert verdict_of(mains_found({}) | {"searched": [0.15, 29]}).verdict == "incomplete"


def test_a_found_emission_outside_its_searched_range_is_refused():
    with pytest.raises(Refusal, match="searched"):
        verdict_of(mains_found({195: 90}))


def test_a_band_below_the_table_may_have_its_own_narrow_bandwidth():
    below = scan("mains_voltage", 0.01, 0.15, 0.001, {}) | {"rbw_hz": 200}
    assert verdict_of(below, mains_scan({})).verdict == "pass"


def test_an_empty_list_does_not_settle_a_prescan_peak():
    assert quasi_peak(mains_scan({1: 70}), mains_found({})).status == "inconclusive"


def test_the_six_highest_emissions_are_ranked_by_margin_not_by_level():
    peaks = {0.2: 45, 1: 44, 2: 43, 3: 42, 4: 41, 10: 49, 15: 47.5, 20: 30}
    assert megahertz(quasi_peak(mains_scan(peaks)).emissions) == [10, 1, 15, 2, 3, 4]


def test_the_skirts_of_one_emission_are_not_listed_apart():
    result = quasi_peak(mains_scan({0.975: 44, 1: 45, 1.025: 44.5, 10: 30}))
    assert megahertz(result.emissions)[:2] == [1, 10]


def test_a_full_scope_needs_each_line_in_each_earthing_state():
    states = [{"line": line, "earthing": e} for line in "LN" for e in ("earthed", "floating")]
    lists = [mains_found({}, **state) for state in states]
    radio = {"type": "am_receiver", "scope": "full"}
    assert verdict_of(*lists, **radio).verdict == "pass"
    assert verdict_of(mains_found({}, line="max", earthing="max"), **radio).verdict == "pass"
    assert verdict_of(mains_found({}), **radio).verdict == "incomplete"
    (missing,) = quasi_peak(*lists[:3], **radio).missing
    assert states[3].items() <= missing.conditions.items()


def test_a_scan_with_no_detector_is_refused():
    with pytest.raises(Refusal, match="detector"):
        verdict_of(mains_scan({}) | {"conditions": {}})


def test_a_scan_in_dbm_is_converted_but_not_taken_for_dbuv():
    in_dbm = mains_scan({1: -62}, floor=-90)
    with pytest.raises(Refusal, match="dBm"):
        verdict_of(in_dbm)
    result = quasi_peak(in_dbm | {"unit": "dBm", "impedance_ohm": 50})
    assert result.measured == pytest.approx(-62 + 106.99, abs=0.001)


def plateau(low, high, level=62):
    return {round(0.025 * n, 3): level for n in range(round(low * 40), round(high * 40) + 1)}


def test_a_final_reaches_5_percent_either_side_and_no_further():
    assert quasi_peak(mains_scan(plateau(9.5, 10.5)), mains_finals({10: 50})).status == "pass"
    result = quasi_peak(mains_scan(plateau(9.5, 10.55)), mains_finals({10: 50}))
    assert megahertz(result.remeasure) == [10.525]


@pytest.mark.parametrize(("valley", "finals"), [(62.1, [10]), (62, [10, 10.1])])
def test_reach_ends_at_a_dip_of_3_db(valley, finals):
    twin = mains_scan({10: 66, 10.025: 64, 10.05: valley, 10.075: 64, 10.1: 65})
    assert megahertz(quasi_peak(twin).remeasure) == finals


def test_reach_never_takes_in_a_higher_point():
    prescan = mains_scan(plateau(9.8, 10.2) | {10.1: 62.5})
    assert megahertz(quasi_peak(prescan, mains_finals({10: 50})).remeasure) == [10.1]


def test_reach_ends_at_a_step_in_the_limit_but_not_at_a_bend():
    across_5 = quasi_peak(mains_scan(plateau(4.9, 5.1)), mains_finals({5.05: 58}))
    assert megahertz(across_5.remeasure) == [4.95]
    bend = mains_scan({0.475: 57, 0.5: 62, 0.525: 57})
    assert quasi_peak(bend, mains_finals({0.5: 50})).status == "pass"


def test_a_final_just_past_a_step_must_meet_the_lower_limit_to_count():
    prescan = mains_scan({5: 59})
    assert quasi_peak(prescan, mains_finals({5.005: 58})).status == "inconclusive"
    assert quasi_peak(prescan, mains_finals({5.005: 55})).status == "pass"


def test_a_broad_hump_is_offered_a_sweep_that_settles_it():
    prescan = mains_scan(plateau(10, 20) | {1: 60})
    result = quasi_peak(prescan)
    (offer,) = result.sweep_instead
    assert (offer.from_hz, offer.to_hz) == (9.9875e6, 20.0125e6)
    assert (offer.detector, offer.rbw_hz, offer.measurement) == ("quasi_peak", 9000, 0)
    # Each final covers a ratio of 1.05 / 0.95, and that to the 7th is just over 2.
    assert len(result.remeasure) in (1 + 7, 1 + 8)
    sweep = scan("mains_voltage", 9.9875, 20.0125, 0.009, {}, "quasi_peak", floor=55)
    assert megahertz(quasi_peak(prescan, sweep).remeasure) == [1]
