"""Model-made files in real instruments' layouts, against the facts in their `expected.json`."""

import json
from pathlib import Path

import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import Hints
from limitline.readers import read

TRACES = Path(__file__).parent / "cases" / "traces"
EXPECTED = json.loads((TRACES / "expected.json").read_text("utf-8"))
CAUSES = {
    "keysight_fscan_cut_short.csv": "cut short",
    "keysight_limit_line.csv": "limit line",
    "pattern_long_form.csv": "several angles",
}


def load(name, **hints):
    return read((TRACES / name).read_bytes(), name, Hints(**hints))


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - CAUSES.keys()))
def test_a_case_gives_its_facts(name):
    facts, found = EXPECTED[name], load(name)
    trace = next(t for t in found.traces if t.name == facts.get("name", t.name))
    assert (len(trace.x), trace.x[0], trace.x[-1]) == (
        facts["points"],
        facts["first_hz"],
        facts["last_hz"],
    )
    assert trace.values[0] == pytest.approx(facts["first_value"], abs=1e-4)
    for key in facts.keys() & {"unit", "detector", "rbw_hz", "impedance_ohm", "listed"}:
        assert getattr(trace, key) == facts[key], key
    assert (found.skipped_count, found.unread_count) == (0, 0)


@pytest.mark.parametrize("name", CAUSES)
def test_a_case_is_refused_for_its_cause(name):
    with pytest.raises(Refusal, match=CAUSES[name]):
        load(name)


@pytest.mark.parametrize(
    ("name", "firsts"),
    [
        ("keysight_signal_list_with_header.csv", {"QPD": 44.5, "EAVG": 33.25}),
        ("two_row_header.csv", {"Antenna Factor 3m": 12.5, "Antenna Factor 10m": 11.75}),
        ("two_sections_same_header.cbl", {"Tx": 0.5, "Rx": 3.5}),
        ("picovna_reflection_and_transmission.s1p", {"S11": -20, "S21": -6.02}),
        ("antenna_factor_beside_gain.csv", {"Antenna Factor": 18, "Gain": 2}),
    ],
)
def test_a_case_has_all_its_traces(name, firsts):
    assert {t.name: round(t.values[0], 2) for t in load(name).traces} == firsts


def test_a_correction_keeps_its_own_frequency_unit():
    with pytest.raises(Refusal, match="in MHz, but `frequency_unit` says kHz"):
        load("keysight_correction.csv", frequency_unit="kHz")
