"""Every error as an RFC 9457 problem."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

import orjson
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.types import Scope

from limitline.model.refusal import NotFound, Refusal, TooLarge, clip
from limitline.records.errors import Conflict, Forbidden, Unavailable

MEDIA_TYPE = "application/problem+json"

KINDS = {
    400: ("bad-request", "The request cannot be read"),
    401: ("unauthorized", "A valid key is needed"),
    403: ("forbidden", "This is not allowed"),
    404: ("not-found", "There is no such thing"),
    405: ("method-not-allowed", "The route does not take this method"),
    408: ("timeout", "The body stopped arriving"),
    409: ("conflict", "The name is taken by other content"),
    413: ("too-large", "The content is too large"),
    415: ("unsupported-encoding", "The content encoding is not supported"),
    422: ("invalid", "The content is refused"),
    429: ("rate-limited", "Too many requests"),
    500: ("internal", "Limitline failed"),
    503: ("unavailable", "The service cannot do this just now"),
}
_STATUSES = {TooLarge: 413, NotFound: 404, Conflict: 409, Forbidden: 403}
_MOST_BYTES = 9_500

_log = logging.getLogger("limitline")


class ProblemFault(BaseModel):
    """One thing wrong, and where."""

    detail: str
    pointer: str | None = Field(None, description="A JSON pointer into the posted content.")
    parameter: str | None = Field(None, description="A query parameter or header.")
    file: str | None = None
    line: int | None = None
    field: str | None = Field(None, description="The field that would settle an ambiguity.")
    choices: list[str] | None = None


class Problem(BaseModel):
    """An error, as RFC 9457 lays it out."""

    type: str
    title: str
    status: int
    detail: str = Field(description="The causes and their cures.")
    request_id: str = Field(description="Finds the request in the service's log.")
    errors: list[ProblemFault]


def problem(
    scope: Scope,
    status: int,
    detail: str,
    errors: Sequence[Mapping[str, Any]] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    code, title = KINDS.get(status, KINDS[400])
    faults = list(errors) or [{"detail": detail}]
    content = {
        "type": f"urn:limitline:problem:{code}",
        "title": title,
        "status": status,
        "detail": detail,
        "request_id": scope["limitline.request_id"],
        "errors": faults,
    }
    while len(body := orjson.dumps(content)) > _MOST_BYTES:
        if len(detail) > 700:
            content["detail"] = detail = clip(detail, len(detail) * 2 // 3)
        elif len(faults) > 1:
            faults.pop()
        else:
            content |= {"detail": clip(detail, 300), "errors": [{"detail": clip(detail, 300)}]}
    return Response(body, status, headers, MEDIA_TYPE)


def problem_for(scope: Scope, error: Exception) -> Response:
    if isinstance(error, Refusal):
        status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 422)
        if status == 404:  # It was named in the address, so there is nothing to point into.
            return problem(scope, status, error.faults[0].detail)
        return problem(scope, status, str(error), [fault.as_json() for fault in error.faults])
    if isinstance(error, RequestValidationError):
        faults = [
            {"parameter": str(item["loc"][-1]), "detail": item["msg"].removeprefix("Value error, ")}
            for item in error.errors()
        ]
        return problem(
            scope, 422, "; ".join("{parameter}: {detail}".format(**f) for f in faults), faults
        )
    if isinstance(error, HTTPException):
        detail = error.detail
        if error.status_code in (404, 405):
            detail = f"There is no {clip(scope['method'])} {clip(scope['path'], 100)}. See /docs."
        return problem(scope, error.status_code, detail, headers=error.headers)
    extra = {"request_id": scope["limitline.request_id"]}
    if isinstance(error, Unavailable):
        # The cause may name the database's host and user, so it goes to the log alone.
        _log.error("The store is unavailable: %s", error, extra=extra)
        detail = (
            "The database is locked, full or out of reach; the service's log says which. Try "
            "again shortly, with the same Idempotency-Key so that nothing is stored twice."
        )
        return problem(scope, 503, detail, headers={"Retry-After": "1"})
    _log.error("A request failed", exc_info=error, extra=extra)
    return problem(scope, 500, "This is a fault in Limitline. Report it with the request id.")


def install(app: FastAPI) -> None:
    async def answer(request: Request, error: Exception) -> Response:
        return problem_for(request.scope, error)

    for kind in (Refusal, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, answer)
