"""Writes a synthetic lot of thirty splitters whose loss creeps up: python make_lot.py FOLDER"""

import sys
from pathlib import Path

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
for unit in range(1, 31):
    rows = ["Frequency (MHz),Loss (dB)"]
    for mhz in [*range(10, 3224, 10), 3224]:
        loss = 3.42 + 0.0125 * unit + 0.0002 * mhz
        rows.append(f"{mhz},{loss:.4f}")
    (folder / f"A{unit:03}.csv").write_text("\n".join(rows), encoding="utf-8")
