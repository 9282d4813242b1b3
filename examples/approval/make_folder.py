"""Writes the 45 synthetic sweeps of a good six-way splitter: python make_folder.py FOLDER"""

import itertools
import math
import sys
from pathlib import Path

OUTPUTS = [f"OUT{number}" for number in range(1, 7)]
FACES = ["front", "right", "back", "left", "top", "bottom"]
ANTENNAS_MHZ = {"VU": range(70, 781), "IF": range(1000, 3231, 5)}

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)

for number, (first, second) in enumerate(itertools.combinations(["IN", *OUTPUTS], 2), start=1):
    rows = ["# MHz S DB R 75"]
    for mhz in range(10, 3231, 10):
        ripple = 0.05 * math.sin(mhz / 100 + number)
        s21 = (-9.5 if first == "IN" else -26) + ripple
        rows.append(f"{mhz} {ripple - 20:.3f} 0 {s21:.3f} 0 {s21:.3f} 0 {ripple - 21:.3f} 0")
    (folder / f"{first}-{second}.s2p").write_text("\n".join(rows) + "\n", encoding="utf-8")

for number, (antenna, face, side) in enumerate(itertools.product(ANTENNAS_MHZ, FACES, "HV")):
    rows = ["Frequency (MHz),Level (dBuV)"]
    rows += [f"{mhz},{4 + math.sin(mhz / 7 + number):.2f}" for mhz in ANTENNAS_MHZ[antenna]]
    (folder / f"{antenna}_{face}_{side}.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
