"""Rows that NumPy can still split, though some cells hold words, units or placeholders."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from limitline.model.traces import Floats
from limitline.model.units import find_unit
from limitline.readers.cells import SPACES, Decimal, is_lost_reading, is_no_reading
from limitline.readers.rows.block import Block, Column

_NUMBER = (
    r" *([-+]?(?:[0-9]{1,30}|[1-9][0-9]{0,2}(?:[%s][0-9]{3}){1,9})(?:[%s][0-9]{1,30})?"
    r"(?:[eE][-+]?[0-9]{1,2})?) *([A-Za-zµμ][A-Za-zµμ/]{1,9})? *"
)
_NUMBERS = {".": re.compile(_NUMBER % (",", ".")), ",": re.compile(_NUMBER % (".", ","))}


def mixed_rows(text: str, block: Block) -> Floats | None:
    """None if any row needs a closer look."""
    # NumPy takes a quote after a blank for text.
    if block.separator == SPACES or ' "' in text or _has_extra_cells(text, block):
        return None
    blanks = block.separator + " \t"
    lines = [line for line in text.split("\n") if line.strip(blanks)]
    converters: dict[Any, Callable[[str], float]] = {
        column.index: _converter(column, block.decimal) for column in block.columns
    }
    converters |= {c.unit_index: _unit_check(c) for c in block.columns if c.unit_index is not None}
    if not lines or len(converters) < len(block.columns):
        return None
    if text.count(block.separator) < len(lines) * (block.width - 1):
        return None  # Some row has lost a cell.
    try:
        rows = np.loadtxt(
            lines,
            delimiter=block.separator,
            usecols=list(converters),
            converters=converters,
            comments=None,
            quotechar='"',
            ndmin=2,
            encoding=None,
        )
    except ValueError:
        return None
    whole = len(rows) == len(lines) and np.isfinite(rows[:, 0]).all() and not np.isinf(rows).any()
    return rows[:, : len(block.columns)] if whole else None


def _has_extra_cells(text: str, block: Block) -> bool:
    mark = re.escape(block.separator)
    cell = rf'(?:"[^"\n]*+")?+[^{mark}\n]*+'
    return bool(re.search(rf"\n(?:{cell}{mark}){{{block.width}}}[{mark} ]*+[^\n]", "\n" + text))


def _converter(column: Column, decimal: Decimal) -> Callable[[str], float]:
    if (words := column.words) is not None:
        return lambda cell: words.setdefault(cell.strip(), len(words))
    match, thousands = _NUMBERS[decimal].fullmatch, "," if decimal == "." else "."
    check_unit = _unit_check(column)
    bare = not column.unit_in_rows or column.unit_index is not None

    def convert(cell: str) -> float:
        if bare and decimal == "." and "," not in cell and "_" not in cell and cell[-1:].isdigit():
            return float(cell)
        if parts := match(cell):
            if parts[2] or not bare:
                check_unit(parts[2] or "")
            return float(parts[1].replace(thousands, "").replace(",", "."))
        if is_no_reading(cell.strip()) and not is_lost_reading(cell.strip()):
            return math.nan
        raise ValueError(cell)

    return convert


def _unit_check(column: Column) -> Callable[[str], float]:
    @lru_cache(maxsize=8)
    def check(word: str) -> float:
        if column.unit is None or find_unit(word.strip()) != column.unit:
            raise ValueError(word)
        return 0.0

    return check
