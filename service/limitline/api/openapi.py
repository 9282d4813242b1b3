"""The OpenAPI description. `python -m limitline.api.openapi` writes schemas/openapi.json."""

import json
from functools import cache
from typing import Any

from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from limitline import __version__, shipped
from limitline.api import problems, replies
from limitline.api.access import needs_key
from limitline.api.routes.table import ROUTES
from limitline.model.document import Document
from limitline.rulebook.format.ruleset import RuleSet

_DOCUMENT = {
    "ruleset": "bls-tv",
    "tested_on": "2026-11-30",
    "scope": "submitted",
    "equipment": {"type": "SH-D2", "model": "Synthetic example", "serial": "0042"},
    "measurements": [{"quantity": "warranty", "unit": "year", "value": 5}],
}
_PATH_EXAMPLES = {
    "/v1/rulesets/": {
        "id": "bls-tv",
        "version": "2023.1",
        "type": "SH-D2",
        "from": "2022.1",
        "to": "2023.1",
    },
    "/v1/schemas/": {"name": "document"},
}
_BEARER = {
    "type": "http",
    "scheme": "bearer",
    "description": "From `limitline keys create`. A service with no keys needs none.",
}


@cache
def description() -> dict[str, Any]:
    spec = get_openapi(
        title="Limitline",
        version=__version__,
        summary="Judges RF and EMC measurements against versioned limits.",
        routes=ROUTES,
    )
    for path, operations in spec["paths"].items():
        for operation in operations.values():
            _complete(path, operation)
    body = spec["paths"]["/v1/evaluations"]["post"]["requestBody"]["content"]
    body[replies.JSON]["example"] = _DOCUMENT
    spec["components"] = {"schemas": _schemas(), "securitySchemes": {"key": _BEARER}}
    return spec


def _complete(path: str, operation: dict[str, Any]) -> None:
    """Adds what the gate and the body reader do for every route."""
    responses = operation["responses"]
    statuses = {int(status) for status in responses if int(status) >= 400} | {403}
    statuses |= {404} if "{" in path else set()
    statuses |= {400, 408, 413, 415} if "requestBody" in operation else set()
    statuses |= {503} if path.startswith("/v1/ledger") else set()
    if needs_key(path):
        statuses |= {401, 422, 429, 503}
        operation["security"] = [{"key": []}, {}]
    content = {problems.MEDIA_TYPE: {"schema": replies.ref("Problem")}}
    operation["responses"] = {status: r for status, r in responses.items() if int(status) < 400} | {
        str(status): {"description": problems.KINDS[status][1], "content": content}
        for status in sorted(statuses)
    }
    examples = next((e for start, e in _PATH_EXAMPLES.items() if path.startswith(start)), {})
    for parameter in operation.get("parameters", ()):
        # A parameter is left out, never null, and client generators stumble over the union.
        schema = parameter["schema"]
        schema |= schema.pop("anyOf", [{}])[0]
        required_or_type = parameter["required"] or parameter["name"] == "type"
        if required_or_type and parameter["name"] in examples:
            parameter["example"] = examples[parameter["name"]]


def _schemas() -> dict[str, Any]:
    named: list[type[BaseModel]] = [*replies.described(), problems.Problem, Document, RuleSet]
    mode: JsonSchemaMode = "serialization"
    models = [(model, mode) for model in named]
    schemas = models_json_schema(models, ref_template="#/components/schemas/{model}")[1]["$defs"]
    return dict(schemas)


if __name__ == "__main__":
    text = json.dumps(description(), indent=1, ensure_ascii=False) + "\n"
    (shipped.SCHEMAS / "openapi.json").write_text(text, encoding="utf-8", newline="\n")
