"""Text and numbers as CSV cells that a spreadsheet neither runs nor changes."""

import re
import unicodedata

from limitline.reports.text import printable

NUMBER = re.compile(r"[-+]?\d+(\.\d+)?(e[-+]\d+)?")
# Where the list separator is not a comma, Excel also starts a cell after a semicolon or line end.
_FORMULA = re.compile(r"(^|[;\n])(?=[\s\"]*[-+=@－＋＝＠﹣﹢﹦﹫])")
# What Excel would turn into another number or a date: 0042, 1E5, 1-2, a long serial number.
_ALTERED = re.compile(r"0\d+|\d{12,}|\d+E[-+]?\d+|\d{1,2}[-/]\d{1,2}([-/]\d{1,4})?", re.IGNORECASE)


def csv_text(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would run it or change it."""
    text = printable(text)
    if _ALTERED.fullmatch(unicodedata.normalize("NFKC", text).strip()):
        return "'" + text
    return text if _is_negative(text) else _FORMULA.sub(r"\1'", text)


def _is_negative(text: str) -> bool:
    return text.startswith("-") and text.isascii() and bool(NUMBER.fullmatch(text))


def csv_number(value: float | None) -> str:
    return "" if value is None else f"{value + 0.0:.12g}"
