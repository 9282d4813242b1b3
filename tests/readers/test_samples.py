"""Real exports against facts that were read from them independently."""

import json
from pathlib import Path

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import Hints
from limitline.readers import read
from tests.samples import SAMPLES

MANIFEST = SAMPLES / "manifest.json"
ENTRIES = json.loads(MANIFEST.read_text("utf-8")) if MANIFEST.exists() else []
pytestmark = pytest.mark.skipif(not ENTRIES, reason="the folder of real exports is absent")

NO_FREQUENCY_UNIT = ("generic_conducted", "cable_loss_ASMA", "compower")
UNITS = {"dBuV": "dBµV", "dBuVPerMeter": "dBµV/m", "dB (Log Mag)": "dB", "dB below peak": "dB"}
DETECTORS = {
    "AVERAGE": "average",
    "EAVG": "average",
    "QUASI PEAK": "quasi_peak",
    "QPD": "quasi_peak",
}


def load(path, hints=None):
    return read((SAMPLES / path).read_bytes(), Path(path).name, hints or Hints())


def check_points(trace, facts, sign):
    suffix = {"frequency": "hz", "angle": "deg", "time": "s"}[trace.axis]
    values = sign * trace.values
    assert len(trace.x) == facts["points"]
    assert trace.x[0] == pytest.approx(facts[f"first_{suffix}"])
    assert np.isclose(trace.x, facts[f"last_{suffix}"]).any()
    assert (np.diff(trace.x) > 0).all()
    if facts["first_value"] is None:
        assert np.isnan(values).all()
        return
    assert values[0] == pytest.approx(facts["first_value"], abs=1e-5)
    for name, extreme in (("max", values.max()), ("min", values.min())):
        assert extreme == pytest.approx(facts[f"{name}_value"], abs=1e-5)
        at = np.abs(trace.x - facts[f"{name}_at_{suffix}"]).argmin()
        assert values[at] == pytest.approx(extreme, abs=1e-5)


@pytest.mark.parametrize(
    "entry", [e for e in ENTRIES if "rtl_" not in e["path"]], ids=lambda e: e["path"]
)
def test_a_sample_gives_its_facts(entry):
    facts, path = entry["facts"], entry["path"]
    unstated = any(name in path for name in NO_FREQUENCY_UNIT)
    found = load(path, Hints(frequency_unit="Hz") if unstated else None)
    by_name = {trace.name: trace for trace in found.traces}
    by_detector = {trace.detector: trace for trace in found.traces}
    first = by_name[facts["first_trace"]] if "first_trace" in facts else found.traces[0]
    sign = -1 if facts["unit"] == "dB below peak" else 1
    check_points(first, facts, sign)
    for name, other in facts.get("other_traces", {}).items():
        check_points(by_name.get(name) or by_detector[DETECTORS[name]], other, sign)
    assert first.unit == UNITS.get(facts["unit"], facts["unit"])
    assert found.skipped_count == 0
    if found.network:
        ohms = np.resize(facts["reference_impedance_ohm"], facts["ports"])
        assert found.network.reference_ohm.tolist() == ohms.tolist()
        return
    assert len(found.traces) == facts["traces"]
    assert first.rbw_hz == facts["rbw_hz"]
    assert first.impedance_ohm == facts["reference_impedance_ohm"]
    assert first.frequency_hz == facts.get("frequency_hz", facts.get("centre_hz"))
    stated = facts["detector"] if isinstance(facts["detector"], list) else [facts["detector"]]
    for trace, word in zip(found.traces, stated, strict=False):
        assert trace.detector == (word and DETECTORS.get(word, "peak"))


@pytest.mark.parametrize("name", NO_FREQUENCY_UNIT)
def test_a_table_with_no_frequency_unit_asks_for_one(name):
    with pytest.raises(Refusal) as refusal:
        load(next(entry["path"] for entry in ENTRIES if name in entry["path"]))
    assert refusal.value.faults[0].field == "frequency_unit"


def test_an_rtl_power_log_is_refused_as_uncalibrated():
    with pytest.raises(Refusal, match="uncalibrated"):
        load("spectrum/rtl_power_890M.csv")


@pytest.mark.parametrize(
    "entry", [e for e in ENTRIES if e["kind"] == "touchstone"], ids=lambda e: e["path"]
)
def test_a_touchstone_sample_reads_alike_with_no_extension(entry):
    unnamed = read((SAMPLES / entry["path"]).read_bytes(), "part")
    np.testing.assert_array_equal(unnamed.network.s, load(entry["path"]).network.s)
