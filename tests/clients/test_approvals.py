"""An approval through each of the two clients."""

import pytest

import limitline_client
from tests.clients import splitter

YEAR = {"calibrated_on": "2026-01-01", "calibration_due": "2026-12-31"}


def loss(level):
    """Table 20's strictest limit is 3.8 dB."""
    sweep = [*range(10, 3224, 10), 3224]
    readings = {"frequencies": sweep, "values": [level] * len(sweep), "frequency_unit": "MHz"}
    return {
        "quantity": "distribution_loss",
        "unit": "dB",
        "conditions": {"port": "out1"},
    } | readings


def test_a_campaign_is_opened_corrected_issued_and_amended(either):
    name = f"Bench/{splitter.new_serial()}"
    table = {"lead.csv": b"Frequency (MHz),Loss (dB)\n1,0.25\n4000,0.25\n"}
    either.add_instrument({"name": name, "correction": {"file": "lead.csv"}} | YEAR, files=table)
    either.add_setup({"name": name, "document": {"defaults": {"instruments": [name]}}})
    assert either.instrument(name, revision=1) in either.instruments()
    assert either.setup(name) in either.setups()
    equipment = {"type": "SH-D2", "serial": splitter.new_serial()}
    terms = {"ruleset": "bls-tv", "scope": "submitted", "equipment": equipment, "setup": name}
    campaign = either.open_campaign(terms)
    step = {"campaign": campaign.id, "tested_on": "2026-11-30"}
    failed = either.evaluate(step | {"measurements": [loss(3.6)]})
    good = either.evaluate(step | {"measurements": [loss(3.5)]})
    seen = either.campaign(campaign)
    assert (seen.passed, [item.status for item in seen.remaining]) == (False, ["fail"])

    assert either.void(failed, reason="A loose connector.").standing == "void"
    with pytest.raises(limitline_client.Conflict):
        either.issue(campaign, approved_by="Quality manager", revision=seen.revision)
    record = either.issue(campaign, approved_by="Quality manager", report={"number": "R-1"})

    assert (record.passed, record.results[0].margin) == (True, pytest.approx(0.05))
    assert "voided_step" in [assumption.code for assumption in record.assumptions]
    limitline_client.verify_receipt(either.receipt(record), either.public_key(), verdict=record)
    assert next(iter(either.campaigns())).issued == record.id
    either.void(good, reason="The wrong unit.")
    assert either.standing(record).voided_evidence == [good.id]
    assert [item.passed for item in either.evaluations(serial=equipment["serial"])] == [False] * 3
    assert either.reopen(campaign.id, reason="To measure the right unit.").state == "open"
