import json
import re
import subprocess
import sys

import jsonschema
import pytest
from openapi_spec_validator import OpenAPIV31SpecValidator

from limitline import shipped
from limitline.api.openapi import description
from limitline.api.routes.table import ROUTES
from limitline.records.location import Location
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.records import cable

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance"
CHECKS += ",response_schema_conformance"

# Generated clients name their methods after these. Add to them, and change none.
OPERATIONS = """
    create_evaluation create_instrument create_setup export_results get_bundle get_campaign
    get_checkpoint get_diff get_document get_evaluation get_file get_health get_history get_identity
    get_impact get_instrument get_limits get_margins get_metrics get_plots get_public_key
    get_readiness get_receipt get_report get_ruleset get_schema get_setup get_standing get_summary
    get_type get_verdict_today get_version issue_campaign list_campaigns list_evaluations list_files
    list_instruments list_ledger list_rulesets list_setups open_campaign publish_version read_traces
    reopen_campaign replay_evaluation void_evaluation
"""


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    rulebook = shipped_rulebook().adding(*cable.RULEBOOK)
    with serving(Location(tmp_path_factory.mktemp("full")), rulebook) as started:
        yield started


def test_the_committed_description_is_the_one_that_is_served(full):
    committed = json.loads((shipped.SCHEMAS / "openapi.json").read_bytes())
    served = full.http.get("/openapi.json").json()
    assert committed == served, "Run `python -m limitline.api.openapi`."
    for name in ("openapi", "openapi.json"):
        assert full.http.get(f"/v1/schemas/{name}").json() == committed


def test_the_description_is_valid_and_its_operation_ids_stay():
    OpenAPIV31SpecValidator(json.loads(json.dumps(description()))).validate()
    operations = [o for methods in description()["paths"].values() for o in methods.values()]
    assert sorted(operation["operationId"] for operation in operations) == OPERATIONS.split()


def within(schema):
    """A schema and those in it that a client generator reads."""
    yield schema
    inner = [schema.get("items"), schema.get("additionalProperties"), *schema.get("oneOf", ())]
    for each in [*inner, *schema.get("properties", {}).values()]:
        if isinstance(each, dict):
            yield from within(each)


def test_the_schemas_keep_to_what_csharp_generators_understand():
    for name, model in description()["components"]["schemas"].items():
        assert re.fullmatch(r"[A-Z][A-Za-z]+", name), "Name it in `openapi._NAMES`."
        assert name not in ("System", "Attribute", "Version", "Type", "Object", "Task")
        for schema in within(model):
            assert not schema.keys() & {"anyOf", "patternProperties"}, name
            assert "array" not in schema.get("type", "") or "items" in schema, name
            assert "number" not in schema.get("type", "") or schema["format"] == "double", name
        for field in model.get("required", ()):
            assert "null" not in model["properties"][field].get("type", ""), (name, field)


@pytest.mark.parametrize(
    ("change", "valid"),
    [
        ({"conditions": {"port": "out1", "gain": 3}, "values": [1, None], "decimal": None}, True),
        ({"frequencies": [10, "13ch"], "value": None, "uncertainty": {"vswr": 0.1}}, True),
        ({"conditions": {"port": ["out1"]}}, False),
        ({"conditions": {"po\0rt": "out1"}}, False),
        ({"frequencies": "10"}, False),
        ({"decimal": ";"}, False),
        ({"rbw_hz": 0}, False),
    ],
)
def test_the_schemas_made_for_generators_still_refuse_what_the_service_does(change, valid):
    schema = {"$ref": "#/components/schemas/Measurement", "components": description()["components"]}
    assert jsonschema.Draft202012Validator(schema).is_valid(change) == valid


def test_every_operation_answers_its_example_within_its_schema(full):
    spec = description()
    example = spec["paths"]["/v1/evaluations"]["post"]["requestBody"]["content"]["application/json"]
    parts = {"document": cable.document(file="scan"), "scan": cable.SCAN}
    record = {"id": full.http.post("/v1/evaluations", files=parts).json()["id"], "name": "scan"}
    opening = json.loads(cable.document(measurements=[]))
    campaign = full.http.post("/v1/campaigns", json=opening).json()["id"]
    full.post(campaign=campaign)
    calibration = {"calibrated_on": "2024-01-01", "calibration_due": "2025-01-01"}
    bodies = {
        "void_evaluation": {"json": {"reason": "A test"}},
        "open_campaign": {"json": opening},
        "issue_campaign": {"json": {"approved_by": "QA"}},
        "reopen_campaign": {"json": {"reason": "A test"}},
        "create_instrument": {"json": {"name": "scan", **calibration}},
        "create_setup": {"json": {"name": "scan", "document": {}}},
        "create_evaluation": {"json": example["example"]},
        "read_traces": {"content": cable.SCAN},
        "publish_version": {"json": cable.ruleset("2020.2", changes="A test")},
        "get_impact": {"json": full.http.get("/v1/rulesets/bls-tv/versions/2023.1").json()},
    }
    operations = [(p, m, o) for p, methods in spec["paths"].items() for m, o in methods.items()]
    assert {o["operationId"] for _, _, o in operations} == {route.name for route in ROUTES}
    for path, method, operation in operations:
        given = [p for p in operation.get("parameters", ()) if "example" in p]
        values = {
            where: {p["name"]: p["example"] for p in given if p["in"] == where}
            for where in ("path", "query")
        }
        values["path"] |= {"id": campaign} if path.startswith("/v1/campaigns") else {}
        values["query"] |= {"rule": "loss"} if path == "/v1/summary/margins" else {}
        address = path.format(**record | values["path"])
        body = bodies.get(operation["operationId"], {})
        reply = full.http.request(method, address, params=values["query"], **body)
        assert reply.is_success, (path, reply.text)
        kind = reply.headers["content-type"].partition(";")[0]
        schema = operation["responses"][str(reply.status_code)]["content"][kind]["schema"]
        if kind == "application/json":
            jsonschema.Draft202012Validator(schema | {"components": spec["components"]}).validate(
                reply.json()
            )


def test_schemathesis_finds_no_500_and_no_reply_outside_the_schema(full, tmp_path):
    command = [
        sys.executable,
        "-m",
        "schemathesis.cli",
        "run",
        f"{full.http.base_url}/openapi.json",
    ]
    options = f"--checks {CHECKS} --phases examples,fuzzing --max-examples 8 --seed 1"
    options += " --generation-database none --suppress-health-check all --no-color"
    done = subprocess.run(
        [*command, *options.split()], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-2000:]
    assert f"Tested: {len(ROUTES)}" in done.stdout
