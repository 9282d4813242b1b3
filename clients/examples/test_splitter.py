"""A pytest bench: one test, and one stored verdict, for each output of a splitter."""

import os

import analyser
import pytest

import limitline_client


@pytest.fixture(scope="session")
def limitline():
    with limitline_client.Client() as client:
        yield client


@pytest.mark.parametrize("port", ["out1", "out2"])
def test_distribution_loss(limitline, port):
    frequencies_mhz, loss_db = analyser.sweep_loss(port)
    sweep = {
        "quantity": "distribution_loss",
        "unit": "dB",
        "conditions": {"port": port},
        "frequency_unit": "MHz",
        "frequencies": frequencies_mhz,
        "values": loss_db,
    }
    verdict = limitline.evaluate(
        {
            "ruleset": "bls-tv",
            "scope": "submitted",
            "equipment": {"type": "SH-D2", "serial": os.environ["SERIAL"]},
            "measurements": [sweep],
        }
    )
    limitline_client.assert_pass(verdict)
