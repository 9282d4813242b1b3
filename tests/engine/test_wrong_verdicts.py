"""Wrong verdicts that other tools have given. Limitline gives none of them."""

import numpy as np
import pytest

from limitline.judging.documents import as_document
from limitline.model.refusal import Refusal
from tests.engine.bench import (
    MAINS_MHZ,
    SPLITTER_MHZ,
    TITLE,
    by_detector,
    document,
    loss,
    made_up,
    mains,
    part,
    receiver,
    sweep,
    under,
    with_points,
)


def test_no_point_in_the_limits_range_is_no_pass_and_has_no_margin():
    verdict = receiver(mains("peak", 10, np.linspace(31, 100, 1001)))

    assert (verdict.verdict, verdict.results[0].reason) == ("inconclusive", "not_judged")
    assert [(r.margin, r.points_unjudged) for r in verdict.results] == [(None, 1001)] * 2


@pytest.mark.parametrize(("mhz", "margin"), [(4.99, -1), (5, -1), (5.01, 3)])
def test_a_step_is_not_interpolated_and_its_edge_takes_the_stricter_limit(mhz, margin):
    result = by_detector(receiver(mains("quasi_peak", 57, [mhz])))["quasi_peak"]

    assert result.margin == margin


@pytest.mark.parametrize("condition", ["size > 3", "1 / zero - 1 / zero > 0", "log10(zero)"])
def test_a_rule_that_cannot_be_evaluated_is_an_error_not_a_rule_that_does_not_apply(condition):
    attributes = {"size": {"title": TITLE}, "zero": {"title": TITLE, "default": 0}}
    ruleset = made_up({"if": condition, "limit": {"max": 1}}, attributes=attributes)

    with pytest.raises(Refusal, match=r"size|cannot be worked out|gives no number"):
        under(ruleset, {"quantity": "level", "unit": "dB", "value": 5})


def test_one_passed_step_and_the_rest_unset_is_incomplete():
    verdict = part("SH-D2", loss(3.5), loss(3.5, port="out2"), scope="full")

    statuses = {result.quantity: result.status for result in verdict.results}
    assert verdict.verdict == "incomplete"
    assert statuses.pop("distribution_loss") == "pass"
    assert set(statuses.values()) == {"incomplete"}


def test_the_last_antenna_factor_is_not_held_beyond_its_range():
    factor = {"unit": "dB/m", "frequency_unit": "MHz", "frequencies": [30, 300], "values": [9, 18]}
    scan = sweep("radiated_field", "dBuV", np.linspace(30, 1000, 971), 5, {"detector": "peak"})

    (result,) = receiver(scan | {"corrections": [factor]}).results

    assert (result.status, result.reason) == ("inconclusive", "not_judged")
    assert result.points_judged == 271
    assert "runs from 30 MHz to 300 MHz" in result.holds[0].detail


def test_one_point_without_a_reading_keeps_a_dense_sweep_from_passing():
    (result,) = part("SH-D2", loss(with_points(SPLITTER_MHZ, 3.5, {500: np.nan}))).results

    assert result.status == "incomplete"
    assert [(m.kind, m.from_hz) for m in result.missing] == [("no_reading", 500e6)]


def test_a_single_null_reading_does_not_pass():
    assert part("SH-D2", {"quantity": "warranty", "unit": "year", "values": [None]}).verdict == (
        "incomplete"
    )


@pytest.mark.parametrize("reading", [np.inf, -np.inf, np.nan])
def test_a_reading_that_is_not_finite_is_refused(reading):
    posted = document("bls-tv", "SH-D2", [{"quantity": "warranty", "value": reading}])

    with pytest.raises(Refusal, match="/measurements/0/value"):
        as_document(posted)


@pytest.mark.parametrize(("reading", "margin"), [(-15, 1.5), (-13.4, -0.1), (-16.6, -0.1)])
def test_a_percentage_of_a_negative_nominal_keeps_its_bounds_in_order(reading, margin):
    ruleset = made_up({"limit": {"nominal": -15, "within_percent": 10}}, {"unit": "V"})

    (result,) = under(ruleset, {"quantity": "level", "unit": "V", "value": reading}).results

    assert result.margin == pytest.approx(margin)


def test_an_average_scan_cannot_meet_the_quasi_peak_limit_and_the_result_says_so():
    results = by_detector(receiver(mains("average", 20, np.linspace(0.15, 30, 7001))))

    assert results["average"].status == "pass"
    assert (results["quasi_peak"].status, results["quasi_peak"].margin) == ("incomplete", None)
    assert "quasi_peak detector" in results["quasi_peak"].missing[0].detail


def test_a_scan_with_no_detector_is_refused():
    with pytest.raises(Refusal, match="detector"):
        receiver(sweep("mains_voltage", "dBuV", MAINS_MHZ, 20))


def test_nothing_to_judge_is_an_error():
    with pytest.raises(Refusal, match="nothing to judge"):
        part("SH-D2")


def test_the_maximum_over_ports_cannot_stand_for_a_minimum_limit():
    with pytest.raises(Refusal, match="not the worst"):
        part("SH-D4", sweep("isolation", "dB", SPLITTER_MHZ, 30, {"port": "max"}))
