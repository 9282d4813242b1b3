"""A good unit still passes when its conditions, grids and rounding vary as on a real bench."""

import zlib

import numpy as np
import pytest

from tests.engine.bench import verdict_of
from tests.hunting.good_units import TYPES, good_unit

SPOT_READINGS = ("gain", "vswr", "noise_figure", "hum_modulation", "g_over_t", "cin", "im3")


def as_logged(m, random):
    """A chamber or a supply never sits on its nominal value, and a room drifts."""
    conditions = dict(m.get("conditions", {}))
    for name in conditions.keys() & {"temperature_c", "input_level_dbm", "mains_v"}:
        conditions[name] = round(conditions[name] + random.uniform(-0.5, 0.5), 1)
    if "frequencies" in m and "temperature_c" not in conditions:
        conditions["temperature_c"] = round(random.uniform(22.5, 27), 1)
    return m | {"conditions": conditions}


def on_its_own_grid(m, random):
    """Each sweep has the analyser's points, and a spot reading is a hair off its frequency."""
    mhz = np.array(m.get("frequencies", []))
    if mhz.size > 100 and m["quantity"] not in ("leakage", "converter_gain"):
        own = np.linspace(random.uniform(5, 10), random.uniform(3224, 3300), 2401).round(3)
        return m | {"frequencies": own, "values": np.interp(own, mhz, m["values"])}
    if mhz.size and m["quantity"] in SPOT_READINGS:
        return m | {"frequencies": mhz * (1 + random.uniform(-3e-4, 3e-4, mhz.size))}
    return m


def off_boresight(m, turn):
    """Sampled on the turntable's own angles, which start at 0° and miss the beam a little."""
    if m["quantity"] != "co_polar_pattern":
        return m
    angles = np.union1d(np.arange(0, 360), np.arange(-50, 51) / 10 % 360).round(1)
    from_beam = (angles - turn + 180) % 360 - 180
    return m | {"angles": angles, "values": np.maximum(-5 * from_beam**2, -55)}


def rounded(m):
    if "values" in m and m.get("unit", "").startswith("dB"):
        return m | {"values": np.round(m["values"], 1)}
    return m


@pytest.mark.parametrize(("ruleset", "type_name"), TYPES)
def test_a_good_unit_passes_on_a_real_bench(ruleset, type_name):
    random = np.random.default_rng(zlib.crc32(f"{ruleset} {type_name}".encode()))
    posted = good_unit(ruleset, type_name)
    measurements = posted["measurements"]
    if ruleset == "bls-tv":
        turn = random.uniform(-0.09, 0.09)
        measurements = [on_its_own_grid(as_logged(m, random), random) for m in measurements]
        measurements = [off_boresight(m, turn) for m in measurements]
    shuffled = [rounded(measurements[index]) for index in random.permutation(len(measurements))]

    verdict = verdict_of(posted | {"measurements": shuffled})

    assert [(r.rule, r.reason) for r in verdict.results if r.status != "pass"] == []
