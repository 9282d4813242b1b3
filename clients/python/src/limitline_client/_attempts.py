"""Whether to try a call again, and after how long."""

import random
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Generic, TypeVar

import httpx

from limitline_client._calls import IDEMPOTENCY_KEY, Call
from limitline_client._errors import (
    LimitlineError,
    ProblemError,
    Unavailable,
    Unreachable,
    error_for,
)

T = TypeVar("T")

_FIRST_WAIT_S = 0.5
_LONGEST_WAIT_S = 60.0
_PASSING = (httpx.TimeoutException, httpx.NetworkError, httpx.RemoteProtocolError, httpx.ProxyError)


class Attempts(Generic[T]):
    def __init__(self, call: Call[T], retries: int) -> None:
        self._call = call
        self._left = retries
        self._backoff_s = _FIRST_WAIT_S

    def read(self, response: httpx.Response) -> T:
        if not response.is_success:
            raise error_for(response)
        try:
            return self._call.read(response)
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise ProblemError(response) from error

    def wait_after(self, error: httpx.RequestError | ProblemError) -> float:
        """Seconds until the next attempt. Raises if there is to be none."""
        asked_s = _retry_after(error.response) if isinstance(error, Unavailable) else 0.0
        passing = isinstance(error, (Unavailable, *_PASSING))
        if not passing or self._left <= 0 or asked_s > _LONGEST_WAIT_S:
            raise self._final(error)
        # The jitter keeps the benches of a line from all coming back at once.
        wait_s = max(asked_s, self._backoff_s * random.uniform(0.5, 1))
        self._left -= 1
        self._backoff_s = min(2 * self._backoff_s, _LONGEST_WAIT_S)
        return wait_s

    def _final(self, error: httpx.RequestError | ProblemError) -> LimitlineError:
        final: LimitlineError
        if isinstance(error, ProblemError):
            final = error
        else:
            address = error.request.url.copy_with(userinfo=b"", query=None)
            final = Unreachable(f"No reply from {address}: {str(error) or type(error).__name__}")
            final.__cause__ = error
        final.idempotency_key = self._call.headers.get(IDEMPOTENCY_KEY)
        return final


def _retry_after(response: httpx.Response) -> float:
    """Either form of RFC 9110 section 10.2.3, in seconds."""
    text = response.headers.get("retry-after", "").strip()
    if text.isdecimal():
        return float(text)
    with suppress(ValueError, TypeError):
        return (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds()
    return 0.0
