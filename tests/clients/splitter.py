"""Documents for an SH-D2 splitter. BLS TV:2023 table 20 allows it 4.0 dB from 300 to 770 MHz."""

import uuid

import numpy as np

from limitline import shipped

FREQUENCIES_MHZ = np.arange(10, 3226, 2)
AT_500_MHZ = 245
TOUCHSTONE_DOCUMENT = shipped.EXAMPLES / "bls-splitter-touchstone.json"
TOUCHSTONE = shipped.EXAMPLES / "bls-splitter.s3p"


def loss_db(at_500_mhz=3.9, dtype=float):
    values = np.full(FREQUENCIES_MHZ.size, 3.5, dtype)
    values[AT_500_MHZ] = at_500_mhz
    return values


def new_serial():
    return uuid.uuid4().hex


def document(values=None, *, serial="0042", **more):
    sweep = {
        "quantity": "distribution_loss",
        "unit": "dB",
        "conditions": {"port": "out1"},
        "frequency_unit": "MHz",
        "frequencies": FREQUENCIES_MHZ,
        "values": loss_db() if values is None else values,
    }
    return {
        "ruleset": "bls-tv",
        "version": "2023.1",
        "scope": "submitted",
        "equipment": {"type": "SH-D2", "model": "分配器", "serial": serial},
        "measurements": [sweep | more],
    }
