"""The published schemas say what the code really accepts and returns."""

import json

import pytest
from jsonschema import Draft202012Validator

from limitline import shipped
from limitline.judging.documents import as_document
from limitline.model.refusal import Refusal
from tests.engine.bench import document, verdict_of
from tests.schemas.generate import schemas

EXAMPLES = sorted(shipped.EXAMPLES.glob("*.json"))


def load(path):
    return json.loads(path.read_bytes())


def validator(name):
    return Draft202012Validator(load(shipped.SCHEMAS / f"{name}.schema.json"))


def test_the_files_are_current_and_sound():
    for name, text in schemas().items():
        assert (shipped.SCHEMAS / name).read_text("utf-8") == text, "run `make generated`"
        Draft202012Validator.check_schema(json.loads(text))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_each_example_and_its_verdict_fit_their_schemas(path):
    posted = load(path)
    sources = [s for m in posted.get("measurements", []) for s in (m, *m.get("corrections", []))]
    files = {s["file"]: (path.parent / s["file"]).read_bytes() for s in sources if "file" in s}

    validator("document").validate(posted)
    validator("verdict").validate(verdict_of(posted, files).model_dump(mode="json"))


@pytest.mark.parametrize(
    "measurement",
    [
        {"values": [[1]]},
        {"values": [True]},
        {"valeus": [1]},
        {"rbw_hz": 0},
        {"searched": [1]},
        {"impedance": "guess"},
    ],
    ids=str,
)
def test_the_schema_and_the_code_refuse_alike(measurement):
    posted = document("bls-tv", "SH-D2", [measurement])

    assert not validator("document").is_valid(posted)
    with pytest.raises(Refusal):
        as_document(posted)


def test_a_table_and_its_cases_fit_the_schemas_for_editors():
    folder = shipped.RULES / "cispr-13/4.2.1"
    for kind, name in (("tables", "table"), ("cases", "cases")):
        files = list((folder / kind).glob("*.json"))
        assert files
        for file in files:
            validator(name).validate(load(file))
