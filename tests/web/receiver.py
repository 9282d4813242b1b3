"""Mains prescans of a TV receiver. From 5 MHz, table 1 allows 60 dBµV quasi-peak and 50 average."""

import numpy as np


def write_prescans(folder, unit, peak):
    """A file for each line, near 30 dBµV. Line L has one `peak`, at 10 MHz."""
    hertz = np.arange(150_000, 30_000_001, 5000)
    paths = []
    for number, line in enumerate("LN"):
        levels = 30 + np.sin(hertz / 1e6 + number)
        levels[hertz == 10e6] = peak if line == "L" else 30
        rows = [f"{f / 1e6},{level:.2f}" for f, level in zip(hertz, levels, strict=True)]
        paths.append(folder / f"{unit}_{line}.csv")
        paths[-1].write_text("\n".join(["Frequency (MHz),Peak (dBuV)", *rows]))
    return paths


def write_lisn(folder):
    path = folder / "lisn.csv"
    path.write_text("Frequency (MHz),Loss (dB)\n0.1,10\n30,10\n")
    return path
