"""The examples, what a full scope asks of each type, and real receivers' files."""

import json
from datetime import date

import pytest

from limitline.judging.documents import judge
from limitline.judging.submission import Submission, Upload
from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.version import RuleVersion
from limitline.shipped import EXAMPLES
from tests.cispr.lab import AVERAGE, QUASI_PEAK, result_of, verdict_of
from tests.samples import SAMPLES

SPECTRA = SAMPLES / "spectrum"
needs_samples = pytest.mark.skipif(not SPECTRA.is_dir(), reason="no real instrument files here")


def example(name, without=None):
    document = json.loads((EXAMPLES / name).read_bytes())
    if without is not None:
        del document["measurements"][without]
    posted = Submission(json.dumps(document).encode())
    return judge(posted, shipped_rulebook(), today=date(2026, 12, 1)).verdict


def test_the_tv_example_passes_in_full():
    verdict = example("cispr-tv-receiver.json")
    assert (verdict.verdict, verdict.scope) == ("pass", "full")
    assert result_of(verdict, "radiated_field.tv.lo_fundamental").margin == 8.7


def test_the_tv_example_needs_its_prescan_and_its_finals():
    assert example("cispr-tv-receiver.json", without=0).verdict == "incomplete"
    assert example("cispr-tv-receiver.json", without=2).verdict == "inconclusive"


def test_the_sample_example_passes_by_mean_plus_ks():
    verdict = example("cispr-80-80-sample.json")
    assert verdict.verdict == "pass"
    assert result_of(verdict, QUASI_PEAK).margin == pytest.approx(56 - 53 - 1.52 * 2.5**0.5)


@pytest.mark.parametrize(
    ("type_", "tables"),
    [
        ("tv_receiver", "125"),
        ("video_recorder", "1235"),
        ("pc_tv_tuner_card", "25"),
        ("satellite_receiver", "1256"),
        ("tuner_unit", "1256"),
        ("outdoor_unit", "7"),
        ("fm_receiver", "125"),
        ("pc_fm_tuner_card", "25"),
        ("fm_car_receiver", "2"),
        ("am_receiver", "1"),
        ("associated_equipment", "1234"),
        ("infrared_headphone_system", "145"),
        ("infrared_remote_control", "5"),
    ],
)
def test_a_full_scope_asks_for_the_tables_of_the_type(type_, tables):
    verdict = verdict_of(type=type_, scope="full")
    assert verdict.verdict == "incomplete"
    assert {result.clause.table for result in verdict.results} == set(tables)


def from_file(name, **keys):
    files = {"scan": Upload(name, (SPECTRA / name).read_bytes())}
    return verdict_of({"quantity": "mains_voltage", "file": "scan"}, files=files, **keys)


@needs_samples
def test_a_real_three_detector_scan_gives_the_margins_worked_out_separately():
    verdict = from_file("rs_esrp7_conducted_150k-30M.DAT")
    worst = [result_of(verdict, rule) for rule in (QUASI_PEAK, AVERAGE)]
    assert verdict.verdict == "pass"
    assert [(round(r.margin, 2), r.frequency_hz) for r in worst] == [
        (55.36, 4_899_750),
        (50.85, 4_989_750),
    ]


@needs_samples
def test_a_real_analyser_s_own_verdict_is_reproduced():
    flat = {"quantity": "mains_voltage", "detector": "peak", "sweep": "emission_scan"}
    content = shipped_rulebook().get("cispr-13", "4.2.1").content
    rules = {"flat": flat | {"bands": [{"from": 1, "to": 11, "max": 66.5}]}}
    tables = {"flat": content["tables"]["table-01"] | {"rules": rules}}
    version = RuleVersion(content | {"tables": tables, "cases": {}})
    (result,) = from_file("tek_emc_emi_1-11M.csv", version=version).results
    assert (result.status, round(result.margin, 3)) == ("fail", -0.896)
    assert result.frequency_hz == pytest.approx(1.3417e6, abs=50)


def test_the_prescan_example_asks_for_one_final():
    (result,) = example("cispr/prescan.json").results
    assert [(f.frequency_hz, f.detector) for f in result.remeasure] == [(148.5e6, "quasi_peak")]


def test_the_corrections_example_adds_up_as_the_manual_says():
    (result,) = example("cispr/corrections.json").results
    assert (result.measured, result.decision_margin) == (48 + 12 + 1.5 - 25, 2.5)
