"""The little Markdown that the pages need. An author's text stays text."""

import re
from collections.abc import Iterable

_MARKUP = re.compile(r"[\\*<\[\]|]|(?<!\w)_|_(?!\w)")
_CONTROL = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def text(words: str) -> str:
    """Only code spans keep their meaning, as notes use them for names."""
    pieces = re.split(r"`([^`]+)`", _CONTROL.sub(" ", words))
    return "".join(
        code(piece) if index % 2 else _MARKUP.sub(r"\\\g<0>", piece).replace("`", "'")
        for index, piece in enumerate(pieces)
    )


def code(words: str) -> str:
    return "`" + _CONTROL.sub(" ", words).replace("`", "'").replace("|", "\\|") + "`"


def grid(head: list[str], rows: Iterable[list[str]]) -> str:
    """Empty where there are no rows. The cells are Markdown already."""
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    top = ["| " + " | ".join(head) + " |", "|" + "---|" * len(head)]
    return "\n".join(top + lines) if lines else ""


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def blocks(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def section(heading: str, *parts: str) -> str:
    """Empty where there is nothing under the heading."""
    return blocks(f"## {heading}", *parts) if any(parts) else ""
