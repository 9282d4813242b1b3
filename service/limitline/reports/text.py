"""Users' text made fit to show, and how much room it takes."""

import re
import unicodedata
from collections.abc import Callable

# Controls, surrogates, non-characters and the marks that reverse the direction of writing.
_UNPRINTABLE = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_LINE_END = re.compile("\r\n?|[\u2028\u2029]")
_WIDE = "\u2e80-\U0010ffff"
_CLOSING = "、。，．）」』】・：；？！ーっゃゅょッャュョ"
# A line may break after a Latin word or any wide character, but not before closing punctuation.
_PIECE = re.compile(f"[（「『【]*(?:[^ {_WIDE}]+|[{_WIDE}])[{_CLOSING}]* *| +")
_JOINTS = re.compile(r"(?<=[._/\\,])")


def printable(text: str) -> str:
    """`text` with nothing in it but characters and line feeds."""
    return _UNPRINTABLE.sub("?", _LINE_END.sub("\n", text).replace("\t", " "))


def ems(text: str) -> float:
    """A generous guess at the width of `text` in any sans-serif font, in ems."""
    return sum(1.0 if unicodedata.east_asian_width(char) in "WFA" else 0.57 for char in text)


def shortened(text: str, room_ems: float) -> str:
    """`text` on one line, cut to fit."""
    text = text.replace("\n", " ")
    if ems(text) <= room_ems:
        return text
    return wrapped(text, room_ems - 1, ems)[0] + "…"


def wrapped(text: str, room: float, width_of: Callable[[str], float]) -> list[str]:
    """The lines of `text`, none wider than `room`."""
    lines = []
    for paragraph in text.split("\n"):
        if width_of(paragraph) <= room:
            lines.append(paragraph)
            continue
        line, used = "", 0.0
        for word in _PIECE.findall(paragraph):
            for piece in _fitting(word, room, width_of):
                if line and used + width_of(piece.rstrip()) > room:
                    lines.append(line.rstrip())
                    line, used = "", 0.0
                line += piece
                used += width_of(piece)
        lines.append(line.rstrip())
    return lines


def _fitting(word: str, room: float, width_of: Callable[[str], float]) -> list[str]:
    """A word too long for a line breaks at its dots and underscores, or else anywhere."""
    if width_of(word.rstrip()) <= room:
        return [word]
    parts = _JOINTS.split(word)
    return [piece for part in parts for piece in ([part] if width_of(part) <= room else part)]
