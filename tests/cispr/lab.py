"""Documents as an EMC lab writes them, and their verdicts."""

import json
from datetime import date

import numpy as np

from limitline.judging.documents import judge
from limitline.judging.submission import Submission
from limitline.rulebook.files import shipped_rulebook

UNITS = {
    "mains_voltage": "dBuV",
    "antenna_voltage": "dBuV",
    "rf_output_voltage": "dBuV",
    "disturbance_power": "dBpW",
    "radiated_field": "dBuV/m",
    "radiated_power": "dBpW",
}
QUASI_PEAK = "mains_voltage.quasi_peak"
AVERAGE = "mains_voltage.average"


def submission(*measurements, type="tv_receiver", attributes=None, functions=(), files=(), **keys):
    equipment = {"type": type, "attributes": attributes or {}, "functions": list(functions)}
    document = {"ruleset": "cispr-13", "scope": "submitted", "equipment": equipment}
    body = json.dumps(document | {"measurements": measurements} | keys)
    return Submission(body.encode(), dict(files))


def verdict_of(*measurements, earlier=None, version=None, pinned=None, **keys):
    posted = submission(*measurements, **keys, **({"version": pinned} if pinned else {}))
    today = date(2026, 11, 30)
    return judge(posted, shipped_rulebook(), today=today, earlier=earlier, version=version).verdict


def result_of(verdict, rule):
    (result,) = [result for result in verdict.results if result.rule == rule]
    return result


def readings(quantity, levels, detector, **conditions):
    """`levels` maps MHz to the level there."""
    return {
        "quantity": quantity,
        "unit": UNITS[quantity],
        "frequency_unit": "MHz",
        "frequencies": list(levels),
        "values": list(levels.values()),
        "conditions": {"detector": detector, **conditions},
    }


def found(quantity, searched, levels, detector="quasi_peak", **conditions):
    return readings(quantity, levels, detector, **conditions) | {"searched": searched}


def scan(quantity, low, high, step, peaks, detector="peak", floor=20, **conditions):
    """A flat floor, with one point raised at each of `peaks`."""
    grid = np.round(np.arange(low, high + step / 2, step), 6).tolist()
    levels = dict.fromkeys(grid, floor) | peaks
    return readings(quantity, dict(sorted(levels.items())), detector, **conditions)


def mains_scan(peaks, detector="peak", **conditions):
    return scan("mains_voltage", 0.15, 30, 0.025, peaks, detector, **conditions) | {"rbw_hz": 9000}


def mains_finals(levels, detector="quasi_peak", **conditions):
    return readings("mains_voltage", levels, detector, **conditions) | {"rbw_hz": 9000}


def mains_found(levels, detector="quasi_peak", **conditions):
    return found("mains_voltage", [0.15, 30], levels, detector, **conditions)


def field_scan(peaks, **conditions):
    return scan("radiated_field", 30, 1000, 1, peaks, **conditions) | {"rbw_hz": 120_000}


def megahertz(points):
    return [point.frequency_hz / 1e6 for point in points]
