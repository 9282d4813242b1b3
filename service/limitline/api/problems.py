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

from limitline.api.language import language_of
from limitline.messages import code_of, say, translated
from limitline.model.refusal import UNCODED, Fault, NotFound, Refusal, TooLarge, clip, complaint
from limitline.records.errors import Altered, Conflict, Forbidden, Unavailable

MEDIA_TYPE = "application/problem+json"

KINDS = {
    400: ("bad-request", say("problem_bad_request")),
    401: ("unauthorized", say("problem_unauthorized")),
    403: ("forbidden", say("problem_forbidden")),
    404: ("not-found", say("problem_not_found")),
    405: ("method-not-allowed", say("problem_method_not_allowed")),
    408: ("timeout", say("problem_timeout")),
    409: ("conflict", say("problem_conflict")),
    413: ("too-large", say("problem_too_large")),
    415: ("unsupported-encoding", say("problem_unsupported_encoding")),
    422: ("invalid", say("problem_invalid")),
    429: ("rate-limited", say("problem_rate_limited")),
    500: ("internal", say("problem_internal")),
    503: ("unavailable", say("problem_unavailable")),
}
_STATUSES = {TooLarge: 413, NotFound: 404, Conflict: 409, Forbidden: 403}
_MOST_BYTES = 9_500

_log = logging.getLogger("limitline")


class ProblemFault(BaseModel):
    """One thing wrong, and where."""

    detail: str
    code: str | None = Field(None, description="Names the fault, the same in every language.")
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
    """The reply. With `errors`, both they and `detail` are in the request's language already."""
    language = language_of(scope)
    kind, title = KINDS.get(status, KINDS[400])
    faults = list(errors)
    if not faults:
        code, detail = code_of(detail) or UNCODED, str(translated(detail, language))
        faults = [{"detail": detail, "code": code}]
    content = {
        "type": f"urn:limitline:problem:{kind}",
        "title": translated(title, language),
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
            brief = {"detail": clip(detail, 300), "code": faults[0].get("code", UNCODED)}
            content |= {"detail": brief["detail"], "errors": [brief]}
    own = {"Content-Language": language, "Vary": "Accept-Language"}
    return Response(body, status, {**own, **(headers or {})}, MEDIA_TYPE)


def problem_for(scope: Scope, error: Exception) -> Response:
    language = language_of(scope)
    if isinstance(error, Refusal):
        status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 422)
        if status == 404:  # It was named in the address, so there is nothing to point into.
            return problem(scope, status, error.faults[0].detail)
        detail = "; ".join(fault.in_language(language) for fault in error.faults)
        return problem(scope, status, detail, [fault.as_json(language) for fault in error.faults])
    if isinstance(error, RequestValidationError):
        faults = [
            {"parameter": str(item["loc"][-1]), **Fault(complaint(item)).as_json(language)}
            for item in error.errors()
        ]
        return problem(
            scope, 422, "; ".join("{parameter}: {detail}".format(**f) for f in faults), faults
        )
    if isinstance(error, HTTPException):
        detail = error.detail
        if error.status_code in (404, 405):
            method, path = clip(scope["method"]), clip(scope["path"], 100)
            detail = say("no_such_route", method=method, path=path)
        return problem(scope, error.status_code, detail, headers=error.headers)
    extra = {"request_id": scope["limitline.request_id"]}
    if isinstance(error, Altered):
        _log.error("%s", error, extra=extra)
        return problem(scope, 500, error.args[0])
    if isinstance(error, Unavailable):
        # The cause may name the database's host and user, so it goes to the log alone.
        _log.error("The store is unavailable: %s", error, extra=extra)
        return problem(scope, 503, say("store_unavailable"), headers={"Retry-After": "1"})
    _log.error("A request failed", exc_info=error, extra=extra)
    return problem(scope, 500, say("internal_fault"))


def install(app: FastAPI) -> None:
    async def answer(request: Request, error: Exception) -> Response:
        return problem_for(request.scope, error)

    for kind in (Refusal, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, answer)
