"""The text of one file, and what a reader has to say about it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from limitline.messages import say
from limitline.model.refusal import MAX_POINTS, Refusal, TooLarge, clip
from limitline.model.traces import Hints, SkippedRow

HEAD_CHARACTERS = 65_536
_MAX_TRACES = 1000
_MAX_REMARKS = 20
_DASHES = str.maketrans("−‐‑‒–—―\u2028\u2029", "-------  ")
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９．－−", "0123456789.--")
_LONGEST_LINE = 1_000_000
_FOR_EXCEL = re.compile(r'"?sep=."?[,;\t]*(?=\n)', re.IGNORECASE)
_LINE = re.compile(r"^[ \t,;]*+[^\n]+", re.MULTILINE)


@dataclass
class Source:
    """Positions are offsets into `text`; they become line numbers only in a message."""

    name: str
    text: str
    hints: Hints
    skipped: list[SkippedRow] = field(default_factory=list)
    skipped_count: int = 0
    notes: list[str] = field(default_factory=list)
    has_last_line_end: bool = field(init=False)
    _points: int = 0
    _traces: int = 0

    def __post_init__(self) -> None:
        self.has_last_line_end = self.text.endswith("\n")
        if not self.has_last_line_end:
            self.text += "\n"

    @property
    def head(self) -> str:
        """Enough of the start to tell the format by."""
        return self.text[:HEAD_CHARACTERS]

    def lines(self, start: int = 0, end: int | None = None) -> Iterator[tuple[int, str]]:
        """Each line that holds more than blanks and separators, with its position."""
        for line in _LINE.finditer(self.text, start, len(self.text) if end is None else end):
            if line.end() - line.start() > _LONGEST_LINE:
                raise self.refusal(say("line_too_long"), line.start())
            if not line[0].isspace():
                yield line.start(), line[0]

    def next_line(self, position: int) -> int:
        """Where the line after the one at `position` starts."""
        return self.text.find("\n", position) + 1 or len(self.text)

    def line_number(self, position: int) -> int:
        return self.text.count("\n", 0, min(position, len(self.text) - 1)) + 1

    def refusal(
        self,
        detail: str,
        position: int = 0,
        field: str | None = None,
        choices: Iterable[str] | None = None,
    ) -> Refusal:
        line = self.line_number(position)
        return Refusal(detail, file=self.name, line=line, field=field, choices=choices)

    def skip(self, position: int, reason: str) -> None:
        self.skipped_count += 1
        if len(self.skipped) < _MAX_REMARKS:
            self.skipped.append(SkippedRow(self.line_number(position), reason))

    def note(self, text: str) -> None:
        text = clip(text, 300)
        if len(self.notes) < _MAX_REMARKS and text not in self.notes:
            self.notes.append(text)

    def reserve(self, points: int, traces: int = 0) -> None:
        """Count what is about to be built against the caps on the whole file."""
        self._points += points
        self._traces += traces
        if self._points > MAX_POINTS or self._traces > _MAX_TRACES:
            raise TooLarge(say("file_too_many_points", points=MAX_POINTS), file=self.name)


def tidy(text: str) -> str:
    """`text` with one kind of line end, half-width digits and signs, and no padding bytes."""
    # Most exports fit Latin-1, which is copied and not converted, and has no wide characters.
    try:
        encoding, data = "latin-1", text.encode("latin-1")
    except UnicodeEncodeError:
        encoding, data = "utf-8", _half_width(text).encode("utf-8", "replace")
    text = _line_feeds(data).decode(encoding).replace("\xa0", " ").replace("\x85", " ")
    for padding in "\x00\x1a\ufeff\u200b\u200e\u200f":
        if padding in text:
            text = text.replace(padding, "")
    if hint := _FOR_EXCEL.match(text):
        text = text[hint.end() :]  # Its line end stays, and so do the line numbers.
    return text


def _line_feeds(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    codes = np.frombuffer(data, np.uint8)
    after = codes[1:].take(np.flatnonzero(codes[:-1] == ord("\r")))
    # Dropping every CR is much the faster way, and is right unless one ends a line by itself.
    if ((after != ord("\n")) & (after != ord("\r"))).any():
        return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\r", b"")


def _half_width(text: str) -> str:
    # Piece by piece, so that one micro sign in a header does not slow down a long sweep.
    pieces = (text[start : start + 4096] for start in range(0, len(text), 4096))
    return "".join(piece if piece.isascii() else _narrowed(piece) for piece in pieces)


def _narrowed(text: str) -> str:
    text = text.translate(_WIDE_DIGITS)
    return text if text.isascii() else _WIDE.sub(_narrow, text)


# Superscripts and fractions stay as they are: 10³ must not turn into 103.
_WIDE = re.compile(r"[\u2000-\u2015\u2028\u2029\u202f\u2212\u3000\u3380-\u33df\uff01-\uff9f]+")


def _narrow(wide: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", wide[0].translate(_DASHES))
