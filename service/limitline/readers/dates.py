"""The day in a date as instruments and people write it."""

import re
from datetime import date
from typing import Literal

from limitline.model.dates import parse_date

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH = rf"(?P<month>{_MONTHS.replace(' ', '|')})[a-z]*"
_YEAR = r"(?P<year>\d{4}|\d\d)(?![\d:])"
_YEAR_FIRST = re.compile(
    r"(?:\d{4}|(?:令和|平成|\bR) ?(?:元|\d\d?)) ?[-/.年] ?\d\d? ?[-/.月] ?\d\d?"
)
_NAMED_MONTH = (
    re.compile(rf"(?i)(?<!\d)(?P<day>\d\d?)[-./ ]+{_MONTH}[-./, ]+{_YEAR}"),
    re.compile(rf"(?i){_MONTH}[. ]+(?P<day>\d\d?)[, ]+(?:[\d:]{{5,8}} )?{_YEAR}"),
)
_YEAR_LAST = re.compile(rf"(?<!\d)(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?{_YEAR}")


def date_in(text: str, first: Literal["day", "month"] | None = None) -> date | None:
    """None if there is none, or if it is like 05/06/2026 and what comes `first` is not known."""
    text = text[:80]
    try:
        if found := _YEAR_FIRST.search(text):
            return parse_date(found[0])
        for pattern in _NAMED_MONTH:
            if found := pattern.search(text):
                month = _MONTHS.split().index(found["month"].lower()) + 1
                return _day(found["year"], month, int(found["day"]))
        # 26/11/30 may have its year at either end.
        if (found := _YEAR_LAST.search(text)) and (first or len(found["year"]) == 4):
            one, other = int(found[1]), int(found[3])
            if one > 12 or one == other or (other <= 12 and (first == "day" or found[2] == ".")):
                return _day(found["year"], other, one)
            if other > 12 or first == "month":
                return _day(found["year"], one, other)
    except ValueError:
        pass
    return None


def _day(year: str, month: int, day: int) -> date:
    return date(int(year) if len(year) == 4 else 2000 + int(year), month, day)
