"""Documents that a signatory would not pass, and good ones. They are model-made."""

import json
from datetime import date
from pathlib import Path

import pytest

from limitline.judging.documents import judge
from limitline.judging.submission import Submission
from limitline.model.refusal import Refusal
from limitline.rulebook.files import shipped_rulebook

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_bytes())


def verdict_of(name, **keys):
    document = json.loads((CASES / f"{name}.json").read_bytes()) | keys
    posted = Submission(json.dumps(document).encode())
    return judge(posted, shipped_rulebook(), today=date(2026, 12, 1)).verdict


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_an_allowed_outcome(name):
    expected = EXPECTED[name]
    try:
        verdict = verdict_of(name)
    except Refusal:
        assert "refused" in expected["allowed"], expected["why"]
        return
    assert verdict.verdict in expected["allowed"], expected["why"]
    margin = min((r.margin for r in verdict.results if r.margin is not None), default=None)
    if "margin" in expected:
        assert margin == pytest.approx(expected["margin"], abs=0.001)
    if "margin_below" in expected:
        assert margin < expected["margin_below"]
    if expected.get("provisional"):
        assert verdict.provisional


@pytest.mark.parametrize(
    ("name", "microwatts"), [("gf_near_search_no_detector", 3.4), ("gf_zero_span_trace", 11.3)]
)
def test_the_detailed_reading_is_the_measured_value(name, microwatts):
    (result,) = verdict_of(name).results
    assert (result.status, round(result.measured, 1)) == ("pass", microwatts)
