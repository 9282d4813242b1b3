"""What the client raises."""

from typing import Any

import httpx

from limitline_client._replies import Fault


class LimitlineError(Exception):
    idempotency_key: str | None = None
    """Of the post that failed. Posting again with it stores the evaluation at most once."""


class Unreachable(LimitlineError):
    """No reply came, after every retry. A posted evaluation may have been stored all the same."""


class NotGenuine(LimitlineError):
    """A receipt was not signed by the key, or does not cover these bytes."""


class ProblemError(LimitlineError):
    """The service, or a proxy before it, answered with an error (RFC 9457)."""

    def __init__(self, response: httpx.Response) -> None:
        super().__init__(response)
        problem = _problem_in(response)
        self.response = response
        self.status = response.status_code
        self.type: str = problem.get("type", "about:blank")
        self.detail: str = problem.get("detail") or _foreign(response)
        self.errors = [Fault(fault) for fault in problem.get("errors", ())]
        self.request_id: str | None = problem.get("request_id")

    def __str__(self) -> str:
        request = f", request {self.request_id}" if self.request_id else ""
        return f"{self.detail} (HTTP {self.status}{request})"


class Refused(ProblemError):
    """413 or 422: the content cannot be judged. `errors` says where and why."""


class AccessDenied(ProblemError):
    """401 or 403: the key is absent, revoked or of another role."""


class NotFound(ProblemError):
    """404."""


class Conflict(ProblemError):
    """409: the idempotency key was used for other content, or the campaign or record moved on."""


class Unavailable(ProblemError):
    """408, 429, 502, 503 or 504, after every retry."""


_KINDS: dict[int, type[ProblemError]] = {
    **dict.fromkeys((401, 403), AccessDenied),
    404: NotFound,
    409: Conflict,
    **dict.fromkeys((413, 422), Refused),
    **dict.fromkeys((408, 429, 502, 503, 504), Unavailable),
}


def error_for(response: httpx.Response) -> ProblemError:
    return _KINDS.get(response.status_code, ProblemError)(response)


def _problem_in(response: httpx.Response) -> dict[str, Any]:
    if not response.headers.get("content-type", "").startswith("application/problem+json"):
        return {}
    try:
        problem = response.json()
    except ValueError:
        return {}
    return problem if isinstance(problem, dict) else {}


def _foreign(response: httpx.Response) -> str:
    said = response.headers.get("location") or " ".join(response.text[:200].split())
    return f"The reply is not Limitline's; check the address and any proxy. It says {said!r}."
