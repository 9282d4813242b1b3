"""Dates as people in Japan write them."""

import re
import unicodedata
from datetime import date, datetime, timedelta, timezone
from typing import Annotated, TypeAlias

from pydantic import BeforeValidator

from limitline.messages import say
from limitline.model.refusal import clip

JAPAN = timezone(timedelta(hours=9))

_ERAS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988}
_DATE = re.compile(
    r"(?:(?P<era>令和|平成|R|H)(?P<era_year>元|\d{1,2})|(?P<year>\d{4}))"
    r"[-/.年](?P<month>\d{1,2})[-/.月](?P<day>\d{1,2})日?(?:\(.{1,3}\))?"
)


def parse_date(written: object) -> date:
    """2026-11-30, 2026年11月30日 or 令和8年11月30日; of a moment, its day in Japan."""
    if isinstance(written, date):
        return written
    text = unicodedata.normalize("NFKC", str(written)[:60]).strip().replace("−", "-")
    try:
        if parts := _DATE.fullmatch(re.sub(r"\s", "", text.upper())):
            year = int(parts["year"] or parts["era_year"].replace("元", "1"))
            return date(year + _ERAS.get(parts["era"], 0), int(parts["month"]), int(parts["day"]))
        moment = datetime.fromisoformat(text.replace("/", "-"))
        return (moment.astimezone(JAPAN) if moment.tzinfo else moment).date()
    except (ValueError, OverflowError):
        raise ValueError(say("not_a_date", text=clip(text))) from None


Day: TypeAlias = Annotated[date, BeforeValidator(parse_date)]
