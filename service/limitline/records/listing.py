"""Finding evaluations, a page at a time, at a cost that does not grow with the store."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, select, tuple_

from limitline.model.refusal import Refusal
from limitline.records.evaluations import search_key
from limitline.records.ledger import Entry, entry_of
from limitline.records.tables import EVALUATIONS, LEDGER

_CURSOR = re.compile(r"([0-9]{1,18})(?:_([0-9]{4}-[0-9]{2}-[0-9]{2}))?")


@dataclass(frozen=True)
class Filters:
    org: str | None = None
    serial: str | None = None
    model: str | None = None
    types: list[str] | None = None
    """Printed names."""
    verdict: str | None = None
    ruleset: str | None = None
    first_day: date | None = None
    last_day: date | None = None


def read_cursor(cursor: str) -> tuple[int, str | None]:
    if parts := _CURSOR.fullmatch(cursor):
        return int(parts[1]), parts[2]
    raise Refusal("`cursor` must be the `next` of the page before, as it was given.")


def page(
    connection: Connection, filters: Filters, limit: int, cursor: str | None = None
) -> tuple[list[Entry], str | None]:
    """Newest first, and the cursor of the next page.

    With a day among the filters the order is by test day first, which is the order of its index.
    """
    row = EVALUATIONS.c
    dated = bool(filters.first_day or filters.last_day)
    steer = connection.dialect.name == "sqlite"
    by_day = (
        row.tested_on.concat("") if steer and (filters.serial or filters.model) else row.tested_on
    )
    order = [by_day, row.seq] if dated else [row.seq]
    conditions = _conditions(filters, steer=steer)
    if cursor:
        seq, day = read_cursor(cursor)
        if dated != bool(day):
            raise Refusal("`cursor` goes with the filters of the page that gave it.")
        conditions.append(tuple_(*order) < (day, seq) if day else row.seq < seq)
    newest_first = [column.desc() for column in order]
    query = select(row.seq).where(*conditions).order_by(*newest_first).limit(limit + 1)
    found = connection.scalars(query).all()
    rows = connection.execute(select(LEDGER).where(LEDGER.c.seq.in_(found[:limit])))
    by_seq = {row.seq: entry_of(row) for row in rows}
    entries = [by_seq[seq] for seq in found[:limit]]
    if len(found) <= limit:
        return entries, None
    last = entries[-1]
    return entries, f"{last['seq']}_{last['data']['tested_on']}" if dated else str(last["seq"])


def _conditions(filters: Filters, *, steer: bool) -> list[ColumnElement[bool]]:
    conditions = [] if filters.org is None else [EVALUATIONS.c.org == filters.org]
    leader = None

    def column(name: str) -> ColumnElement[Any]:
        """SQLite has no statistics, so all but the narrowest filter hide from their indexes."""
        nonlocal leader
        leader = leader or name
        return EVALUATIONS.c[name].concat("") if steer and name != leader else EVALUATIONS.c[name]

    if filters.serial:
        conditions.append(column("serial_key") == search_key(filters.serial))
    if filters.model:
        conditions.append(column("model_key") == search_key(filters.model))
    if filters.first_day:
        conditions.append(column("tested_on") >= filters.first_day.isoformat())
    if filters.last_day:
        conditions.append(column("tested_on") <= filters.last_day.isoformat())
    if filters.types is not None:
        conditions.append(column("type").in_(filters.types))
    if filters.verdict:
        conditions.append(column("verdict") == filters.verdict)
    if filters.ruleset:
        conditions.append(column("ruleset") == filters.ruleset)
    return conditions
