"""Model-made documents that were once misjudged, against `cases/expected.json`."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.engine.bench import verdict_of

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text("utf-8"))
# Where several outcomes are allowed, the one that tells the lab most.
CHOSEN = {
    "converter_nf_only_at_minus30": "incomplete",
    "vswr_at_max_ignored": "incomplete",
    "stability_reference_untagged": "fail",
    "stability_chamber_minus9_8": "fail",
    "d6_two_files_for_21_paths": "inconclusive",
    "ctb_not_in_c35": "incomplete",
    "sha90_with_1m_dish": "fail",
    "standard_gain_set_0_02_low": "pass",
    "phase_noise_rbw_ignored": "pass",
    "catv_downstream_sweep_from_0": "inconclusive",
    "two_repeat_sweeps_make_ripple": "pass",
}


def case(name):
    document = json.loads((CASES / f"{name}.json").read_text("utf-8"))
    names = {m["file"] for m in document["measurements"] if "file" in m}
    return document, {name: (CASES / name).read_bytes() for name in names}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_an_allowed_outcome(name):
    expected, verdict = EXPECTED[name], verdict_of(*case(name))

    assert verdict.verdict in expected["allowed"]
    assert verdict.verdict == CHOSEN.get(name, expected["allowed"][0])
    if "margin" in expected:
        margins = [r.margin for r in verdict.results if r.quantity == expected["quantity"]]
        assert min(margins) == pytest.approx(expected["margin"], abs=0.01)


def test_the_band_that_a_downstream_sweep_is_asked_for_settles_it():
    document, files = case("catv_downstream_sweep_from_0")
    for sweep in document["measurements"]:
        sweep["band"] = [70, 770] if sweep["frequencies"][-1] > 100 else [10, 55]

    verdict = verdict_of(document, files)

    assert (verdict.verdict, verdict.provisional) == ("pass", False)
    assert "band" in {assumption.code for assumption in verdict.assumptions}


def test_a_lab_may_accept_that_one_trace_stands_for_several_ports():
    document, files = case("d6_two_files_for_21_paths")
    for measurement in document["measurements"]:
        measurement["accept"] = {"same_trace": "The paths are one printed pattern."}

    verdict = verdict_of(document, files)

    assert verdict.verdict == "pass"
    assert "one printed pattern" in " ".join(one.detail for one in verdict.assumptions)


def test_a_whole_approval_of_a_good_booster_passes():
    with zipfile.ZipFile(CASES / "booster-approval.zip") as packed:
        files = {name: packed.read(name) for name in packed.namelist()}

    verdict = verdict_of(json.loads(files.pop("approval.json")), files)

    assert (verdict.verdict, verdict.scope, verdict.provisional) == ("pass", "full", False)
    for read in verdict.inputs:
        assert sum(read.accounting.model_dump().values()) == read.readings >= read.points
