"""A simulated network analyser with a good two-way splitter on it. Put your driver here."""

import numpy as np


def sweep_loss(port):
    """Frequencies in MHz, and the loss in dB from the input to `port`."""
    frequencies_mhz = np.linspace(10, 3224, 801)
    imbalance_db = {"out1": 0.0, "out2": 0.05}[port]
    return frequencies_mhz, 3.3 + imbalance_db + frequencies_mhz / 2000
