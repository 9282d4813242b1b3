"""Who may come in: this machine alone while there are no keys, and keys alone after that."""

import ipaddress
import math
import re
import time
from functools import lru_cache
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import Scope

from limitline.messages import say
from limitline.records.current import View
from limitline.records.keys import Caller, hash_of

# What proxies, tunnels and content networks add to a request that they pass on.
_RELAYED = re.compile(
    r"via|forwarded.*|x-(?:forwarded|original|envoy|arr)(?:-.*)?|.*(?:real|client|connecting)-ip"
)


def needs_key(path: str) -> bool:
    public = path.startswith("/v1/schemas/") or path == "/v1/ledger/public-key"
    return path.startswith("/v1/") and not public


@lru_cache(maxsize=64)
def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def check_local(scope: Scope, headers: Headers) -> None:
    """Keeps other sites' pages, and names rebound to 127.0.0.1, away from an open service."""
    host = headers.get("host", "localhost")
    client = scope.get("client")
    relayed = any(_RELAYED.fullmatch(name) for name in headers)
    if relayed or not _names_loopback(host) or (client and not is_loopback(client[0])):
        raise HTTPException(403, say("open_to_this_machine"))
    origin = headers.get("origin")
    foreign = origin is not None and origin.partition("://")[2].lower() != host.lower()
    if headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        followed_link = headers.get("sec-fetch-dest") == "document" and scope["method"] == "GET"
        foreign = foreign or needs_key(scope["path"]) or not followed_link
    if foreign:
        raise HTTPException(403, say("open_to_own_pages"))


def identify(headers: Headers, view: View) -> Caller:
    scheme, _, secret = headers.get("authorization", "").strip().partition(" ")
    if scheme.lower() != "bearer":
        detail = say("key_needed")
        raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
    if caller := view.callers.get(hash_of(secret.strip())):
        return caller
    detail = say("key_unknown")
    raise HTTPException(401, detail, {"WWW-Authenticate": 'Bearer error="invalid_token"'})


class RateLimit:
    """A token bucket for each key, which holds one minute's allowance."""

    def __init__(self, per_minute: int) -> None:
        self._per_minute = per_minute
        self._buckets: dict[str | None, tuple[float, float]] = {}

    def take(self, caller: Caller) -> None:
        if not self._per_minute:
            return
        now, per_second = time.monotonic(), self._per_minute / 60
        tokens, then = self._buckets.get(caller.key_id, (self._per_minute, now))
        tokens = min(self._per_minute, tokens + (now - then) * per_second)
        if tokens < 1:
            wait = math.ceil((1 - tokens) / per_second)
            detail = say("key_over_rate", rate=self._per_minute, wait=wait)
            raise HTTPException(429, detail, {"Retry-After": str(wait)})
        self._buckets[caller.key_id] = (tokens - 1, now)


@lru_cache(maxsize=64)
def _names_loopback(host_header: str) -> bool:
    try:
        return "@" not in host_header and is_loopback(urlsplit(f"//{host_header}").hostname or "")
    except ValueError:
        return False
