"""Health, metrics, schemas, and who the caller is."""

import asyncio

from fastapi import Response

from limitline import __version__, shipped
from limitline.api import metrics, shapes
from limitline.api.replies import JSON, as_json, gives, refuses, router_for
from limitline.api.service import Admitted, Running
from limitline.model.names import unknown
from limitline.model.refusal import NotFound

router = router_for("Operations")

_TEXT = {"text/plain": {"schema": {"type": "string"}}}
_OBJECT = {JSON: {"schema": {"type": "object", "additionalProperties": True}}}


@router.get("/healthz", responses={200: gives(shapes.Health, "The process answers.")})
async def get_health() -> Response:
    return as_json(shapes.Health(version=__version__))


@router.get(
    "/readyz",
    responses={200: gives(shapes.Health, "It can store evaluations too."), **refuses(503)},
)
async def get_readiness(service: Running) -> Response:
    await service.view()
    await asyncio.wrap_future(service.writer.rehearse())
    return as_json(shapes.Health(version=__version__))


@router.get("/metrics", responses={200: {"description": "For Prometheus.", "content": _TEXT}})
def get_metrics() -> Response:
    return Response(metrics.exposition(), media_type="text/plain; version=0.0.4; charset=utf-8")


@router.get("/v1/whoami", responses={200: gives(shapes.Identity, "What the key stands for.")})
async def get_identity(call: Admitted) -> Response:
    return as_json(shapes.Identity(open=call.view.open, **vars(call.caller)))


@router.get("/v1/schemas/{name}", responses={200: {"description": "A schema.", "content": _OBJECT}})
def get_schema(name: str) -> Response:
    """A JSON Schema, such as `document`, `verdict` or `ruleset`."""
    files = {_stem(file.name): file for file in sorted(shipped.SCHEMAS.glob("*.json"))}
    if _stem(name) not in files:
        raise NotFound(unknown("schema", name, files))
    return Response(files[_stem(name)].read_bytes(), media_type=JSON)


def _stem(name: str) -> str:
    return name.removesuffix(".json").removesuffix(".schema")
