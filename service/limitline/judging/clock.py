"""The day that stands in for one that is not stated. The engine itself reads no clock."""

from datetime import date, datetime

from limitline.model.dates import JAPAN


def today() -> date:
    return datetime.now(JAPAN).date()
