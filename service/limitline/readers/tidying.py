"""Text as the readers want it: one kind of line end, half-width digits and no padding."""

import re
import unicodedata

import numpy as np

DAMAGE = "\ufffd"
"""Stands for a control character in a number, so that the cell reads as no number at all."""

_DASHES = str.maketrans("−‐‑‒–—―\u2028\u2029", "-------  ")
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９．－−", "0123456789.--")
_FOR_EXCEL = re.compile(r'"?sep=."?[,;\t]*(?=\n)', re.IGNORECASE)
# These would be removed as padding, or pass for blanks, and so change a number unseen.
_SILENT_CONTROLS = "\x00\x0b\x0c\x1a\x1c\x1d\x1e\x1f\x85"
_CONTROL_IN_NUMBER = re.compile(f"(?<=[-+0-9.,;\t ])[{_SILENT_CONTROLS}]++(?=[0-9.])")
_RETURN_IN_NUMBER = re.compile(r"(?<=[0-9.,;\t])\r(?=[0-9.])")
_BLANKS = '\n\r\t ,;"\x00\u3000'
_BLANK_RUN = re.compile(f"(?<![{_BLANKS}])[{_BLANKS}]{{256,}}+")


def without_blank_runs(text: str) -> tuple[str, list[tuple[int, int]]]:
    """`text` without long runs of empty rows; and after which line how many were taken out."""
    sample = text[::97]
    if len(text) < 100_000 or 2 * sum(map(sample.count, _BLANKS)) < len(sample):
        return text, []
    end = "\n" if "\n" in text else "\r"
    kept, runs, position, lines = [], [], 0, 0
    for run in _BLANK_RUN.finditer(text):
        first, last = text.find(end, *run.span()), text.rfind(end, *run.span())
        if first < last:
            kept.append(text[position:first])
            lines += kept[-1].count(end)
            runs.append((lines + 1, text.count(end, first, last)))
            position = last
    return "".join([*kept, text[position:]]), runs


def tidy(text: str) -> str:
    if any(control in text for control in _SILENT_CONTROLS):
        text = _CONTROL_IN_NUMBER.sub(DAMAGE, text)
    # Most exports fit Latin-1, which is copied and not converted, and has no wide characters.
    try:
        encoding, data = "latin-1", text.encode("latin-1")
    except UnicodeEncodeError:
        encoding, data = "utf-8", _half_width(text).encode("utf-8", "replace")
    if _has_lone_returns(data):
        text = _rows_kept_whole(data.decode(encoding).replace("\r\n", "\n")).replace("\r", "\n")
    else:
        text = data.replace(b"\r", b"").decode(encoding)
    text = text.replace("\xa0", " ").replace("\x85", " ")
    for padding in "\x00\x1a\ufeff\u200b\u200e\u200f":
        if padding in text:
            text = text.replace(padding, "")
    if hint := _FOR_EXCEL.match(text):
        text = text[hint.end() :]  # Its line end stays, and so do the line numbers.
    return text


def _has_lone_returns(data: bytes) -> bool:
    """Dropping every CR is much the faster way, and is right unless one ends a line by itself."""
    if b"\r" not in data:
        return False
    codes = np.frombuffer(data, np.uint8)
    after = codes[1:][codes[:-1] == ord("\r")]
    return bool(((after != ord("\n")) & (after != ord("\r"))).any())


def _rows_kept_whole(text: str) -> str:
    """A CR within a line that has no more cells than the line above is damage, not a line end."""
    if text.count("\r") > text.count("\n"):
        return text

    def separators(line: str) -> int:
        return sum(map(line.count, ",;\t")) or len(re.findall(r"\S +(?=\S)", line))

    lines = text.split("\n")
    for index, line in enumerate(lines):
        if index and "\r" in line and separators(line) == separators(lines[index - 1]):
            lines[index] = _RETURN_IN_NUMBER.sub(DAMAGE, line)
    return "\n".join(lines)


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
