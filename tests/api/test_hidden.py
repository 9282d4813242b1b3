"""Removing or editing a row that only helps to find a record changes no answer unseen."""

import pytest

from limitline.records import margins
from tests.api.in_process import problem, serving
from tests.api.test_altered import edit
from tests.approvals.lab import RULEBOOK, Lab, answer, loss

LOTS = ("summary", "summary/margins?rule=loss")


@pytest.fixture
def service(location):
    with serving(location, RULEBOOK) as started:
        yield started


@pytest.fixture
def lab(service):
    return Lab(service.http)


def seq_of(lab, record):
    return lab.get(f"evaluations/{record['id']}/receipt")["seq"]


def assert_refused(*replies):
    for reply in replies:
        assert "limitline verify" in problem(reply, 500)


@pytest.mark.parametrize("change", ["DELETE FROM voids", "UPDATE voids SET evaluation = :other"])
def test_a_void_record_does_not_come_back(service, lab, change):
    void, failed = lab.judge(loss()), lab.judge(loss(5))
    lab.void(void)
    edit(service.store, change, other=seq_of(lab, failed))
    pages = [f"evaluations/{void['id']}/{page}" for page in ("standing", "report", "bundle")]
    assert_refused(*map(lab.ask, [*pages, "evaluations", "results", *LOTS]))


def campaign_with_a_failed_step(lab):
    campaign = lab.open()
    failed = lab.judge(loss(5), campaign=campaign)
    lab.judge(loss(), loss(core="blue"), answer("audited"), answer("marked"), campaign=campaign)
    return campaign, seq_of(lab, failed)


def test_a_failed_step_cannot_be_taken_out_of_its_campaign(service, lab):
    campaign, seq = campaign_with_a_failed_step(lab)
    edit(service.store, f"DELETE FROM campaign_events WHERE seq = {seq}")
    assert_refused(lab.ask(f"campaigns/{campaign}"), lab.issue(campaign), lab.ask("summary"))
    edit(service.store, f"UPDATE ledger SET org = 'other' WHERE seq = {seq}")
    assert_refused(lab.issue(campaign))
    for table in ("margins", "evaluations", "ledger"):
        edit(service.store, f"DELETE FROM {table} WHERE seq = {seq}")
    assert_refused(lab.issue(campaign))


@pytest.mark.parametrize("change", ["DELETE FROM definitions", "UPDATE definitions SET org = 'x'"])
def test_an_earlier_revision_does_not_come_back(service, lab, change):
    for offset, name in enumerate(("Lead", "ＬＥＡＤ")):
        lab.instrument(name, offset)
        lab.setup(name, scope="submitted")
    edit(service.store, f"{change} WHERE revision = 2")
    assert_refused(lab.post(loss(instruments=["Lead"])), lab.post(loss(), setup="Lead"))
    assert_refused(lab.ask("instruments/Lead"), lab.ask("setups/Lead"))


def test_a_record_that_an_older_worker_stored_after_the_upgrade_counts(service, lab):
    lab.judge(loss(3.25))
    edit(service.store, "DELETE FROM margins")
    assert lab.get("summary")["rules"][0]["min_margin"] == 0.75
    assert service.entries()


def test_a_yield_cannot_be_raised(service, lab):
    good = lab.judge(loss())
    bad = seq_of(lab, lab.judge(loss(5), equipment={"type": "CB-1", "serial": "0002"}))
    flattering = margins.row_of(lab.ask(f"evaluations/{good['id']}").content)["figures"]
    edit(service.store, f"UPDATE margins SET seal = NULL WHERE seq <> {bad}")  # As from 1.0.0.
    assert lab.get("summary")["yield"] == 0.5
    for serial, status in (("0001", 500), ("0002", 200)):
        edit(service.store, f"UPDATE evaluations SET serial_key = '{serial}' WHERE seq = {bad}")
        assert lab.ask("summary").status_code == status
    edit(service.store, f"UPDATE margins SET figures = :f WHERE seq = {bad}", f=flattering)
    assert_refused(*map(lab.ask, LOTS))
    edit(service.store, "UPDATE margins SET seal = NULL")
    assert_refused(*map(lab.ask, LOTS))
