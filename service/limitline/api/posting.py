"""What the routes that take a body have in common."""

from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

from fastapi import Header, Request, Response
from pydantic import BaseModel

from limitline.api.multipart import submission_in
from limitline.api.replies import BINARY, JSON, gives
from limitline.api.service import Call
from limitline.judging.submission import Submission
from limitline.model.refusal import NotFound, Refusal
from limitline.records.evaluations import Record

IdempotencyKey: TypeAlias = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        pattern=r"^[ -~]{0,200}$",
        description="A retry with the same key and bytes returns the first record.",
    ),
]

_FORM = {
    "type": "object",
    "required": ["document"],
    "properties": {"document": {"type": "string", "description": "The document, as JSON."}},
    "additionalProperties": BINARY,
}


def takes(model: type[BaseModel], *, with_files: bool = False) -> dict[str, Any]:
    """A route's body in OpenAPI. The route reads it itself, to keep it byte for byte."""
    content = {JSON: gives(model, "")["content"][JSON]}
    if with_files:
        content["multipart/form-data"] = {"schema": _FORM}
    return {"requestBody": {"required": True, "content": content}}


def created(record: Record, *, retried: bool) -> Response:
    headers = {"Location": f"/v1/evaluations/{record.id}"}
    if retried:
        headers["Idempotent-Replayed"] = "true"
    return Response(record.verdict_json, 201, headers, JSON)


async def with_submission(
    request: Request, call: Call, work: Callable[[Submission], Response]
) -> Response:
    """Reads the body, and gives it to `work` in a thread."""

    def run(body: bytes) -> Response:
        try:
            return work(submission_in(body, request.headers.get("content-type", "")))
        except NotFound as missing:
            if missing.faults[0].pointer is None:
                raise
            raise Refusal.of(missing.faults) from None  # Named in the content, not the address.

    async with call.service.intake.body_of(request) as body:
        return await call.service.lane_for(len(body)).run(lambda: run(body))
