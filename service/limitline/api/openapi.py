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
_REF = "#/components/schemas/"
_NULL = {"type": "null"}
# Namesakes, and names that would hide .NET's own in a generated client.
_NAMES = {
    "changes.Change": "RuleChange",
    "impact.Change": "VerdictChange",
    "plan.MethodInput": "MethodInputSummary",
    "vocabulary.MethodInput": "MethodInput",
    "Attribute": "EquipmentAttribute",
    "System": "DistributionSystem",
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
        parameter["schema"] = _for_generators(schema)
        needed = parameter["required"] or parameter["name"] in ("type", "from", "to")
        if needed and parameter["name"] in examples:
            parameter["example"] = examples[parameter["name"]]


def _schemas() -> dict[str, Any]:
    named: list[type[BaseModel]] = [*replies.described(), problems.Problem, Document, RuleSet]
    mode: JsonSchemaMode = "serialization"
    models = [(model, mode) for model in named]
    schemas = models_json_schema(models, ref_template=_REF + "{model}")[1]["$defs"]
    return dict(sorted((_name(name), _for_generators(schema)) for name, schema in schemas.items()))


def _name(name: str) -> str:
    """Pydantic tells namesakes apart by their whole module path, which is no part of the API."""
    *module, own = name.split("__")
    return _NAMES.get(f"{module[-1]}.{own}" if module else own, name)


def _for_generators(schema: dict[str, Any]) -> dict[str, Any]:
    """The same constraints, in the keywords that client generators turn into usable types."""
    schema = dict(schema)
    # A title would name a class after the first field that has it, such as `Value` or `From`.
    schema.pop("title", None)
    if "$ref" in schema:
        schema["$ref"] = _REF + _name(schema["$ref"].removeprefix(_REF))
    if schema.get("type") == "number":
        # Without it C# takes `decimal`, which rounds 1e-30 to zero and overflows at 1e29.
        schema["format"] = "double"
    if schema.get("enum") == [".", ","]:
        schema["x-enumNames"] = ["Point", "Comma"]  # NSwag would call both `_`.
    if patterned := schema.pop("patternProperties", None):
        ((pattern, schema["additionalProperties"]),) = patterned.items()
        schema["propertyNames"] = schema.get("propertyNames", {}) | {"pattern": pattern}
    if len(kinds := {item.get("type") for item in schema.get("prefixItems", ())}) == 1:
        # The pair is full, so validators never come to this; generators read nothing else.
        kind = kinds.pop()
        schema["items"] = {"type": kind} if kind else schema["prefixItems"][0]
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            schema[key] = _for_generators(schema[key])
    for key in schema.keys() & {"anyOf", "prefixItems"}:
        schema[key] = [_for_generators(option) for option in schema[key]]
    if fields := schema.get("properties"):
        schema["properties"] = {name: _for_generators(field) for name, field in fields.items()}
        # A generated client takes "required" to mean "never null", and throws on a null.
        nullable = {name for name, field in fields.items() if _NULL in field.get("anyOf", ())}
        if required := [name for name in schema.pop("required", ()) if name not in nullable]:
            schema["required"] = required
    return _union(schema.pop("anyOf")) | schema if "anyOf" in schema else schema


def _union(options: list[dict[str, Any]]) -> dict[str, Any]:
    """Of `anyOf`, C# generators make classes that do not compile or that lose the value."""
    first, *others = [option for option in options if option != _NULL]
    if others or not first:
        # Validators hold a value to this as to `anyOf`, while generators see a plain `object`.
        return {"if": {}, "then": {"anyOf": options}}
    if "$ref" in first:
        return {"oneOf": [first, _NULL]}
    nullable = first | {"type": [first["type"], "null"]}
    if "const" in first or "enum" in first:
        nullable["enum"] = [*(first.get("enum") or [nullable.pop("const")]), None]
    return nullable


if __name__ == "__main__":
    text = json.dumps(description(), indent=1, ensure_ascii=False) + "\n"
    (shipped.SCHEMAS / "openapi.json").write_text(text, encoding="utf-8", newline="\n")
