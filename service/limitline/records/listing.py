"""Finding evaluations, a page at a time, at a cost that does not grow with the store."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, UnaryExpression, custom_op, select, tuple_

from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.records.errors import Altered
from limitline.records.evaluations import ENTRIES, entry_in, search_key
from limitline.records.ledger import Entry
from limitline.records.tables import EVALUATIONS, LEDGER

_CURSOR = re.compile(r"([0-9]{1,18})(?:_([0-9]{4}-[0-9]{2}-[0-9]{2}))?")
# So few records are quicker to read and sort than to look for in another index.
_FEW = 500


@dataclass(frozen=True)
class Filters:
    org: str | None = None
    serial: str | None = None
    model: str | None = None
    lot: str | None = None
    types: list[str] | None = None
    """Printed names."""
    verdict: str | None = None
    ruleset: str | None = None
    first_day: date | None = None
    last_day: date | None = None


def read_cursor(cursor: str) -> tuple[int, str | None]:
    if parts := _CURSOR.fullmatch(cursor):
        return int(parts[1]), parts[2]
    raise Refusal(say("cursor_unreadable"))


def page(
    connection: Connection, filters: Filters, limit: int, cursor: str | None = None
) -> tuple[list[Entry], str | None]:
    """Newest first, and the cursor of the next page.

    With a day among the filters the order is by test day first, which is the order of its index.
    """
    row = EVALUATIONS.c
    dated = bool(filters.first_day or filters.last_day)
    leader = _leader(connection, filters, "tested_on" if dated else None)
    order = [_column("tested_on", leader), row.seq] if dated else [row.seq]
    conditions = [*_owned(filters), *_conditions(filters, leader).values()]
    if cursor:
        seq, day = read_cursor(cursor)
        if dated != bool(day):
            raise Refusal(say("cursor_of_other_filters"))
        conditions.append(tuple_(*order) < (day, seq) if day else row.seq < seq)
    newest_first = [column.desc() for column in order]
    query = select(row.seq).where(*conditions).order_by(*newest_first).limit(limit + 1)
    found = connection.scalars(query).all()
    rows = connection.execute(ENTRIES.where(LEDGER.c.seq.in_(found[:limit])))
    by_seq = {row.seq: entry_in(connection, row) for row in rows}
    if gone := set(found[:limit]) - by_seq.keys():
        raise Altered(min(gone))
    entries = [by_seq[seq] for seq in found[:limit]]
    if len(found) <= limit:
        return entries, None
    last = entries[-1]
    return entries, f"{last['seq']}_{last['data']['tested_on']}" if dated else str(last["seq"])


def matching(connection: Connection, filters: Filters) -> list[ColumnElement[bool]]:
    """The conditions for a query that reads every match."""
    return [*_owned(filters), *_conditions(filters, _leader(connection, filters)).values()]


def _conditions(filters: Filters, leader: str | None = None) -> dict[str, ColumnElement[bool]]:
    """By column, the likely narrowest first. All but a `leader` hide from their indexes."""
    found = {}
    if filters.serial:
        found["serial_key"] = _column("serial_key", leader) == search_key(filters.serial)
    if filters.lot:
        found["lot_key"] = _column("lot_key", leader) == search_key(filters.lot)
    if filters.model:
        found["model_key"] = _column("model_key", leader) == search_key(filters.model)
    if filters.first_day or filters.last_day:
        first, last = filters.first_day or date.min, filters.last_day or date.max
        found["tested_on"] = _column("tested_on", leader).between(str(first), str(last))
    if filters.types is not None:
        found["type"] = _column("type", leader).in_(filters.types)
    if filters.verdict:
        found["verdict"] = _column("verdict", leader) == filters.verdict
    if filters.ruleset:
        found["ruleset"] = _column("ruleset", leader) == filters.ruleset
    return found


def _column(name: str, leader: str | None) -> ColumnElement[Any]:
    """A unary plus keeps SQLite from a column's index, and costs nothing for each row."""
    column = EVALUATIONS.c[name]
    if leader in (None, name):
        return column
    return UnaryExpression(column, operator=custom_op("+"), type_=column.type)


def _owned(filters: Filters) -> list[ColumnElement[bool]]:
    return [] if filters.org is None else [EVALUATIONS.c.org == filters.org]


def _leader(connection: Connection, filters: Filters, ordering: str | None = None) -> str | None:
    """The column whose index SQLite is to use, as it has no statistics to choose one by.

    Where every filter matches many records, that of the `ordering` column spares sorting them all.
    """
    conditions = _conditions(filters)
    if connection.dialect.name != "sqlite" or len(conditions) < 2:
        return None
    for name, condition in conditions.items():
        matches = select(EVALUATIONS.c.seq).where(condition, *_owned(filters))
        if connection.scalar(matches.offset(_FEW).limit(1)) is None:
            return name
    return ordering or next(iter(conditions))
