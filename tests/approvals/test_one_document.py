"""However the evidence is cut into steps, a campaign's verdict is that of one document."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from limitline import shipped
from tests.approvals.lab import Lab, ok

EXAMPLES = ["bls-booster", "bls-splitter", "cispr-tv-receiver", "cispr-80-80-sample"]
DAYS = ["2026-11-27", "2026-11-30", "2026-12-01"]
ANALYSER = {"name": "SA-9", "calibrated_on": "2026-01-01", "calibration_due": DAYS[1]}


def compared(verdict):
    """Everything but the words of a hold, which in a campaign also name its step."""
    results = [
        result | {"holds": [hold | {"detail": None} for hold in result["holds"]]}
        for result in verdict["results"]
    ]
    kept = ("verdict", "provisional", "scope", "tested_on", "ruleset", "inputs", "instruments")
    return {name: verdict[name] for name in kept} | {"results": results}


def shifted(measurement, decibels):
    if not (measurement.get("unit", "").startswith("dB") and "values" in measurement):
        return measurement
    return measurement | {"values": [value + decibels for value in measurement["values"]]}


@st.composite
def steps_from(draw, measurements):
    """Each is a day and its measurements. One may be left out, repeated, worse or uncalibrated."""
    chosen = draw(st.permutations(measurements))
    if draw(st.booleans()):
        chosen.pop()
    if draw(st.booleans()):
        chosen.append(shifted(chosen[0], draw(st.sampled_from([-1, 0.5, 6]))))
    if draw(st.booleans()):
        chosen[1] = chosen[1] | {"instruments": [ANALYSER["name"]]}
    cuts = sorted(draw(st.sets(st.integers(1, len(chosen) - 1), min_size=1, max_size=3)))
    parts = [chosen[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    return [(draw(st.sampled_from(DAYS)), part) for part in parts]


@pytest.fixture(scope="module")
def bench(server):
    lab = Lab(server.http)
    ok(lab.send("instruments", ANALYSER))
    return lab


@pytest.mark.parametrize("name", EXAMPLES)
@settings(derandomize=True, database=None, deadline=None, max_examples=5)
@given(data=st.data())
def test_a_campaign_is_judged_as_one_document(bench, name, data):
    terms = json.loads((shipped.EXAMPLES / f"{name}.json").read_bytes())
    measurements = terms.pop("measurements")
    steps = data.draw(steps_from(measurements))
    campaign = ok(bench.send("campaigns", terms))["id"]

    def post(day, part):
        step = {"campaign": campaign, "tested_on": day, "scope": "submitted", "measurements": part}
        return ok(bench.send("evaluations", step))

    if data.draw(st.booleans()):
        ok(bench.void(post(DAYS[0], [shifted(one, 6) for one in measurements])))
    for step in steps:
        post(*step)

    dated = [one | {"tested_on": day} for day, part in steps for one in part]
    whole = terms | {"measurements": dated, "tested_on": max(day for day, _ in steps)}
    expected = compared(ok(bench.send("evaluations?store=false", whole)))
    assert compared(bench.get(f"campaigns/{campaign}")["verdict"]) == expected
    assert compared(bench.replay(ok(bench.issue(campaign)))) == expected
