"""Out-of-band (100 µW), spurious (25 µW) and secondary (4 nW) emissions."""

import pytest

from limitline.judging.submission import Upload
from limitline.model.refusal import Refusal
from tests.cispr.lab import megahertz
from tests.gap_filler.bench import only_result, reading, spur, trace, verdict_of, wide_searches

SPURIOUS = "spurious_emission"
SECONDARY = "secondary_emission"


def microwatts(dbm):
    return pytest.approx(1000 * 10 ** (dbm / 10))


def near(level=-70, rbw_hz=3000, **keys):
    return trace(SPURIOUS, 79, 81, rbw_hz, level, **keys)


def detailed(mhz, dbm, rbw_hz=100e3, quantity=SPURIOUS):
    return trace(quantity, mhz, mhz, rbw_hz, dbm, points=1, detector="sample")


def power_sum(centre, dbm, **keys):
    return trace(SPURIOUS, centre - 0.05, centre + 0.05, 3000, dbm, method="power_sum", **keys)


def out_of_band(level, rbw_hz=1000, **keys):
    return trace("out_of_band_emission", 79.5, 80.5, rbw_hz, level, **keys)


def test_the_carrier_is_left_out_of_the_out_of_band_search():
    result = only_result(out_of_band(spur(80.199, 23)))
    assert (result.status, result.unit, result.measured) == ("pass", "µW", microwatts(-70))


@pytest.mark.parametrize(("dbm", "status"), [(-10, "pass"), (-9.9, "fail")])
def test_the_out_of_band_search_is_final(dbm, status):
    assert only_result(out_of_band(spur(79.7, dbm))).status == status


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"rbw_hz": 10}, "bandwidth"),
        ({"rbw_hz": None}, "bandwidth"),
        ({"points": 201}, "points"),
    ],
)
def test_a_search_that_breaks_a_setting_does_not_pass_and_says_which(settings, named):
    result = only_result(out_of_band(-70, **settings))
    assert result.status != "pass"
    assert any(named in missing.detail for missing in result.missing)


def test_a_search_within_the_limit_is_the_measured_value():
    result = only_result(*wide_searches(SPURIOUS, spur(160, -20)), near(spur(80, 23)))
    assert (result.status, result.measured, result.frequency_hz) == ("pass", 10, 160e6)


def test_the_wide_search_is_not_judged_within_1_mhz_of_the_carrier():
    assert only_result(*wide_searches(SPURIOUS, spur(81, 0)), near()).status == "pass"


def test_the_wide_search_does_not_cover_the_carrier_s_surroundings():
    assert only_result(*wide_searches(SPURIOUS)).status != "pass"


@pytest.mark.parametrize("detector", ["peak", "sample", "rms"])
def test_one_narrow_bandwidth_for_the_whole_range_does_not_pass(detector):
    narrow = [m | {"rbw_hz": 1000} for m in [*wide_searches(SPURIOUS), near()]]
    result = only_result(*(m | {"conditions": {"detector": detector}} for m in narrow))
    assert result.status != "pass"


def test_a_sweep_with_no_detector_is_held_to_the_settings_too():
    narrow = [m | {"rbw_hz": 1000, "conditions": {}} for m in wide_searches(SECONDARY)]
    assert only_result(*narrow).status != "pass"


def test_a_peak_over_the_limit_awaits_its_detailed_reading():
    searches = [*wide_searches(SPURIOUS, spur(160, -15)), near()]
    assert megahertz(only_result(*searches).remeasure) == [160]
    settled = only_result(*searches, detailed(160, -17))
    assert (settled.status, settled.measured) == ("pass", microwatts(-17))
    assert only_result(*searches, detailed(160, -16)).status == "fail"


def test_a_detailed_reading_in_too_narrow_a_bandwidth_settles_nothing():
    searches = [*wide_searches(SPURIOUS, spur(160, -15)), near()]
    assert only_result(*searches, detailed(160, -30, rbw_hz=1000)).status != "pass"


def test_a_reading_that_overrules_the_search_near_the_carrier_has_to_state_its_bandwidth():
    searches = [*wide_searches(SPURIOUS), near(spur(80.7, -20))]
    assert only_result(*searches, detailed(80.7, -20, rbw_hz=None)).status != "pass"


@pytest.mark.parametrize(("dbm", "status"), [(-31.3, "pass"), (-31.2, "inconclusive")])
def test_a_reading_with_no_bandwidth_passes_only_if_it_would_when_raised(dbm, status):
    """25 µW is -16.02 dBm, and 3 kHz is raised by 15.23 dB."""
    result = only_result(*wide_searches(SPURIOUS), near(), detailed(80.7, dbm, rbw_hz=None))
    assert result.status == status


def test_a_search_reading_near_the_carrier_has_to_state_its_bandwidth():
    found = detailed(80.7, -20, rbw_hz=None) | {"conditions": {"detector": "peak"}}
    result = only_result(*wide_searches(SPURIOUS), near(), found)
    assert (result.status, result.reason) == ("inconclusive", "settings")


@pytest.mark.parametrize("quantity", [SPURIOUS, SECONDARY])
def test_a_sample_detector_that_steps_over_its_bandwidth_is_no_search(quantity):
    searches = [*wide_searches(quantity), *([near()] if quantity == SPURIOUS else [])]
    result = only_result(*(m | {"conditions": {"detector": "sample"}} for m in searches))
    assert (result.status, result.reason) == ("inconclusive", "settings")


@pytest.mark.parametrize(("resumes_mhz", "status"), [(81, "pass"), (83, "incomplete")])
def test_searches_may_be_split_round_the_carrier_but_leave_no_gap(resumes_mhz, status):
    sides = [trace(SPURIOUS, *ends, 100e3, -70) for ends in ((30, 79), (resumes_mhz, 1000))]
    result = only_result(*wide_searches(SPURIOUS)[:2], *sides, near())
    assert result.status == status


def test_the_fewest_points_that_the_method_allows_cover_every_band():
    spans = [(0.009, 0.15, 1e3), (0.15, 30, 10e3), (30, 1000, 100e3)]
    for quantity, extra in ((SPURIOUS, [(79, 81, 3e3)]), (SECONDARY, [])):
        searches = [trace(quantity, *span, -70, points=400) for span in spans + extra]
        assert only_result(*searches).status == "pass"


def test_near_the_carrier_a_reading_is_raised_to_the_reference_bandwidth():
    result = only_result(*wide_searches(SPURIOUS), near(spur(80.7, -40)))
    assert (result.status, result.measured) == ("pass", pytest.approx(0.1 * 100 / 3))


@pytest.mark.parametrize(("k", "expected"), [({}, 100 / 30), ({"k": 1.25}, 80 / 30)])
def test_the_power_sum_settles_a_peak_near_the_carrier(k, expected):
    """A flat 0.1 µW in 3 kHz sums to 0.1 × 100 / (3 k), and is not raised again."""
    searches = [*wide_searches(SPURIOUS), near(spur(80.51, -25))]
    assert only_result(*searches).reason == "remeasure"
    result = only_result(*searches, power_sum(80.55, -40, inputs=k))
    assert (result.status, result.measured) == ("pass", pytest.approx(expected))


def test_a_power_sum_settles_nothing_outside_its_span():
    searches = [*wide_searches(SPURIOUS), near(spur(80.62, -25))]
    assert only_result(*searches, power_sum(80.55, -40)).reason == "remeasure"


def test_a_power_sum_over_the_limit_fails():
    assert only_result(power_sum(79.3, -30)).status == "fail"


def test_a_power_sum_with_too_few_points_does_not_pass():
    searches = [*wide_searches(SPURIOUS), near(spur(80.7, -25))]
    assert only_result(*searches, power_sum(80.7, -40, points=101)).status == "inconclusive"


def secondary(*dbm):
    """Emissions at 100 MHz, 200 MHz and so on."""
    searches = wide_searches(SECONDARY, -90, floor=-90)
    searches[2]["values"][70 : 70 + 100 * len(dbm) : 100] = dbm
    return only_result(*searches)


def test_secondary_emissions_within_a_tenth_of_the_limit_need_no_total():
    result = secondary(-64, -70)
    assert (result.status, result.unit, result.total) == ("pass", "nW", None)


def test_over_a_tenth_every_emission_is_listed_with_the_total():
    result = secondary(*[-60] * 8)
    assert megahertz(result.emissions)[:8] == list(range(100, 900, 100))
    assert result.total == pytest.approx(8, abs=0.01)
    assert (result.status, result.provisional) == ("pass", True)


@pytest.mark.parametrize(("dbm", "reason"), [(-11, None), (-9, "remeasure")])
def test_a_search_in_too_wide_a_bandwidth_passes_or_asks_for_a_final(dbm, reason):
    assert only_result(out_of_band(spur(79.7, dbm), rbw_hz=3000)).reason == reason


def test_a_power_sum_does_not_take_the_place_of_zero_span_far_from_the_carrier():
    searches = [*wide_searches(SPURIOUS, spur(160, -15)), near()]
    assert only_result(*searches, power_sum(160, -40)).reason == "settings"


def test_a_detailed_reading_in_the_noise_has_missed_its_peak():
    searches = [*wide_searches(SPURIOUS, spur(160, -15)), near()]
    assert only_result(*searches, detailed(160, -60)).code == "final_missed_peak"


def zero_span(points):
    """One sample in ten is 100 µW and the rest are 10 µW, so the mean is 19 µW."""
    levels = [-10 if number % 10 == 0 else -20 for number in range(points)]
    return detailed(160, 0) | {"frequencies": [160] * points, "values": levels}


def test_a_zero_span_trace_gives_its_mean_power():
    verdict = verdict_of(*wide_searches(SPURIOUS, spur(160, -10)), near(), zero_span(400))
    assert (verdict.verdict, verdict.results[0].measured) == ("pass", pytest.approx(19))
    assert verdict.inputs[-1].accounting.used == 400


def test_a_zero_span_trace_needs_400_points():
    searches = [*wide_searches(SPURIOUS, spur(160, -10)), near()]
    assert only_result(*searches, zero_span(100)).reason == "settings"


def test_a_zero_span_file_is_read_against_time():
    rows = "".join(f"{n / 1000},{level}\n" for n, level in enumerate(zero_span(400)["values"]))
    files = {"f": Upload("f.csv", f"Time (s),Level (dBm)\n{rows}".encode())}
    posted = {
        "quantity": SPURIOUS,
        "file": "f",
        "rbw_hz": 100e3,
        "conditions": {"detector": "sample"},
    }
    searches = [*wide_searches(SPURIOUS, spur(160, -10)), near()]
    with pytest.raises(Refusal, match="`frequency`"):
        only_result(*searches, posted, files=files)
    tuned = posted | {"frequency": 160, "frequency_unit": "MHz"}
    result = only_result(*searches, tuned, files=files)
    assert (result.status, result.measured) == ("pass", pytest.approx(19))


@pytest.mark.parametrize("dbm", [-70, -5])
@pytest.mark.parametrize("revision", ["2015.1", "2025.1", "2025.2"])
def test_a_room_outside_its_conditions_neither_passes_nor_fails_the_unit(dbm, revision):
    verdict = verdict_of(out_of_band(dbm), reading("room_temperature", 36, "°C"), pinned=revision)
    assert {(r.status, r.reason) for r in verdict.results} == {("inconclusive", "test_invalid")}


def test_a_power_sum_that_shows_only_noise_missed_its_emission():
    """The search reads 40 µW there in 3 kHz alone. The sum comes to 3 nW."""
    searches = [*wide_searches(SPURIOUS), near(spur(80.7, -14))]
    verdict = verdict_of(*searches, power_sum(80.7, -70))
    assert (verdict.verdict, verdict.results[0].code) == ("inconclusive", "final_missed_peak")
    assert "unstated_bandwidth" not in {one.code for one in verdict.assumptions}


def final_at_zero_span(quantity, mhz, dbm):
    place = {"frequency": mhz, "frequency_unit": "MHz", "rbw_hz": 100e3}
    return reading(quantity, dbm, "dBm", detector="sample") | place


def test_a_point_that_holds_the_carrier_is_settled_beside_it():
    """With 401 points, the one at 78.5 MHz holds everything from 77.29 to 79.71 MHz."""
    wide = trace(SPURIOUS, 30, 1000, 100e3, spur(79.6, 23), points=401)
    searches = [*wide_searches(SPURIOUS)[:2], wide, trace(SPURIOUS, 78.6, 80.6, 3000, -70)]
    channel = {"assigned_frequency_mhz": 79.6}
    (asked,) = only_result(*searches, attributes=channel).remeasure
    assert asked.frequency_hz + asked.within_hz == pytest.approx(78.6e6, abs=10)
    final = final_at_zero_span(SPURIOUS, asked.frequency_hz / 1e6, -60)
    assert only_result(*searches, final, attributes=channel).status == "pass"


@pytest.mark.parametrize(
    ("dbm", "finals", "said"),
    [(-64, [], False), (-60, [], True), (-60, [final_at_zero_span(SECONDARY, 100, -62)], False)],
)
def test_a_secondary_peak_over_a_tenth_is_said_to_stand_for_its_mean(dbm, finals, said):
    verdict = verdict_of(*wide_searches(SECONDARY, spur(100, dbm, -90), floor=-90), *finals)
    assert (verdict.verdict, verdict.provisional) == ("pass", False)
    assert ("search_value" in {one.code for one in verdict.assumptions}) == said
