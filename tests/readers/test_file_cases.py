"""Documents whose file hides a failing reading, against the outcomes in their `expected.json`."""

import json
from datetime import date
from pathlib import Path

import pytest

from limitline.judging.documents import judge
from limitline.judging.submission import Submission, Upload
from limitline.model.refusal import Refusal
from limitline.rulebook.files import shipped_rulebook

FILES = Path(__file__).parent / "cases" / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text("utf-8"))


def verdict_of(name):
    body = (FILES / f"{name}.json").read_bytes()
    named = (path for path in FILES.iterdir() if f'"{path.name}"'.encode() in body)
    files = {path.name: Upload(path.name, path.read_bytes()) for path in named}
    return judge(Submission(body, files), shipped_rulebook(), today=date(2026, 12, 1)).verdict


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_has_an_allowed_outcome(name):
    try:
        outcome = verdict_of(name).verdict
    except Refusal:
        outcome = "refused"
    assert outcome in EXPECTED[name]["allowed"]


@pytest.mark.parametrize(("name", "margin"), [("corrected_column", -5.5), ("unheaded_column", -3)])
def test_the_corrected_level_and_the_named_correction_are_taken(name, margin):
    verdict = verdict_of(name)
    assert verdict.verdict == "fail"
    assert min(r.margin for r in verdict.results if r.status == "fail") == pytest.approx(margin)


@pytest.mark.parametrize("name", ["marked_frequency", "row_above_header"])
def test_an_unread_row_is_unaccounted(name):
    verdict = verdict_of(name)
    assert sum(read.accounting.unaccounted for read in verdict.inputs) == 1
    assert {(r.status, r.reason) for r in verdict.results} == {("inconclusive", "not_judged")}


@pytest.mark.parametrize(
    ("name", "cause"),
    [("uncalculated_formulas", "never calculated"), ("average_posted_as_peak", "says average")],
)
def test_a_refusal_names_its_cause(name, cause):
    with pytest.raises(Refusal, match=cause):
        verdict_of(name)
