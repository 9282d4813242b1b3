"""Multipart bodies, with each part's bytes exactly as they were sent.

Starlette's form parser decodes a field as text, which would alter a document in Shift JIS.
"""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from urllib.parse import unquote_to_bytes

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from limitline.judging.submission import Submission, Upload
from limitline.messages import say
from limitline.model.filenames import as_meant
from limitline.model.refusal import Refusal, TooLarge, clip

_MOST_PARTS = 1000


@dataclass
class _Part:
    headers: list[list[bytes]] = field(default_factory=lambda: [[b"", b""]])
    chunks: list[bytes] = field(default_factory=list)


def is_multipart(content_type: str) -> bool:
    return content_type.lstrip().lower().startswith("multipart/")


def submission_in(body: bytes, content_type: str) -> Submission:
    """Any other content type is taken as JSON, since curl calls everything a form."""
    if not is_multipart(content_type):
        return Submission(body)
    files = parts_in(body, content_type)
    if "document" not in files:
        raise Refusal(say("multipart_without_document"))
    return Submission(files.pop("document").data, files)


def parts_in(body: bytes, content_type: str) -> dict[str, Upload]:
    """By part name; parts that share a name, as from one file picker, go by their filenames."""
    named = []
    for part in _split(body, parse_options_header(content_type)[1].get(b"boundary", b"")):
        headers = {name.lower(): value for name, value in part.headers}
        disposition = headers.get(b"content-disposition", b"")
        name, filename = _named(b"name", disposition), _named(b"filename", disposition)
        data = b"".join(part.chunks)
        # A browser sends a file picker that was left empty.
        if data or filename or name == "document":
            named.append((name or filename, Upload(filename or name, data)))
    counts = Counter(name for name, _ in named)
    parts: dict[str, Upload] = {}
    for name, upload in named:
        key = name if counts[name] == 1 or name == "document" else upload.filename
        if not key or key in parts:
            raise Refusal(say("part_name_repeated", name=clip(key)))
        parts[key] = upload
    return parts


def _split(body: bytes, boundary: bytes) -> list[_Part]:
    if not boundary:
        raise Refusal(say("multipart_without_boundary"))
    parts: list[_Part] = []
    ended = []

    def begin() -> None:
        if len(parts) == _MOST_PARTS:
            raise TooLarge(say("parts_too_many", most=_MOST_PARTS))
        parts.append(_Part())

    def header(side: int, text: bytes) -> None:
        parts[-1].headers[-1][side] += text

    try:
        MultipartParser(
            boundary,
            {
                "on_part_begin": begin,
                "on_header_field": lambda data, start, end: header(0, data[start:end]),
                "on_header_value": lambda data, start, end: header(1, data[start:end]),
                "on_header_end": lambda: parts[-1].headers.append([b"", b""]),
                "on_part_data": lambda data, start, end: parts[-1].chunks.append(data[start:end]),
                "on_end": lambda: ended.append(True),
            },
        ).write(body)
    except FormParserError:
        ended.clear()
    if not ended:
        raise Refusal(say("multipart_malformed"))
    return parts


def _named(parameter: bytes, disposition: bytes) -> str:
    """A part's `name` or `filename`, from the starred form of RFC 8187 where it has one."""
    text = _text(parse_options_header(disposition)[1].get(parameter, b""))
    starred = re.search(rb";\s*%s\*=\"?([\w-]*)'[\w-]*'([^;\"]*)" % parameter, disposition)
    if starred:
        with suppress(LookupError, ValueError):
            text = unquote_to_bytes(starred[2].strip()).decode(starred[1].decode() or "utf-8")
    if parameter == b"filename" and not as_meant(text).isascii():
        # Reports print it, and set-ups match patterns to it. `50%25.csv` may be meant as it is.
        text = as_meant(text)
    if len(as_meant(text)) > 255 or any(character < " " for character in text):
        raise Refusal(say("part_name_unfit"))
    return clip(text, 1000)


def _text(raw: bytes) -> str:
    """A name in UTF-8, in CP932 as Japanese Windows sends it, or MIME-encoded as .NET does."""
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        text = raw.decode("cp932", "replace")
    if text.startswith("=?"):
        with suppress(HeaderParseError, LookupError, ValueError):
            text = str(make_header(decode_header(text)))
    return text
