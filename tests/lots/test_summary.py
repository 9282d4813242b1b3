"""Yield and drift. Expected figures come from the standard library's `statistics`."""

import random
import statistics

import numpy as np
import pytest

from limitline.lots.drift import trend_of
from limitline.records.verify import verify
from tests.api.in_process import problem
from tests.approvals import lab
from tests.lots.units import document, post, void


def summary(service, headers=None, **filters):
    reply = service.http.get("/v1/summary", params=filters, headers=headers)
    assert reply.status_code == 200, reply.text
    return reply.json()


def counts(service, **filters):
    found = summary(service, **filters)
    return {key: found[key] for key in ("passed", "failed", "incomplete") if found[key]}


def test_a_planted_drift_shows_in_the_yield_the_margins_and_a_warning(service):
    noise = random.Random(16)
    losses = [round(3.2 + 0.04 * n + noise.gauss(0, 0.03), 3) for n in range(25)]
    # The last units reach the service first, and their day of test puts them last.
    for n in [*range(20, 25), *range(20)]:
        post(service, f"A{n}", loss=losses[n], shielding=noise.gauss(70, 1), day=1 + n // 5)
    post(service, "B1", lot="L2", loss=9)
    found, margins = summary(service, lot="ｌ1"), [4 - loss for loss in losses]
    passed = sum(margin >= 0 for margin in margins)
    assert (found["units"], found["passed"], found["yield"]) == (25, passed, passed / 25)
    loss, shielding = found["rules"]
    expected = {
        "n": 25,
        "failed": 25 - passed,
        "min_margin": min(margins),
        "mean_margin": statistics.mean(margins),
        "sd_margin": statistics.stdev(margins),
        "drift": statistics.linear_regression(range(25), margins).slope,
    }
    assert {key: loss[key] for key in expected} == pytest.approx(expected)
    assert (loss["drifting"], loss["units_to_zero"], shielding["drifting"]) == (True, 0, False)
    nearest = sorted(range(25), key=margins.__getitem__)[:5]
    assert [unit["serial"] for unit in loss["nearest"]] == [f"A{n}" for n in nearest]
    series = service.http.get("/v1/summary/margins?lot=L1&rule=loss").json()
    assert [point["margin"] for point in series["points"]] == pytest.approx(margins)
    assert sum(b["units"] for b in series["histogram"] if b["low"] >= 0) == passed
    problem(service.http.get("/v1/summary/margins?rule=gain"), 404)
    assert "lot" in problem(service.http.get("/v1/summary?lott=L1"), 422)


def test_a_unit_stands_on_each_rules_latest_valid_result(service):
    post(service, "retested", loss=4.5), post(service, "RETESTED", loss=3.5)
    post(service, "other rule", loss=4.5), post(service, "other rule", shielding=70)
    post(service, "left out", loss=4.5), post(service, "left out", shielding=70, scope="full")
    post(service, "unfinished", loss=3.5, scope="full")
    post(service, "voided", loss=4.5), void(service, post(service, "voided", loss=3.5))
    void(service, post(service, "gone", loss=4.5))
    first = post(service, "corrected", loss=4.5)
    post(service, "corrected", loss=3.5, more={"supersedes": first, "supersedes_reason": "Typo"})
    for serial, expected in {
        "retested": {"passed": 1},
        "other rule": {"failed": 1},
        "left out": {"failed": 1},
        "unfinished": {"incomplete": 1},
        "voided": {"failed": 1},
        "gone": {},
        "corrected": {"passed": 1},
    }.items():
        assert counts(service, serial=serial) == expected, serial
    found = summary(service)
    assert (found["units"], found["yield"], found["first_pass_yield"]) == (6, 2 / 6, 1 / 6)
    assert (found["rules"][0]["n"], found["rules"][0]["mean_margin"]) == (6, 0)
    assert summary(service, serial="gone")["yield"] is None


def test_units_are_told_apart_by_model_serial_and_organisation(service):
    acme, rival = service.key("acme", "lab"), service.key("rival", "lab")
    for serial, model in [("1", "5C"), ("1", "7C"), (None, "5C"), (None, "5C")]:
        post(service, serial, model=model, loss=4.5, headers=acme)
    post(service, "1", loss=3.5, headers=rival)
    assert counts(service, headers=acme) == {"failed": 4}
    assert counts(service, headers=rival) == {"passed": 1}
    assert counts(service, headers=rival, org="acme") == {}
    assert counts(service, headers=service.key("body", "auditor")) == {"passed": 1, "failed": 4}


def test_a_campaign_counts_once_and_passes_only_as_issued(service):
    opening = document(None, scope="full")
    campaign = service.http.post("/v1/campaigns", json=opening).json()["id"]
    step = {"campaign": campaign}
    failing = post(service, None, loss=4.5, more=step)
    post(service, None, loss=3.5, more=step)
    assert counts(service) == {"failed": 1}
    void(service, failing)
    last = post(service, None, shielding=70, more=step)
    assert counts(service) == {"incomplete": 1}
    service.http.post(f"/v1/campaigns/{campaign}/issue", json={"approved_by": "QA"})
    assert counts(service, lot="L1") == {"passed": 1}
    assert [rule["n"] for rule in summary(service)["rules"]] == [1, 1]
    void(service, last)
    assert counts(service) == {"incomplete": 1}


def test_verify_finds_an_edited_margin(service):
    post(service, "1", loss=4.5), post(service, "2", loss=3.5)
    with service.store.database.writing() as connection:
        connection.exec_driver_sql(
            "UPDATE margins SET figures = (SELECT figures FROM margins ORDER BY seq DESC LIMIT 1)"
        )
    [fault] = verify(service.store.database).faults
    assert "`margins.figures` was altered" in fault


def test_scatter_alone_raises_no_warning_and_a_slow_fall_does():
    scatter = np.random.default_rng(16).normal(0, 0.05, (200, 100))
    assert not any(trend_of(0.3 + lot).drifting for lot in scatter)
    assert all(trend_of(1 - 0.002 * np.arange(100) + lot).drifting for lot in scatter)
    assert not trend_of(np.full(50, -0.1)).drifting
    assert not trend_of(0.1 * np.arange(50)).drifting
    # 1.0, 0.99, … 0.91 reaches zero 91 units after the tenth.
    assert trend_of(1 - 0.01 * np.arange(10)).units_to_zero == 91


@pytest.mark.parametrize(
    ("tests", "passed", "margin"),
    [
        ([{"red": 5}, {"blue": 3}], 0, -1),
        ([{"red": 5, "blue": 3}, {"blue": 3}], 0, -1),
        ([{"red": 5}, {"blue": 6}, {"blue": 3}], 0, -1),
        ([{"red": 5, "blue": 5}, {"red": 3}], 0, -1),
        ([{"red": 5, "blue": 6}, {"blue": 3}, {"red": 3}], 1, 1),
        ([{"red": 5}, {"red": 3}, {"blue": 3}], 1, 1),
        ([{"red": 5, "blue": 3}, {"red": 3.5}], 1, 0.5),
        ([{"red": 5}, {"red": 2, "blue": 3}], 1, 1),
        ([{"red": 5}, {"max": 3}], 1, 1),
        ([{"blue": 5}, {"red": 5, "blue": 3}, {"red": 3}], 1, 1),
    ],
)
def test_only_a_retest_of_the_core_that_failed_clears_its_fail(service, tests, passed, margin):
    cable = lab.standard() | {"reason": "Two cores"}
    assert service.http.post("/v1/rulesets", json=cable | {"id": "cores"}).status_code == 201
    for losses in tests:
        sweeps = [lab.loss(level, core) for core, level in losses.items()]
        lab.Lab(service.http).judge(*sweeps, ruleset="cores")
    found = summary(service)
    assert (found["units"], found["passed"], found["rules"][0]["min_margin"]) == (1, passed, margin)


def test_a_pass_of_another_core_settles_no_undecided_result(service):
    cable = lab.standard() | {"id": "cores", "reason": "Two cores"}
    assert service.http.post("/v1/rulesets", json=cable).status_code == 201
    bench, doubtful = lab.Lab(service.http), lab.loss(3.9, "blue", uncertainty=0.5)
    bench.judge(doubtful, ruleset="cores", decision_rule="non_binary")
    bench.judge(lab.loss(3, "red"), ruleset="cores")
    assert summary(service)["inconclusive"] == 1
    bench.judge(lab.loss(3, "blue"), ruleset="cores")
    assert summary(service)["passed"] == 1
    answers = lab.answer("audited"), lab.answer("marked")
    bench.judge(lab.loss(3, "red"), *answers, ruleset="cores", scope="full")
    bench.judge(lab.loss(3, "red"), ruleset="cores")
    assert summary(service)["incomplete"] == 1
    bench.judge(lab.loss(3, "blue"), ruleset="cores")
    assert summary(service)["passed"] == 1
