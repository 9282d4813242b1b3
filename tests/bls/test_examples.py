import json
from pathlib import Path

import pytest

from tests.bls.bench import not_passed, verdict_of

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    ("name", "faults"),
    [
        ("bls-splitter", {}),
        ("bls-splitter-touchstone", {}),
        ("bls-uhf-antenna", {}),
        ("bls-booster", {"SH-1.noise_figure": "fail"}),
    ],
)
def test_an_example_gets_the_verdict_that_its_note_promises(name, faults):
    document = json.loads((EXAMPLES / f"{name}.json").read_bytes())
    measurements = document.pop("measurements")
    files = {m["file"]: (EXAMPLES / m["file"]).read_bytes() for m in measurements if "file" in m}
    verdict = verdict_of(document["equipment"]["type"], measurements, files=files, **document)
    assert not_passed(verdict) == faults
    assert not verdict.provisional
