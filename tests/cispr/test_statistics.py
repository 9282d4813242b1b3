"""The 80/80 rule of clause 6.2, on the quasi-peak mains limit: 56 at 1 MHz and 60 at 10 MHz."""

from statistics import mean, stdev

import pytest
from scipy.stats import nct, norm

from limitline.model.refusal import Refusal
from limitline.rulebook.files import shipped_rulebook
from tests.cispr.lab import (
    QUASI_PEAK,
    mains_finals,
    mains_found,
    mains_scan,
    result_of,
    submission,
    verdict_of,
)

EIGHTY = {"statistics": "80/80"}


def exact_k(n):
    return nct.ppf(0.8, n - 1, norm.ppf(0.8) * n**0.5) / n**0.5


def units(levels, first=1, **conditions):
    return [
        mains_found({1: level}, **conditions) | {"sample": f"U{n}"}
        for n, level in enumerate(levels, first)
    ]


def judged(*measurements, **keys):
    return result_of(verdict_of(*measurements, **EIGHTY, **keys), QUASI_PEAK)


def test_the_printed_factors_differ_from_the_exact_ones_by_up_to_0_024():
    """The printed table is normative. It is laxer than the exact factor for n = 7, 8 and 11."""
    printed = shipped_rulebook().get("cispr-13", "4.2.1").ruleset.statistics.k
    excess = [round(printed[str(n)] - exact_k(n), 3) for n in range(3, 13)]
    assert excess == [0.024, 0.015, 0.006, 0.003, -0.002, -0.004, 0.004, 0.003, -0.002, 0.008]


def test_the_result_shows_its_working():
    result = judged(*units([51, 52, 53, 54, 55]))
    shown = result.statistics
    assert (shown.n, shown.mean, shown.k, shown.k_source) == (5, 53, 1.52, "printed")
    assert shown.standard_deviation == pytest.approx(2.5**0.5)
    assert result.margin == pytest.approx(56 - 53 - 1.52 * 2.5**0.5)
    assert (result.status, shown.applied_to) == ("pass", "each_frequency")


def test_a_wide_spread_fails_though_every_unit_is_under_the_limit():
    assert judged(*units([45, 55, 55, 55, 55])).status == "fail"


def test_one_unit_over_the_limit_does_not_fail_a_tight_sample():
    levels = [50] * 9 + [56.5]
    result = judged(*units(levels))
    assert result.status == "pass"
    assert result.margin == pytest.approx(56 - mean(levels) - 1.24 * stdev(levels))


@pytest.mark.parametrize(
    ("n", "k", "source"), [(12, 1.2, "printed"), (13, 1.174, "computed"), (20, 1.096, "computed")]
)
def test_k_is_computed_past_the_printed_table(n, k, source):
    shown = judged(*units([40 + i % 3 for i in range(n)])).statistics
    assert (round(shown.k, 3), shown.k_source) == (k, source)


@pytest.mark.parametrize(("n", "k"), [(3, 2.04), (4, 1.69)])
def test_fewer_than_five_units_need_a_reason(n, k):
    few = units(range(40, 40 + n))
    with pytest.raises(Refusal, match="small_sample_reason"):
        judged(*few)
    assert judged(*few, small_sample_reason="Only these were built.").statistics.k == k


def test_two_units_are_too_few_whatever_the_reason():
    with pytest.raises(Refusal):
        judged(*units([40, 41]), small_sample_reason="Only these were built.")


def test_without_the_rule_every_unit_has_to_comply():
    assert result_of(verdict_of(*units([50] * 9 + [56.5])), QUASI_PEAK).status == "fail"


def test_an_emission_that_drifts_between_units_is_still_one_emission():
    levels = [51, 52, 53, 54, 55]
    drifting = [mains_found({1 + n / 250: v, 4: 30}) | {"sample": n} for n, v in enumerate(levels)]
    assert judged(*drifting).margin == pytest.approx(56 - 53 - 1.52 * 2.5**0.5)


def test_each_frequency_has_its_own_spread():
    steady_then_loose = [{1: 54, 10: level} for level in (40, 45, 50, 55, 59)]
    result = judged(*(mains_found(v) | {"sample": n} for n, v in enumerate(steady_then_loose)))
    assert (result.status, result.frequency_hz) == ("fail", 10e6)


def test_a_quiet_line_does_not_dilute_a_loud_one():
    result = judged(*units([45, 55, 55, 55, 55], line="L"), *units([30] * 5, line="N"))
    assert (result.status, result.statistics.n, result.conditions["line"]) == ("fail", 5, "L")


def test_a_unit_that_lacks_a_line_is_reported_not_dropped():
    result = judged(*units([40] * 6, line="L"), *units([40] * 5, line="N"))
    assert result.status == "incomplete"
    assert {missing.sample for missing in result.missing} == {"U6"}


def test_a_unit_whose_search_stops_short_is_reported():
    *whole, last = units([40] * 6)
    result = judged(*whole, last | {"searched": [0.15, 10]})
    assert result.status == "incomplete"
    assert {missing.sample for missing in result.missing} == {"U6"}


def test_a_unit_that_found_nothing_does_not_excuse_the_others():
    assert judged(*units([60] * 4), mains_found({}) | {"sample": "quiet"}).status != "pass"


def test_a_measurement_of_no_unit_is_refused():
    with pytest.raises(Refusal, match="sample"):
        judged(*units([40] * 5), mains_found({1: 70}))


def test_prescans_over_the_limit_await_finals_and_then_give_way_to_them():
    prescans = [mains_scan({1: 60}) | {"sample": n} for n in range(5)]
    finals = [mains_finals({1: 51 + n}) | {"sample": n} for n in range(5)]
    assert judged(*prescans).status == "inconclusive"
    assert judged(*prescans, *finals[:4]).status == "inconclusive"
    assert judged(*prescans, *finals).margin == pytest.approx(56 - 53 - 1.52 * 2.5**0.5)


def test_a_site_check_belongs_to_no_unit():
    site = {"quantity": "site_attenuation", "unit": "dB", "frequency_unit": "MHz"}
    verdict = verdict_of(*units([40] * 5), site | {"frequency": 100, "value": 20}, **EIGHTY)
    assert result_of(verdict, "site_attenuation").margin == -1


FIRST, SECOND = [49, 53, 54, 55, 55], [52, 52, 53, 53, 52]


def test_a_second_sample_joins_the_first_in_one_document_or_by_its_id():
    assert judged(*units(FIRST)).status == "fail"
    earlier = {"first": submission(*units(FIRST), **EIGHTY)}.get
    by_id = judged(*units(SECOND, 6), first_sample="first", earlier=earlier)
    assert (by_id.status, by_id.statistics.n) == ("pass", 10)
    assert by_id.margin == pytest.approx(56 - mean(FIRST + SECOND) - 1.24 * stdev(FIRST + SECOND))
    assert by_id.margin == judged(*units(FIRST + SECOND)).margin


@pytest.mark.parametrize(
    "earlier",
    [None, submission(*units(FIRST), type="fm_receiver", **EIGHTY)],
    ids=["unknown", "another type"],
)
def test_a_first_sample_that_cannot_be_joined_is_refused(earlier):
    with pytest.raises(Refusal, match="first_sample"):
        judged(*units(SECOND, 6), first_sample="first", earlier=lambda _: earlier)


def test_two_emissions_that_some_units_show_apart_are_apart_for_all():
    """In the first two units, the steady emission at 1.015 MHz is over 10 dB the higher."""
    levels = [41, 43, 52, 54, 54.9]
    sample = [mains_found({1: x, 1.015: 55}) | {"sample": f"U{x}"} for x in levels]
    result = judged(*sample)
    assert result.status == "fail"
    assert result.margin == pytest.approx(56 - mean(levels) - 1.52 * stdev(levels))
