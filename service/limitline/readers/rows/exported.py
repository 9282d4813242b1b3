"""The rows of an instrument's export, whose width and decimal mark the rows themselves show."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.traces import Floats
from limitline.readers.cells import Decimal, split
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.source import Source

_CHUNK = 131_072
_FIRST_ROW = re.compile(r'^[ \t"]*[-+]?[.,]?[0-9]', re.MULTILINE)
_POINTED = re.compile(r"[0-9]\.[0-9]")
_QUOTED_COMMA = re.compile(r'"[-+]?[0-9]+,(?![0-9]{3}")[0-9]+(?:[eE][-+]?[0-9]+)?"')
_FIRST_TEXT = re.compile(r'\n[ \t"]*[^-+.,;0-9\s"]')


def instrument_rows(
    source: Source,
    start: int,
    separator: str,
    *,
    end: int | None = None,
    least: int = 2,
    most: int = 1024,
) -> tuple[Floats, int]:
    """The first columns of the rows up to `end`, or else the next text; and where they end."""
    end = next_text(source, start) if end is None else end
    first = _FIRST_ROW.search(source.text, start, end)
    row = source.text[first.start() : source.next_line(first.start()) - 1] if first else ""
    width = len(split(row, separator))
    columns = [Column(index) for index in range(min(max(width, least), most))]
    decimal = instrument_decimal(source.text, start, end, separator)
    rows = read_rows(source, Block(start, end, separator, columns, max(width, least), decimal))
    if not len(rows):
        raise source.refusal(say("file_ends_before_rows"), start)
    return rows, end


def next_text(source: Source, start: int) -> int:
    """Where the next line that starts with a word does."""
    # NumPy skips the stretches that hold no letter many times faster than the pattern does.
    for at in range(start, len(source.text), _CHUNK):
        letters = np.frombuffer(source.text[at : at + _CHUNK].encode(), np.uint8) > ord(";")
        if letters.any():
            line = source.text.rfind("\n", 0, at + int(letters.argmax()))
            text = _FIRST_TEXT.search(source.text, max(line, 0))
            return text.start() + 1 if text else len(source.text)
    return len(source.text)


def instrument_decimal(text: str, start: int, end: int, separator: str) -> Decimal:
    """Instruments write no thousands marks, so a comma that parts no cells is a decimal mark."""
    if separator == ",":
        return "," if _QUOTED_COMMA.search(text, start, min(start + 4096, end)) else "."
    pointed = _POINTED.search(text, start, min(start + 4096, end))
    return "," if not pointed and text.find(",", start, end) >= 0 else "."
