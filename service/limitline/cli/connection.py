"""Calling a service from the command line. Every request may be sent again without harm."""

import ipaddress
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from pydantic import BaseModel

from limitline import __version__
from limitline.judging.submission import Submission
from limitline.messages import Language, say
from limitline.model.refusal import Fault, Refusal, clip

Model = TypeVar("Model", bound=BaseModel)

_WAITS_S = (0.5, 1, 2, 4)
_LONGEST_WAIT_S = 60
_BUSY = (408, 429, 502, 503, 504)


class NoReply(Refusal):
    """The service is out of reach, after every retry."""


class Connection:
    def __init__(self, url: str, key: str | None, lang: Language) -> None:
        key = (key or "").strip()
        if not url.lower().startswith(("http://", "https://")):
            raise Refusal(say("post_bad_url"))
        if not (key.isascii() and key.isprintable()):
            raise Refusal(say("post_bad_key"))
        headers = {"User-Agent": f"limitline/{__version__}", "Accept-Language": lang}
        headers |= {"Authorization": f"Bearer {key}"} if key else {}
        try:
            self._http = httpx.Client(
                base_url=url,
                headers=headers,
                timeout=httpx.Timeout(120, connect=5),
                # A proxy cannot reach this machine's loopback, and must not see the key.
                trust_env=not _is_loopback(httpx.URL(url).host),
            )
        except httpx.InvalidURL:
            raise Refusal(say("post_bad_url")) from None

    def get(self, *path: str, **query: str) -> httpx.Response:
        return self._send("GET", path, params=query)

    def post(self, *path: str, submission: Submission, key: str) -> httpx.Response:
        """`key` is the Idempotency-Key."""
        headers = {"Idempotency-Key": key}
        if not submission.files:
            return self._send("POST", path, content=submission.document, headers=headers)
        if "document" in submission.files:
            raise Refusal(say("post_file_named_document"))
        parts = {name: (file.filename, file.data) for name, file in submission.files.items()}
        parts = {"document": ("document.json", submission.document), **parts}
        return self._send("POST", path, files=parts, headers=headers)

    def close(self) -> None:
        self._http.close()

    def _send(self, method: str, path: tuple[str, ...], **request: Any) -> httpx.Response:
        address = "/v1/" + "/".join(quote(segment, safe="") for segment in path)
        waits_s = list(_WAITS_S)
        while True:
            asked_s = 0
            try:
                reply = self._http.request(method, address, **request)
                if reply.status_code not in _BUSY or not waits_s:
                    return reply
                with suppress(ValueError):
                    asked_s = int(reply.headers.get("retry-after", ""))
            except httpx.RequestError as error:
                if not waits_s:
                    cause = str(error) or type(error).__name__
                    raise NoReply(say("post_no_reply", cause=cause)) from None
            time.sleep(min(max(asked_s, waits_s.pop(0)), _LONGEST_WAIT_S))


def read_as(model: type[Model], reply: httpx.Response) -> Model:
    """What the reply holds. Anything else is raised, in the service's own words if it has any."""
    if reply.is_success:
        with suppress(ValueError):
            return model.model_validate_json(reply.content)
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        if faults := [_fault(error) for error in reply.json()["errors"]]:
            raise Refusal.of(faults)
    said = clip(reply.headers.get("location") or " ".join(reply.text.split()), 200)
    raise Refusal(say("post_foreign_reply", status=reply.status_code, text=said))


def _fault(error: Mapping[str, Any]) -> Fault:
    known = {field.name for field in fields(Fault)}
    return Fault(**{name: value for name, value in error.items() if name in known})


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
