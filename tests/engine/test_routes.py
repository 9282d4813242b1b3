"""Routes of which one suffices: 3 m or 10 m, voltage or current."""

import numpy as np
import pytest

from limitline.judging.vetting import faults_of
from limitline.rulebook.version import RuleVersion
from tests.engine.bench import TITLE, made_up, sweep, under

LOW, HIGH = np.arange(30, 231, 10), np.arange(230, 401, 10)
BOTH = np.union1d(LOW, HIGH)


def rule(metres, limits):
    edges = ({"from": 30, "to": 230}, {"from": 230, "to": 400})
    return {
        "quantity": "level",
        "when": {"distance_m": metres},
        "each": {"polarization": ["h", "v"]},
        "bands": [band | {"max": n, "step": 10} for band, n in zip(edges, limits, strict=True)],
    }


def standard(**keys):
    ruleset = made_up(
        {"bands": []},
        {"conditions": ["distance_m", "polarization", "lead"]},
        conditions={
            "distance_m": {"title": TITLE, "kind": "number"},
            "polarization": {"title": TITLE, "choices": ["h", "v"]},
            "lead": {"title": TITLE, "kind": "text"},
        },
        one_of={"field": {"routes": [["near"], ["far"]]} | keys},
    )
    ruleset["tables"]["one"]["rules"] = {"near": rule(3, (40, 47)), "far": rule(10, (30, 37))}
    return ruleset


def scans(metres, level, mhz=BOTH, polarizations="hv", **conditions):
    conditions["distance_m"] = metres
    return [
        sweep("level", "dB", mhz, level, conditions | {"polarization": one})
        for one in polarizations
    ]


def statuses(results):
    return [(result.rule, result.status) for result in results]


@pytest.mark.parametrize(("metres", "rule_id"), [(3, "near"), (10, "far")])
def test_either_route_alone_passes(metres, rule_id):
    verdict = under(standard(), *scans(metres, 29), scope="full")
    assert (statuses(verdict.results), verdict.optional_results) == ([(rule_id, "pass")], [])


def test_with_no_readings_the_first_route_is_asked_for_and_the_other_offered():
    (result,) = under(standard(), scope="full").results
    assert (result.rule, result.status) == ("near", "incomplete")
    assert any("far" in note for note in result.notes)


@pytest.mark.parametrize("scope", ["full", "submitted"])
def test_a_whole_route_passes_a_unit_that_another_fails_and_the_fail_is_shown(scope):
    verdict = under(standard(), *scans(3, 41), *scans(10, 29), scope=scope)
    assert verdict.verdict == "pass"
    assert statuses(verdict.optional_results) == [("near", "fail")]
    assert all(one.accounting.unaccounted == 0 for one in verdict.inputs)


@pytest.mark.parametrize("scope", ["full", "submitted"])
@pytest.mark.parametrize("other", [scans(10, 29, polarizations="h"), scans(10, 29, LOW), []])
def test_a_part_of_another_route_does_not_hide_a_fail(scope, other):
    assert under(standard(), *scans(3, 41), *other, scope=scope).verdict == "fail"


def test_a_route_on_one_lead_does_not_answer_for_another_lead():
    posted = *scans(3, 41, lead="a"), *scans(10, 29, lead="b")
    assert under(standard(), *posted).verdict == "fail"
    assert under(standard(), *posted, *scans(10, 29, lead="a")).verdict == "pass"


def test_routes_mix_only_where_the_standard_says_band_by_band():
    posted = *scans(10, 29, LOW), *scans(3, 39, HIGH)
    assert under(standard(), *posted, scope="full").verdict == "incomplete"
    verdict = under(standard(band_by_band=True), *posted, scope="full")
    assert verdict.verdict == "pass"
    bands = {result.rule: [band.from_hz for band in result.bands] for result in verdict.results}
    assert bands == {"far": [30e6], "near": [230e6]}


@pytest.mark.parametrize(("far_low", "status"), [(30, "pass"), (30.1, "fail")])
def test_each_band_needs_one_route_that_meets_it(far_low, status):
    near = scans(3, np.where(BOTH == 100, 45, 35))
    far = scans(10, np.where(BOTH == 300, 38, far_low))
    assert under(standard(band_by_band=True), *near, *far).verdict == status


def test_a_band_that_no_route_covers_is_incomplete():
    posted = *scans(10, 29, LOW), *scans(3, 39, HIGH[:5])
    assert under(standard(band_by_band=True), *posted).verdict == "incomplete"


def test_readings_at_a_distance_of_neither_route_stop_a_pass():
    verdict = under(standard(), *scans(3, 29), *scans(5, 60))
    assert (verdict.verdict, verdict.results[0].reason) == ("inconclusive", "not_judged")


def test_routes_must_name_rules_and_share_edges_to_mix():
    def details(ruleset):
        return " ".join(f.detail for f in faults_of(RuleVersion(ruleset), run_cases=False))

    assert "Unknown rule" in details(standard(routes=[["near"], ["farr"]]))
    assert "one route only" in details(standard(routes=[["near"], ["near", "far"]]))
    uneven = standard(band_by_band=True)
    uneven["tables"]["one"]["rules"]["far"]["bands"][1]["to"] = 500
    assert "same band edges" in details(uneven)
