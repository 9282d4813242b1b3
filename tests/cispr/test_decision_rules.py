"""Measurement uncertainty, against the quasi-peak mains limit of 56 at 1 MHz."""

import pytest

from limitline.model.refusal import Refusal
from tests.cispr.lab import (
    QUASI_PEAK,
    found,
    mains_finals,
    mains_found,
    mains_scan,
    megahertz,
    result_of,
    verdict_of,
)


@pytest.mark.parametrize(
    ("rule", "uncertainty", "level", "status", "reason"),
    [
        ("simple", 3, 56, "pass", None),
        ("simple", 3, 56.1, "fail", None),
        ("guard_band", 3, 53, "pass", None),
        ("guard_band", 3, 53.1, "fail", None),
        ("non_binary", 3, 53, "pass", None),
        ("non_binary", 3, 53.1, "inconclusive", "conditional_pass"),
        ("non_binary", 3, 56, "inconclusive", "conditional_pass"),
        ("non_binary", 3, 56.1, "inconclusive", "conditional_fail"),
        ("non_binary", 3, 59, "inconclusive", "conditional_fail"),
        ("non_binary", 3, 59.1, "fail", None),
        ("cispr_16_4_2", 3.6, 56, "pass", None),
        ("cispr_16_4_2", 2, 56.1, "fail", None),
        ("cispr_16_4_2", 4.6, 55, "pass", None),
        ("cispr_16_4_2", 4.6, 55.1, "fail", None),
    ],
)
def test_each_rule_draws_its_own_lines(rule, uncertainty, level, status, reason):
    verdict = verdict_of(mains_found({1: level}) | {"uncertainty": uncertainty}, decision_rule=rule)
    result = result_of(verdict, QUASI_PEAK)
    assert (verdict.decision_rule, result.status, result.reason) == (rule, status, reason)
    assert result.margin == pytest.approx(56 - level)


@pytest.mark.parametrize(
    ("quantity", "searched", "type_", "u_cispr"),
    [
        ("mains_voltage", [0.15, 30], "tv_receiver", 3.6),
        ("disturbance_power", [30, 300], "associated_equipment", 4.5),
        ("radiated_field", [30, 1000], "tv_receiver", 5.2),
    ],
)
def test_only_the_excess_over_u_cispr_is_a_guard_band(quantity, searched, type_, u_cispr):
    reading = found(quantity, searched, {30: 20}) | {"uncertainty": 6}
    result = verdict_of(reading, type=type_, decision_rule="cispr_16_4_2").results[0]
    assert result.guard_band == pytest.approx(6 - u_cispr)
    assert result.decision_margin == pytest.approx(result.margin - (6 - u_cispr))


def test_a_lab_may_declare_its_u_cispr():
    reading = mains_found({1: 55.9}) | {"uncertainty": 3.6, "u_cispr": 3.4}
    result = result_of(verdict_of(reading, decision_rule="cispr_16_4_2"), QUASI_PEAK)
    assert (result.status, result.guard_band) == ("fail", pytest.approx(0.2))


@pytest.mark.parametrize(("level", "status"), [(46, "pass"), (46.1, "fail")])
def test_a_quantity_with_no_u_cispr_is_judged_by_simple_acceptance_and_says_so(level, status):
    reading = found("antenna_voltage", [30, 1000], {100: level}) | {"uncertainty": 6}
    result = verdict_of(reading, decision_rule="cispr_16_4_2").results[0]
    assert (result.status, result.uncertainty, result.u_cispr) == (status, 6, None)
    assert any("simple acceptance" in note for note in result.notes)


@pytest.mark.parametrize("rule", ["guard_band", "non_binary", "cispr_16_4_2"])
def test_a_rule_that_needs_an_uncertainty_is_refused_without_one(rule):
    with pytest.raises(Refusal, match="uncertainty"):
        verdict_of(mains_found({1: 20}), decision_rule=rule)


def test_a_prescan_peak_inside_the_guard_band_needs_a_final():
    prescan, final = (m | {"uncertainty": 3} for m in (mains_scan({1: 55}), mains_finals({1: 52})))
    alone = result_of(verdict_of(prescan, decision_rule="guard_band"), QUASI_PEAK)
    assert (alone.status, megahertz(alone.remeasure)) == ("inconclusive", [1])
    both = result_of(verdict_of(prescan, final, decision_rule="guard_band"), QUASI_PEAK)
    assert (both.status, both.decision_margin) == ("pass", 1)


def test_each_measurement_has_its_own_guard_band():
    sure = mains_found({1: 54}, line="L") | {"uncertainty": 1}
    unsure = mains_found({1: 52}, line="N") | {"uncertainty": 5}
    result = result_of(verdict_of(sure, unsure, decision_rule="guard_band"), QUASI_PEAK)
    assert (result.status, result.decision_margin) == ("fail", -1)


def test_the_guard_band_applies_to_the_bound_of_a_sample():
    sample = [mains_found({1: 51 + n}) | {"sample": n, "uncertainty": 1} for n in range(5)]
    verdict = verdict_of(*sample, statistics="80/80", decision_rule="guard_band")
    result = result_of(verdict, QUASI_PEAK)
    assert result.status == "fail"
    assert result.decision_margin == pytest.approx(55 - 53 - 1.52 * 2.5**0.5)
