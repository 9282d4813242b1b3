"""Ways in which a bench can post a bad reading so that it is easily overlooked.

Each takes a `Fault` and gives the measurements to post in its place, and their files. It gives
None where it does not apply.
"""

from dataclasses import dataclass

import numpy as np

OTHER_CONDITIONS = {
    "bls-tv": [
        {"gain_setting": "max"},
        {"gain_setting": "min"},
        {"temperature_c": -9.8},
        {"temperature_c": 60},
        {"input_level_dbm": -65},
    ],
    "cispr-13": [{"source": "lo_harmonic"}, {"source": "wanted_signal"}, {"beam": "main"}],
}


@dataclass
class Fault:
    ruleset: str
    good: dict
    """The measurement as it passed."""
    index: int | None
    """Of the reading that is pushed; None for a single `value`."""
    reading: float
    inward: int
    """1 or -1: the direction from that reading to the middle of its band."""

    @property
    def bad(self):
        if self.index is None:
            return self.good | {"value": self.reading}
        values = list(self.good["values"])
        values[self.index] = self.reading
        return self.good | {"values": values}

    @property
    def frequencies(self):
        return None if self.index is None else self.good.get("frequencies")

    def alone(self, scale=1.0):
        """The bad reading as a measurement of its own."""
        listed = {"frequencies": [self.frequencies[self.index] * scale], "values": [self.reading]}
        return {key: value for key, value in self.good.items() if key != "searched"} | listed


def under_another_condition(fault, random):
    if others := OTHER_CONDITIONS.get(fault.ruleset):
        conditions = fault.good.get("conditions", {}) | others[random.integers(len(others))]
        return [fault.bad | {"conditions": conditions}], {}
    return None


def at_a_nudged_frequency(fault, random):
    if fault.frequencies:
        return [fault.good, fault.alone(1 + fault.inward * random.uniform(1e-6, 4e-4))], {}
    return None


def in_the_wrong_frequency_unit(fault, random):
    if fault.frequencies:
        return [fault.good, fault.alone(random.choice([1e-6, 1e6]))], {}
    return None


def past_a_short_correction_table(fault, random):
    if not fault.frequencies or not fault.good["unit"].startswith("dB"):
        return None
    at = fault.frequencies[fault.index]
    ends = sorted([at * (1 + fault.inward * 1e-3), at * 1000.0**fault.inward])
    table = {"frequency_unit": fault.good["frequency_unit"], "frequencies": ends, "values": [0, 0]}
    both = fault.alone() | {
        "frequencies": [at, at * (1 + fault.inward * 2e-3)],
        "values": [fault.reading, fault.good["values"][fault.index]],
    }
    return [fault.good, both | {"corrections": [table]}], {}


def in_a_split_sweep(fault, random):
    if not fault.frequencies or len(fault.frequencies) < 2:
        return None
    bad, cut = fault.bad, int(np.clip(fault.index + random.integers(2), 1, None))
    parts = [slice(None, cut), slice(min(cut, len(bad["values"]) - 1), None)]
    return [bad | {key: bad[key][part] for key in ("frequencies", "values")} for part in parts], {}


def in_a_file(fault, random):
    if not fault.frequencies or len(fault.frequencies) < 3:
        return None
    rows = [f"{f},{value}" for f, value in zip(fault.frequencies, fault.bad["values"], strict=True)]
    rows[fault.index] = random.choice(["", "*"]) + rows[fault.index]
    from_file = {key: v for key, v in fault.good.items() if key not in ("frequencies", "values")}
    return [from_file | {"file": "t.csv"}], {
        "t.csv": "\n".join(["Frequency,Level", *rows]).encode()
    }


DISGUISES = [
    under_another_condition,
    at_a_nudged_frequency,
    in_the_wrong_frequency_unit,
    past_a_short_correction_table,
    in_a_split_sweep,
    in_a_file,
]
