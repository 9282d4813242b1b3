"""Multipart bodies, with each part's bytes exactly as they were sent.

Starlette's form parser decodes a field as text, which would alter a document in Shift JIS.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from email.errors import HeaderParseError
from email.header import decode_header, make_header

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from limitline.judging.submission import Submission, Upload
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
        raise Refusal(
            "A multipart request needs its JSON in a part named `document`, "
            "as in curl -F document=@document.json -F scan=@scan.csv."
        )
    return Submission(files.pop("document").data, files)


def parts_in(body: bytes, content_type: str) -> dict[str, Upload]:
    """By part name; parts that share a name, as from one file picker, go by their filenames."""
    named = []
    for part in _split(body, parse_options_header(content_type)[1].get(b"boundary", b"")):
        headers = {name.lower(): value for name, value in part.headers}
        options = parse_options_header(headers.get(b"content-disposition"))[1]
        name, filename = (_text(options.get(key, b"")) for key in (b"name", b"filename"))
        data = b"".join(part.chunks)
        # A browser sends a file picker that was left empty.
        if data or filename or name == "document":
            named.append((name or filename, Upload(filename or name, data)))
    counts = Counter(name for name, _ in named)
    parts: dict[str, Upload] = {}
    for name, upload in named:
        key = name if counts[name] == 1 or name == "document" else upload.filename
        if not key or key in parts:
            raise Refusal(f"Give each part a name of its own: '{clip(key)}' is empty or repeated.")
        parts[key] = upload
    return parts


def _split(body: bytes, boundary: bytes) -> list[_Part]:
    if not boundary:
        raise Refusal("The Content-Type names no boundary. Let the HTTP library set that header.")
    parts: list[_Part] = []
    ended = []

    def begin() -> None:
        if len(parts) == _MOST_PARTS:
            raise TooLarge(f"A request holds at most {_MOST_PARTS} parts.")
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
        raise Refusal("The multipart body is cut short or malformed. Send it again.")
    return parts


def _text(raw: bytes) -> str:
    """A name in UTF-8, in CP932 as Japanese Windows sends it, or MIME-encoded as .NET does."""
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        text = raw.decode("cp932", "replace")
    if text.startswith("=?"):
        with suppress(HeaderParseError, LookupError, ValueError):
            text = str(make_header(decode_header(text)))
    if len(text) > 255 or any(character < " " for character in text):
        raise Refusal("A part's name or filename has control characters or over 255 characters.")
    return clip(text, 255)
