"""Strict JSON for measurement documents and posted rule sets, in any usual encoding."""

import json
import re
from typing import Any

import numpy as np
import orjson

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
_TOO_DEEP = f"The JSON is nested more than {MAX_DEPTH} levels deep. Flatten it."


def parse_json(data: bytes, filename: str | None = None) -> Any:
    """The value that `data` holds, or a refusal with the line or pointer of its fault."""
    if len(data) > MAX_BYTES:
        raise TooLarge(f"The JSON is over {MAX_BYTES >> 20} MB. Split it.", file=filename)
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
            raise Refusal(_TOO_DEEP, file=filename) from None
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
            "The JSON is cut short, holds half a surrogate pair, or is not in UTF-8, UTF-16 or "
            "Shift_JIS. Save it as UTF-8.",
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
        raise TooLarge(
            f"The JSON holds more than {MAX_POINTS:,} points. Split it into several documents.",
            file=filename,
        )
    if containers > _MAX_CONTAINERS or (
        len(data) > 2 * _MAX_STRINGS and count('"') > 2 * _MAX_STRINGS
    ):
        raise TooLarge(
            f"The JSON holds more than {_MAX_CONTAINERS:,} lists and objects or {_MAX_STRINGS:,} "
            "strings. Send a sweep as two lists of numbers, `frequencies` and `values`.",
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
        raise Refusal(_TOO_DEEP, pointer=pointer_to(*path), file=filename)
    seen = set()
    for key, item in node if isinstance(node, tuple) else enumerate(node):
        if isinstance(key, str):
            if key in seen:
                raise Refusal(
                    f"Duplicate key '{clip(key)}' in one object. Keep one of them.",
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
        return Refusal("The JSON is empty. Send a document.", file=filename, line=1)
    if "infinity" in cause or _NOT_FINITE.match(here) or _NOT_FINITE.match(here, 1):
        detail = (
            "NaN, Infinity and numbers too large to hold, such as 1e999, are not JSON. "
            "Write null, which means no reading."
        )
    elif "surrogate" in cause:
        detail = "A string holds a lone surrogate (\\uD800 to \\uDFFF). Write the whole character."
    elif "depth" in cause or "recursion" in cause:
        detail = _TOO_DEEP
    elif "end of data" in cause:
        detail = "The JSON is cut short: it ends inside a value. Send all of it."
    else:
        near = clip(text[error.pos : error.pos + 24].partition("\n")[0])
        detail = f"Not valid JSON at column {error.colno}, near '{near}': {cause}."
    return Refusal(detail, file=filename, line=error.lineno)
