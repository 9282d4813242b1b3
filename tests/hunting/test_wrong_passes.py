"""One reading well over its limit never passes, however it is posted."""

import zlib

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from tests.engine.bench import verdict_of
from tests.hunting.disguises import DISGUISES, Fault
from tests.hunting.good_units import TYPES, good_unit

FAULTS_OF_A_TYPE = 2
SETTINGS = ("gain_setting", "temperature_c", "input_level_dbm", "mains_v")
HERTZ = {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9}


def faults(posted, verdict):
    """For each result, its worst reading pushed far over the limit."""
    for result in verdict.results:
        if result.limit is None or result.angle_deg is not None or result.derivation:
            continue
        # An emission is pushed past the limit of any source that it could be tagged as.
        far = 70 if result.emissions and posted["ruleset"] != "bls-tv" else 3
        far = far if result.unit.startswith("dB") else max(abs(result.limit), 1) / 2
        reading = result.limit + (far if result.bound == "max" else -far)
        for m in posted["measurements"]:
            alike = m.get("conditions", {}).items() <= result.conditions.items()
            if m["quantity"] == result.quantity and alike and holds_the_point(m, result):
                index, inward = place_of(result, m)
                good = m | {"unit": result.unit}
                if m.get("unit", "").replace("u", "µ") == result.unit:
                    yield Fault(posted["ruleset"], good, index, reading, inward), m
                break


def holds_the_point(m, result):
    listed = m.get("frequencies", [])
    if "method" in m or any(isinstance(f, str) for f in listed):
        return False
    return not listed or listed[0] <= result.frequency_hz / HERTZ[m["frequency_unit"]] <= listed[-1]


def place_of(result, measurement):
    if "frequencies" not in measurement or result.frequency_hz is None:
        return None, 1
    hz = np.array(measurement["frequencies"], dtype=float) * HERTZ[measurement["frequency_unit"]]
    band = next(b for b in result.bands if b.frequency_hz == result.frequency_hz)
    below_middle = result.frequency_hz <= ((band.from_hz or 0) + (band.to_hz or np.inf)) / 2
    return int(np.abs(hz - result.frequency_hz).argmin()), 1 if below_middle else -1


def the_rest(posted, original):
    """Without its repeats under other settings, which would be evidence in its place."""

    def place(m):
        conditions = m.get("conditions", {})
        return m["quantity"], {name: v for name, v in conditions.items() if name not in SETTINGS}

    others = [m for m in posted["measurements"] if place(m) != place(original)]
    return [m for m in others if m["quantity"] == original["quantity"]] + others[-3:]


def outcome(posted, measurements, files):
    try:
        changed = posted | {"scope": "submitted", "measurements": measurements}
        return verdict_of(changed, files).verdict
    except Refusal:
        return "refused"


@pytest.mark.parametrize(("ruleset", "type_name"), TYPES)
def test_a_disguised_reading_over_its_limit_never_passes(ruleset, type_name):
    random = np.random.default_rng(zlib.crc32(f"{ruleset} {type_name}".encode()))
    posted = good_unit(ruleset, type_name)
    verdict = verdict_of(posted)
    assert verdict.verdict == "pass"
    found = list(faults(posted, verdict))
    # Those with frequencies first, as they have the most disguises.
    found.sort(key=lambda one: (not one[0].frequencies, random.random()))
    assert found

    passed = []
    for fault, original in found[:FAULTS_OF_A_TYPE]:
        rest = the_rest(posted, original)
        assert outcome(posted, [*rest, fault.bad], {}) in ("fail", "inconclusive")
        for disguise in DISGUISES:
            if disguised := disguise(fault, random):
                measurements, files = disguised
                if outcome(posted, [*rest, *measurements], files) == "pass":
                    passed.append((original["quantity"], disguise.__name__))
    assert passed == []
