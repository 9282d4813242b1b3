"""Addresses behind a proxy, which may put the service under a path and speak HTTPS for it."""

import re

from starlette.datastructures import Headers

# The names of the first step must not be taken for a host, as in `//other.example`.
_PREFIX = re.compile(r"(?:/[\w~-][\w.~-]{0,99}){1,10}", re.ASCII)
_SCHEME_AND_HOST = re.compile(rb"^https?://[^/]*")


def is_prefix(text: str) -> bool:
    return _PREFIX.fullmatch(text) is not None


def prefix_of(headers: Headers, root_path: str) -> str:
    """The path that the client sees the service under; empty at the root."""
    forwarded = headers.get("x-forwarded-prefix", "").rstrip("/")
    return root_path or (forwarded if is_prefix(forwarded) else "")


def without_prefix(path: str, root_path: str) -> str:
    """Some proxies strip the prefix, and some pass it on."""
    return path.removeprefix(root_path) if path.startswith(f"{root_path}/") else path


def location_for(location: bytes, prefix: str) -> bytes:
    """A path alone, so that the client keeps the scheme and the host that it came by."""
    path = _SCHEME_AND_HOST.sub(b"", location)
    return prefix.encode() + path if path.startswith(b"/") else path
