"""One line as cells, and one cell as a number."""

import csv
import math
import re
from collections.abc import Sequence
from typing import Literal, TypeAlias

from limitline.model.units import Unit, find_unit

Decimal: TypeAlias = Literal[".", ","]

UNCALCULATED = "=uncalculated"
"""Stands in a workbook's text for a formula whose result was never worked out."""

SPACES = " "
"""The separator that stands for any run of blanks."""

_NO_READING = re.compile(
    r"[-ー\s*/]*|[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#\w*)|n[./]?[ad]\.?|null|none"
    r"|#[\w/]+[!?]?|未測定|欠測|なし",
    re.IGNORECASE,
)
# Over range, or a formula that failed: there was a reading, and it may have been a high one.
_LOST_READING = re.compile(
    r"\+?(?:inf(?:inity)?|∞|1[.,]#(?:INF\d*|J))|#(?!N/A|NV$)[\w/]+[!?]", re.IGNORECASE
)
_MARKS = re.compile(
    r"^(?:約|ca\.|approx\.?|[^\w.+-])+|(?: ?[(\[].*|[^\w.°%]+\d?| ?(?:OVLD?|NG|以上|以下|付近))$",
    re.IGNORECASE,
)
# It starts with a number, and somewhere has a number followed by a second that is no frequency.
_RUN_TOGETHER = re.compile(
    r"\W{0,3}(?=[0-9])(?:.*[ \t;,|])??[0-9][0-9.e+-]{0,30}(?: ?[kMG]?Hz)?[ \t;,|]+"
    r"[-+]?[0-9][0-9.e+-]{0,30}(?: ?dB\S*|[ \t;,|]+(?![kMG]?Hz)|$)",
    re.IGNORECASE,
)
_NOT_LEVELS = ("frequency", "angle", "time", "period", "length", "temperature")
_NUMBER = re.compile(
    r"(?P<sign>[-+ー▲△]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,]|['’ ](?=[0-9]{3}(?![0-9])))*+)"
    r"(?P<power>[eEdD][-+]?[0-9]{1,4})? *(?P<suffix>[^0-9\s.,+-].{0,19})?"
)
_SIMPLE = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_DIGITS = {
    ".": re.compile(r"(?:[1-9][0-9]{0,2}(?:[,'’ ][0-9]{3})+|[0-9]*)(?:\.[0-9]*)?"),
    ",": re.compile(r"(?:[1-9][0-9]{0,2}(?:[.'’ ][0-9]{3})+|[0-9]*)(?:,[0-9]+)?"),
}
_PLAIN = {
    ".": str.maketrans("", "", ",'’ "),
    ",": str.maketrans(",", ".", ".'’ "),
}
_PREFIXES = {"k": "kHz", "K": "kHz", "M": "MHz", "G": "GHz"}


def split(line: str, separator: str) -> list[str]:
    """The cells of `line`, trimmed and unquoted, without the empty ones at its end."""
    if '"' in line and len(line) < 100_000:
        text = line.replace("\t", " ").strip() if separator == SPACES else line
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(None if separator == SPACES else separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def is_no_reading(cell: str) -> bool:
    """Whether `cell` is empty or a placeholder, such as `---`, `nan` or `-1.#J`."""
    return _NO_READING.fullmatch(cell) is not None


def is_lost_reading(cell: str) -> bool:
    """Whether `cell` is a placeholder for a reading that was taken, such as `inf` or `#REF!`."""
    return _LOST_READING.fullmatch(cell) is not None


def marked_number(cell: str) -> tuple[float, Unit | None] | None:
    """The number in `cell`, without marks such as those of `※6.87`, `>70` or `70.2 (NG)`."""
    for text in (cell, _MARKS.sub("", cell[:80])):
        if parsed := number(text, ".") or number(text, ","):
            return parsed
    return None


def may_be_level(cell: str) -> bool:
    """Whether `cell` holds a number that is not in megahertz, metres or the like."""
    parsed = marked_number(cell)
    return parsed is not None and not (parsed[1] and parsed[1].dimension in _NOT_LEVELS)


def is_run_together(cell: str) -> bool:
    """Whether `cell` is a whole row of readings, written with another separator."""
    return _RUN_TOGETHER.match(cell[:200]) is not None


def is_number(cell: str) -> bool:
    """Whether `cell` is a number with either decimal mark, alone or before a unit."""
    return bool(number(cell, ".") or number(cell, ","))


def number(cell: str, decimal: Decimal) -> tuple[float, Unit | None] | None:
    """The value of `cell` and the unit written in it, if it is a number."""
    if decimal == "." and _SIMPLE.fullmatch(cell):
        return float(cell), None
    parts = _match(cell)
    if not parts or not _DIGITS[decimal].fullmatch(parts["digits"]):
        return None
    unit = None
    if (suffix := parts["suffix"]) and not (unit := find_unit(_PREFIXES.get(suffix, suffix))):
        return None
    power = "e" + parts["power"][1:] if parts["power"] else ""
    value = float(parts["digits"].translate(_PLAIN[decimal]) + power)
    if not math.isfinite(value):
        return None
    # Japanese ledgers mark a negative number with a triangle.
    return (value if parts["sign"] in ("", "+") else -value), unit


def decimal_shown(cell: str) -> Decimal | Literal["either"] | None:
    """The decimal mark that `cell` proves; "either" for 1,234; None if it has no bearing."""
    parts = _match(cell)
    if not parts or not {".", ","} & set(digits := parts["digits"]):
        return None
    if _EITHER_WAY.fullmatch(digits) and not parts["power"]:
        return "either"
    if _DIGITS["."].fullmatch(digits) and not ("," in digits and parts["power"]):
        return "."
    return "," if _DIGITS[","].fullmatch(digits) else None


def _match(cell: str) -> re.Match[str] | None:
    # Spreadsheets keep a number as text with a leading apostrophe, or as ="1.5".
    return _NUMBER.fullmatch(cell.lstrip("'=").strip('"')) if len(cell) < 80 else None
