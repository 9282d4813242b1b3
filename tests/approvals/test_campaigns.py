import pytest

from limitline.records import backup
from limitline.records.location import Location
from tests.api.in_process import problem, serving
from tests.approvals.lab import (
    EQUIPMENT,
    RULEBOOK,
    Lab,
    answer,
    document,
    loss,
    margin,
    ok,
    scan,
    standard,
)

WHOLE = (loss(3), loss(2, "blue"), answer("audited"), answer("marked"))


def remaining(lab, campaign):
    return {item["rule"]: item["status"] for item in lab.get(f"campaigns/{campaign}")["remaining"]}


def assumed(verdict, code):
    return [item["detail"] for item in verdict["assumptions"] if item["code"] == code]


def test_steps_of_several_days_add_up_to_one_issued_pass(lab):
    lab.setup("Bench", measurements=[answer("audited")], defaults={"quantity": "loss"})
    campaign = lab.open(setup="Bench", report={"customer": "Acme"})
    assert remaining(lab, campaign) == {"loss": "incomplete", "marked": "incomplete"}
    for day, core, level in (("2024-05-03", "red", 3), ("2024-05-02", "blue", 1)):
        measured = {"file": "scan.csv", "conditions": {"core": core}}
        lab.judge(measured, campaign=campaign, tested_on=day, files={"scan.csv": scan(level)})
    assert remaining(lab, campaign) == {"marked": "incomplete"}
    short = {"campaign": campaign, "tested_on": "2024-05-02", "measurements": [answer("marked")]}
    ok(lab.send("evaluations", short))

    record = ok(lab.issue(campaign, report={"number": "R-1"}))

    assert (record["verdict"], record["scope"], margin(record)) == ("pass", "full", 1)
    assert (record["tested_on"], record["approved_by"]) == ("2024-05-03", "Quality manager")
    assert (record["report"]["customer"], record["report"]["number"]) == ("Acme", "R-1")
    shown = lab.get(f"campaigns/{campaign}")
    assert [s["id"] for s in record["steps"]] == [s["id"] for s in shown["evaluations"]]
    assert (shown["state"], shown["issued"], shown["remaining"]) == ("issued", [record["id"]], [])
    assert lab.ask(f"evaluations/{record['id']}/report").status_code == 200
    problem(lab.post(loss(), campaign=campaign), 409)
    problem(lab.issue(campaign), 409)


def test_a_later_pass_never_hides_an_earlier_fail(lab):
    campaign = lab.open()
    failed = lab.judge(loss(5), campaign=campaign)
    lab.judge(*WHOLE, campaign=campaign)
    assert remaining(lab, campaign) == {"loss": "fail"}

    ok(lab.void(failed))

    verdict = lab.get(f"campaigns/{campaign}")["verdict"]
    [shown] = assumed(verdict, "voided_step")
    assert verdict["verdict"] == "pass"
    assert all(words in shown for words in (failed["id"], "fail", "The wrong lead"))


def test_an_amendment_supersedes_the_issue_which_still_replays(lab):
    lab.instrument("Lead", 0.5)
    lab.setup("Bench", measurements=[answer("audited")], defaults={"instruments": ["Lead"]})
    campaign = lab.open(setup="Bench")
    red = lab.judge(loss(3), campaign=campaign)
    lab.judge(loss(1, "blue"), answer("marked"), campaign=campaign)
    problem(lab.send(f"campaigns/{campaign}/reopen", {"reason": "Early"}), 409)
    first = ok(lab.issue(campaign))

    ok(lab.void(red))
    assert lab.standing(first)["voided_evidence"] == [red["id"]]
    assert lab.get("campaigns")["items"][0]["needs_amendment"]
    assert lab.get("evaluations")["items"][0]["needs_amendment"]
    lab.instrument("Lead", 1)
    lab.setup("Bench", measurements=[answer("audited", False)], defaults={"instruments": ["Lead"]})
    ok(lab.send(f"campaigns/{campaign}/reopen", {"reason": "Red was measured again."}))
    lab.judge(loss(2.75), campaign=campaign)
    second = ok(lab.issue(campaign))

    assert (second["verdict"], margin(second)) == ("fail", 0.25)
    assert (second["supersedes"], lab.standing(second)["needs_amendment"]) == (first["id"], False)
    standing = lab.standing(first)
    assert (standing["standing"], standing["reason"]) == ("superseded", "Red was measured again.")
    replayed = lab.replay(first)
    assert (replayed["reproduced"], replayed["verdict"], margin(replayed)) == (True, "pass", 0.5)


def test_nothing_is_issued_that_the_approver_has_not_seen(lab):
    campaign = lab.open()
    seen = lab.get(f"campaigns/{campaign}")["revision"]
    lab.judge(loss(), campaign=campaign)
    problem(lab.issue(campaign, revision=seen), 409)
    problem(lab.issue(campaign, approved_by=""), 422)
    assert ok(lab.issue(campaign, revision=seen + 1))["verdict"] == "incomplete"


def test_the_campaigns_decision_rule_governs(lab):
    campaign = lab.open(scope="submitted", decision_rule="guard_band")
    assert lab.get(f"campaigns/{campaign}")["verdict"]["verdict"] == "incomplete"
    assert lab.judge(loss(3.75, uncertainty=0.5), campaign=campaign)["verdict"] == "pass"
    assert lab.get(f"campaigns/{campaign}")["verdict"]["verdict"] == "fail"


def test_a_step_that_cannot_be_joined_is_named_and_stops_the_issue(lab):
    campaign = lab.open(scope="submitted", decision_rule="guard_band")
    lab.judge(answer("marked"), campaign=campaign)
    step = lab.judge(loss(1), campaign=campaign)  # It states no uncertainty.

    shown = lab.get(f"campaigns/{campaign}")

    assert shown["verdict"]["verdict"] == "incomplete"
    assert step["id"] in shown["problem"]
    assert "/measurements/0" in problem(lab.issue(campaign), 422)


@pytest.mark.parametrize(
    "change", [{"type": "CB-2"}, {"serial": "0002"}, {"model": "3C"}, {"functions": ["CB-2"]}]
)
def test_a_step_must_be_about_the_campaigns_equipment(lab, change):
    campaign = lab.open()
    problem(lab.post(loss(), campaign=campaign, equipment=EQUIPMENT | change), 422)
    lab.judge(loss(), campaign=campaign, equipment={"type": "thin", "serial": "０００１"})
    assert len(lab.get(f"campaigns/{campaign}")["evaluations"]) == 1


def test_half_of_each_of_two_units_is_no_pass(lab):
    campaign = lab.open(equipment={"type": "CB-1"})
    for serial, core in (("1", "red"), ("2", "blue")):
        unit = {"serial": serial}
        lab.judge(loss(core=core), *WHOLE[2:], campaign=campaign, equipment=unit)
    assert remaining(lab, campaign) == {"loss": "incomplete"}


def test_a_step_is_superseded_only_within_its_campaign(lab):
    campaign = lab.open()
    step = lab.judge(loss(5), campaign=campaign)
    replacing = {"supersedes": step["id"], "supersedes_reason": "Retested."}
    assert "`campaign`" in problem(lab.post(*WHOLE, **replacing), 422)
    lab.judge(*WHOLE, campaign=campaign, **replacing)
    record = ok(lab.issue(campaign))
    assert record["verdict"] == "pass"
    assert "Reopen" in problem(lab.post(*WHOLE, **replacing | {"supersedes": record["id"]}), 422)


@pytest.mark.parametrize(
    "change",
    [{"measurements": [loss()]}, {"scope": ["none"]}, {"ruleset": "x"}, {"statistics": "80/80"}],
)
def test_a_campaign_that_could_never_be_judged_is_not_opened(lab, change):
    problem(lab.send("campaigns", document(**change)), 422)
    assert lab.get("campaigns")["items"] == []


def test_the_edition_is_pinned_on_opening_and_its_revisions_count(service):
    lab = Lab(service.http)
    campaign = lab.open()
    lab.judge(*WHOLE, campaign=campaign)
    first = ok(lab.issue(campaign))
    ok(service.publish(standard("2025.1", limit=1.0)))
    ok(service.publish(standard("2020.2", limit=3.5)))
    ok(lab.send(f"campaigns/{campaign}/reopen", {"reason": "The limit was corrected."}))

    step = lab.judge(loss(3), campaign=campaign, tested_on="2025-06-01")

    assert step["ruleset"]["version"] == "2020.2"
    problem(lab.post(loss(), campaign=campaign, version="2025.1"), 422)
    assert margin(lab.get(f"campaigns/{campaign}")["verdict"]) == 0.5
    assert margin(lab.replay(first)) == 1


def test_a_backup_restores_a_whole_approval(service, tmp_path):
    lab = Lab(service.http)
    lab.setup("Bench", {"t.csv": scan(0.5)}, defaults={"corrections": [{"file": "t.csv"}]})
    campaign = lab.open(setup="Bench")
    ok(lab.void(lab.judge(loss(5), campaign=campaign)))
    lab.judge(*WHOLE, campaign=campaign)
    record = ok(lab.issue(campaign))
    shown = lab.get(f"campaigns/{campaign}")

    restored = Location(tmp_path / "restored")
    assert backup.back_up(service.store.database, tmp_path / "backup").faults == []
    assert backup.restore(tmp_path / "backup", restored.database).faults == []
    service.store.signer.save(restored.key_file)

    with serving(restored, RULEBOOK) as again:
        assert Lab(again.http).get(f"campaigns/{campaign}") == shown
        assert Lab(again.http).replay(record)["reproduced"]


def test_a_failed_step_that_the_campaigns_terms_pass_is_shown(lab):
    campaign = lab.open(scope="submitted")
    step = lab.judge(loss(3.75, uncertainty=0.5), campaign=campaign, decision_rule="guard_band")
    verdict = lab.get(f"campaigns/{campaign}")["verdict"]
    assert (step["verdict"], verdict["verdict"]) == ("fail", "pass")
    assert [step["id"] in detail for detail in assumed(verdict, "failed_step")] == [True]


def test_two_serials_are_never_one_sample(lab):
    campaign = lab.open(equipment={"type": "CB-1"})
    for serial, core in (("A", "red"), ("B", "blue")):
        unit = {"serial": serial}
        lab.judge(loss(core=core, sample=1), *WHOLE[2:], campaign=campaign, equipment=unit)
    shown = lab.get(f"campaigns/{campaign}")
    assert shown["verdict"]["verdict"] == "incomplete"
    assert "'A' in one step and 'B' in another" in shown["problem"]


def test_a_lapsed_calibration_spoils_its_own_step_until_that_is_superseded(lab):
    lab.instrument("Lead", 0.5)
    campaign, blue = lab.open(), loss(2, "blue", instruments=["Lead"])
    lab.judge(loss(3, instruments=["Lead"]), *WHOLE[2:], campaign=campaign, tested_on="2024-12-31")
    late = lab.judge(blue, campaign=campaign, tested_on="2025-01-01")
    [stopped] = lab.get(f"campaigns/{campaign}")["remaining"]
    assert (stopped["status"], stopped["reason"]) == ("inconclusive", "test_invalid")
    assert [late["id"] in hold["detail"] for hold in stopped["holds"]] == [True]

    lab.instrument("Lead", 0.5, calibrated_on="2025-01-01", calibration_due="2025-12-31")
    assert remaining(lab, campaign) == {"loss": "inconclusive"}
    replacing = {"supersedes": late["id"], "supersedes_reason": "The certificate has come."}
    lab.judge(blue, campaign=campaign, tested_on="2025-01-01", **replacing)

    record = ok(lab.issue(campaign))
    assert (record["verdict"], record["provisional"]) == ("pass", False)
    assert [used["revision"] for used in record["instruments"]] == [1, 2]


def test_a_pass_on_a_table_that_was_corrected_since_is_provisional(lab):
    lab.instrument("Lead", 0.5)
    campaign = lab.open(scope="submitted")
    lab.judge(loss(3, instruments=["Lead"]), campaign=campaign)
    lab.instrument("Lead", 0.5, maker="Acme")
    lab.instrument("Lead", 3, calibrated_on="2025-01-01", calibration_due="2025-12-31")
    assert not lab.get(f"campaigns/{campaign}")["verdict"]["provisional"]

    lab.instrument("Lead", 2)
    record = ok(lab.issue(campaign))
    lab.instrument("Lead", 0.5)

    assert (record["verdict"], record["provisional"], margin(record)) == ("pass", True, 0.5)
    assert ["Revision 4" in detail for detail in assumed(record, "instrument_revised")] == [True]
    replayed = lab.replay(record)
    assert (replayed["reproduced"], replayed["assumptions"]) == (True, record["assumptions"])
