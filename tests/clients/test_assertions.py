import json
import math

import numpy as np
import pytest

from limitline_client import assert_pass
from tests.clients import splitter


def failure(verdict, **options):
    with pytest.raises(AssertionError) as raised:
        assert_pass(verdict, **options)
    return str(raised.value)


def test_a_failure_names_the_unit_the_reading_the_limit_and_the_clause(client):
    assert_pass(client.evaluate(splitter.document(splitter.loss_db(4.0))))
    verdict = client.evaluate(splitter.document(splitter.loss_db(4.2)))
    assert failure(verdict).splitlines() == [
        "SH-D2 分配器 0042: fail under bls-tv 2023.1",
        "  fail: distribution_loss [port=out1]; BLS TV:2023, II.1.1 e) 1), table 20",
        "    4.2 dB at 500 MHz, max 4 dB, margin -0.2",
        f"  evaluation {verdict.id}",
    ]


def test_an_incomplete_verdict_fails_and_says_what_is_missing(client):
    assert "500 MHz" in failure(client.evaluate(splitter.document(splitter.loss_db(math.nan))))
    text = failure(client.evaluate(splitter.document() | {"scope": ["electrical"]}))
    assert "incomplete (not_measured): isolation" in text
    assert "missing [port=out2]" in text


def test_an_inconclusive_prescan_fails_and_says_where_to_remeasure(client):
    frequencies_khz = np.arange(150, 30_001, 5)
    prescan = {
        "quantity": "mains_voltage",
        "unit": "dBuV",
        "conditions": {"detector": "peak", "line": "L", "earthing": "earthed"},
        "frequency_unit": "kHz",
        "frequencies": frequencies_khz,
        "values": np.where(frequencies_khz % 1000 == 0, 50 + frequencies_khz / 1e4, 30),
    }
    document = {"ruleset": "cispr-13", "scope": "submitted", "measurements": [prescan]}
    text = failure(client.evaluate(document | {"equipment": {"type": "tv_receiver"}}))
    assert "inconclusive (remeasure): mains_voltage" in text
    assert "remeasure: 50.4 dBµV at 4 MHz, max 46 dBµV, margin -4.4" in text
    assert len(text.splitlines()) < 12


def test_a_failure_inside_the_guard_band_shows_the_margin_that_decided(client):
    document = splitter.document(uncertainty=0.25) | {"decision_rule": "guard_band"}
    assert "margin under the decision rule -0.15" in failure(client.evaluate(document))


def test_a_provisional_pass_can_be_refused(client):
    # Table 20's merged cell at 500 MHz reads as 18 dB, and might be 20 dB.
    values = np.where(splitter.FREQUENCIES_MHZ == 500, 19, 30)
    isolation = splitter.document(values, quantity="isolation", conditions={"port": "out1-out2"})
    verdict = client.evaluate(isolation)
    assert_pass(verdict)
    assert "pass (provisional): isolation" in failure(verdict, allow_provisional=False)


def test_a_verdict_cannot_be_mistaken_for_true(client):
    verdict = client.evaluate(splitter.document(splitter.loss_db(4.2)))
    for judged in (verdict, verdict.results[0], next(client.evaluations())):
        with pytest.raises(TypeError, match="`passed`"):
            bool(judged)
    assert verdict.json() == json.loads(verdict.content)
