"""The folder that a lab has after testing a good six-way splitter: 45 sweeps and two tables."""

from itertools import combinations, product

OUTPUTS = [f"OUT{number}" for number in range(1, 7)]
FACES = ["front", "right", "back", "left", "top", "bottom"]
# Each antenna's name, its factor in dB/m, and its sweep in MHz.
ANTENNAS = {"VU": (12, range(70, 781)), "IF": (24, range(1000, 3231, 5))}
LEAKAGE_DBUV = 5.0


def touchstone(loss_db, ripple):
    """Well matched. `ripple` makes each file's numbers its own, as a real analyser's are."""
    lines = ["# MHz S DB R 75"]
    for step, mhz in enumerate(range(10, 3231, 10)):
        wobble = (step * ripple % 37) / 1000
        s11, s22, s21 = -20 - wobble, -21 - wobble, -loss_db + wobble
        lines.append(f"{mhz} {s11:.3f} 0 {s21:.3f} 0 {s21:.3f} 0 {s22:.3f} 0")
    return "\n".join(lines)


def analyser(sweep, ripple):
    rows = [
        f"{mhz},{LEAKAGE_DBUV - (step * ripple % 37) / 20:.2f}" for step, mhz in enumerate(sweep)
    ]
    return "\n".join(["Frequency (MHz),Level (dBuV)", *rows])


def write_folder(folder):
    files = {}
    for output in OUTPUTS:
        files[f"IN-{output}.s2p"] = touchstone(9.5, len(files) + 1)
    for one, other in combinations(OUTPUTS, 2):
        files[f"{one}-{other}.s2p"] = touchstone(26, len(files) + 1)
    for name, (factor, sweep) in ANTENNAS.items():
        for ripple, (face, polarisation) in enumerate(product(FACES, "HV"), start=1):
            files[f"leakage/{name}_{face}_{polarisation}.csv"] = analyser(sweep, ripple)
        rows = [f"{mhz},{factor}" for mhz in (sweep[0], sweep[-1])]
        files[f"leakage/antenna-{name}.csv"] = "\n".join(["Frequency (MHz),AF (dB/m)", *rows])
    files["Thumbs.db"] = "\0"
    (folder / "leakage").mkdir(parents=True)
    for path, text in files.items():
        (folder / path).write_text(text + "\n", encoding="utf-8")
    return folder
