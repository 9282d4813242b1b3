"""Making replies, and describing them for OpenAPI."""

import re
from typing import Any
from urllib.parse import quote

import orjson
from fastapi import APIRouter, Response
from pydantic import BaseModel

from limitline.api.service import InALane

JSON = "application/json"
BINARY = {"type": "string", "format": "binary"}

_DESCRIBED: dict[str, type[BaseModel]] = {}


def router_for(tag: str, prefix: str = "") -> APIRouter:
    """Its routes make their own replies, and take their function's name as operation id."""
    return APIRouter(
        prefix=prefix,
        tags=[tag],
        route_class=InALane,
        default_response_class=Response,
        generate_unique_id_function=lambda route: route.name,
    )


def as_json(content: BaseModel | dict[str, Any], status: int = 200) -> Response:
    """Serialised where it is called, and not on the event loop as FastAPI would."""
    if isinstance(content, BaseModel):
        return Response(content.model_dump_json(by_alias=True), status, media_type=JSON)
    return Response(orjson.dumps(content), status, media_type=JSON)


def as_file(body: bytes, media_type: str, filename: str, *, inline: bool = False) -> Response:
    """Named as RFC 6266 has it. Whatever users' text is in it cannot run as a script."""
    name = re.split(r"[/\\]", filename)[-1]
    plain = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    headers = {
        "Content-Disposition": f'{"inline" if inline else "attachment"}; filename="{plain}"; '
        f"filename*=UTF-8''{quote(name, safe='')}",
        "Content-Security-Policy": "script-src 'none'",
    }
    return Response(body, headers=headers, media_type=media_type)


def gives(model: type[BaseModel], description: str) -> dict[str, Any]:
    """A JSON reply in OpenAPI. Its schema is built when asked for, which keeps start-up short."""
    _DESCRIBED[model.__name__] = model
    return {"description": description, "content": {JSON: {"schema": ref(model.__name__)}}}


def gives_bytes(description: str, *media_types: str) -> dict[str, Any]:
    return {
        "description": description,
        "content": {kind: {"schema": BINARY} for kind in media_types},
    }


def refuses(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The problems that a route has beyond those of every route; `openapi` fills them in."""
    return {status: {} for status in statuses}


def ref(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def described() -> list[type[BaseModel]]:
    return list(_DESCRIBED.values())
