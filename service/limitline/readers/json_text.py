"""Strict JSON for measurement documents and posted rule sets, in any usual encoding."""

import json
import re
from typing import Any

import numpy as np
import orjson

from limitline.messages import say
from limitline.model.refusal import (
    MAX_BYTES,
    MAX_DEPTH,
    MAX_POINTS,
    Refusal,
    TooLarge,
    clip,
    pointer_to,
)
from limitline.readers.encoding import code_page, is_damaged_utf8, unicode_form

_MAX_CONTAINERS = 200_000
_MAX_STRINGS = 1_000_000
_MAX_ITEMS = MAX_POINTS * 5 // 2
_LONG_LIST = 64
_ESCAPED_MARK = re.compile(rb"\\u00(?:3a|5b|7b)", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf)", re.IGNORECASE)


def parse_json(data: bytes, filename: str | None = None) -> Any:
    """The value that `data` holds, or a refusal with the line or pointer of its fault."""
    if len(data) > MAX_BYTES:
        raise TooLarge(say("json_too_large", megabytes=MAX_BYTES >> 20), file=filename)
    data = _as_utf8(data, filename)
    marks = _count_marks(data, filename)
    try:
        value = orjson.loads(data)
    except orjson.JSONDecodeError as error:
        raise _syntax_refusal(error, filename) from None
    # orjson keeps the last of two equal keys. Each colon and opening bracket in the bytes is in
    # the value too unless one was dropped, so only a mismatch needs the slower parser.
    if _marks_in(value, 1) != marks or (b"\\" in data and _ESCAPED_MARK.search(data)):
        del value
        try:
            _check(json.loads(data, object_pairs_hook=tuple), (), filename)
        except RecursionError:
            raise Refusal(say("json_too_deep", depth=MAX_DEPTH), file=filename) from None
        return orjson.loads(data)
    return value


def _as_utf8(data: bytes, filename: str | None) -> bytes:
    encoding = unicode_form(data)
    if encoding is None and data.isascii():
        return data
    try:
        try:
            return data.decode(encoding or "utf-8").encode()
        except UnicodeDecodeError:
            if encoding or is_damaged_utf8(data) or not (encoding := code_page(data)):
                raise
            return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        raise Refusal(
            say("json_not_in_encoding"),
            file=filename,
            line=data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1,
        ) from None


def _count_marks(data: bytes, filename: str | None) -> int:
    """The colons and opening brackets in `data`, once it is known to be small enough to build."""
    codes = np.frombuffer(data, np.uint8)

    def count(mark: str) -> int:
        return int(np.count_nonzero(codes == ord(mark)))

    containers = count("[") + count("{")
    if len(data) > 2 * _MAX_ITEMS and count(",") > _MAX_ITEMS:
        raise TooLarge(say("json_too_many_points", points=MAX_POINTS), file=filename)
    if containers > _MAX_CONTAINERS or (
        len(data) > 2 * _MAX_STRINGS and count('"') > 2 * _MAX_STRINGS
    ):
        raise TooLarge(
            say("json_too_many_items", containers=_MAX_CONTAINERS, strings=_MAX_STRINGS),
            file=filename,
        )
    return containers + count(":")


def _marks_in(value: Any, depth: int) -> int:
    """The colons and opening brackets that `value` accounts for, never more than it has."""
    kind = type(value)
    if kind is str:
        return int(value.count(":") + value.count("[") + value.count("{"))
    if (kind is not dict and kind is not list) or depth > MAX_DEPTH:
        return 0
    if kind is dict:
        inside = sum(_marks_in(item, depth + 1) for item in value.values())
        return 1 + len(value) + _marks_in("".join(value), depth) + inside
    if len(value) > _LONG_LIST and not isinstance(value[0], str | dict | list):
        return 1  # A sweep. Anything else among its numbers shows as a mismatch.
    return 1 + sum(_marks_in(item, depth + 1) for item in value)


def _check(node: Any, path: tuple[str | int, ...], filename: str | None) -> None:
    """Refuse duplicate keys and deep nesting, in a value whose objects are tuples of pairs."""
    if not isinstance(node, list | tuple):
        return
    if len(path) >= MAX_DEPTH:
        raise Refusal(
            say("json_too_deep", depth=MAX_DEPTH), pointer=pointer_to(*path), file=filename
        )
    seen = set()
    for key, item in node if isinstance(node, tuple) else enumerate(node):
        if isinstance(key, str):
            if key in seen:
                raise Refusal(
                    say("json_duplicate_key", key=clip(key)),
                    pointer=pointer_to(*path, key),
                    file=filename,
                )
            seen.add(key)
        if isinstance(item, list | tuple):
            _check(item, (*path, key), filename)


def _syntax_refusal(error: orjson.JSONDecodeError, filename: str | None) -> Refusal:
    text, cause = error.doc, error.msg
    here = text[max(error.pos - 1, 0) : error.pos + 24]
    if not text.strip():
        return Refusal(say("json_empty"), file=filename, line=1)
    if "infinity" in cause or _NOT_FINITE.match(here) or _NOT_FINITE.match(here, 1):
        detail = say("json_not_finite")
    elif "surrogate" in cause:
        detail = say("json_lone_surrogate")
    elif "depth" in cause or "recursion" in cause:
        detail = say("json_too_deep", depth=MAX_DEPTH)
    elif "end of data" in cause:
        detail = say("json_cut_short")
    else:
        near = clip(text[error.pos : error.pos + 24].partition("\n")[0])
        detail = say("json_syntax", column=error.colno, near=near, cause=cause)
    return Refusal(detail, file=filename, line=error.lineno)
