import json
import subprocess
import sys

import jsonschema
import pytest

from limitline import shipped
from limitline.api.openapi import description
from limitline.api.routes.table import ROUTES
from limitline.records.location import Location
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.records import cable

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance"
CHECKS += ",response_schema_conformance"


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


def test_every_operation_answers_its_example_within_its_schema(full):
    spec = description()
    example = spec["paths"]["/v1/evaluations"]["post"]["requestBody"]["content"]["application/json"]
    parts = {"document": cable.document(file="scan"), "scan": cable.SCAN}
    record = {"id": full.http.post("/v1/evaluations", files=parts).json()["id"], "name": "scan"}
    bodies = {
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
