"""Even rows whose wanted cells are all plain numbers, read at once."""

import numpy as np
import orjson

from limitline.model.traces import Floats
from limitline.readers.cells import SPACES
from limitline.readers.rows.block import Block


def clean_rows(text: str, block: Block) -> Floats | None:
    """None if any row needs a closer look."""
    if any(c.unit_in_rows or c.words is not None for c in block.columns) or text.isspace():
        return None
    if block.decimal == ",":
        if "." in text or block.separator == ",":
            return None
        text = text.replace(",", ".")
    rows = _bare_numbers(text, block)
    return _some_columns(text, block) if rows is None else rows


def _bare_numbers(text: str, block: Block) -> Floats | None:
    """Rows of equal width are one long JSON list, which orjson parses in half NumPy's time."""
    data, mark = text.encode(), block.separator.encode()
    marks = data.translate(None, b"0123456789.+-eE ")
    row = marks[: marks.find(b"\n") + 1]
    if len(mark) > 1 or not row or row.strip(mark) != b"\n":
        return None
    count = len(marks) // len(row)
    closed = data.endswith(mark + b"\n") and data.count(mark + b"\n") == count
    width, indices = len(row) - closed, [column.index for column in block.columns]
    if marks != row * count or not max(indices) < width <= block.width:
        return None
    listed = data.translate(bytes.maketrans(mark + b"\n", b", " if closed else b",,"))
    try:
        numbers = orjson.loads(b"[%b0]" % listed)
    except orjson.JSONDecodeError:
        return None
    if len(numbers) != count * width + 1:
        return None
    return np.fromiter(numbers, np.float64, count * width).reshape(count, width)[:, indices]


def _some_columns(text: str, block: Block) -> Floats | None:
    spaced = block.separator == SPACES
    lines = text.split("\n")
    if not spaced and not _is_even(text, lines[0], block):
        return None
    indices = [column.index for column in block.columns]
    try:
        rows = np.loadtxt(
            lines,
            delimiter=None if spaced else block.separator,
            usecols=None if spaced else indices,
            comments=None,
            quotechar='"',
            ndmin=2,
        )
    except ValueError:
        return None
    if spaced:
        if not max(indices) < rows.shape[1] <= block.width:
            return None
        rows = rows[:, indices]
    elif '"' in text and len(rows) != len(lines) - lines.count(""):
        return None  # An open quote has swallowed rows.
    return rows if np.isfinite(rows[:, 0]).all() and not np.isinf(rows).any() else None


def _is_even(text: str, first: str, block: Block) -> bool:
    """Whether no row has cells past the table's width, which `loadtxt` would pass over."""
    codes = np.frombuffer(text.encode(), np.uint8)
    parting, ends = codes == ord(block.separator), codes == ord("\n")
    extra = first.count(block.separator) + 1 - block.width
    rows = np.count_nonzero(ends) - np.count_nonzero(ends[1:] & ends[:-1])
    if np.count_nonzero(parting) != rows * first.count(block.separator):
        return False
    if extra == 1 and first.endswith(block.separator):
        return bool(np.count_nonzero(parting[:-1] & ends[1:]) == rows)
    return extra <= 0 or text.count(block.separator * extra + "\n") == rows
