"""What has happened in a campaign: its steps, its issues, and each reopening."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, func, select

from limitline.messages import say
from limitline.model.refusal import MAX_BYTES, TooLarge
from limitline.records import ledger, standing
from limitline.records.errors import Altered, Conflict
from limitline.records.ledger import Entry
from limitline.records.tables import CAMPAIGN_EVENTS, LEDGER

# All steps are read and judged in one go, so together they are bounded.
_MOST_STEPS = 1000
_MOST_BYTES = 4 * MAX_BYTES

_ROW = CAMPAIGN_EVENTS.c


@dataclass(frozen=True)
class History:
    events: list[Entry]
    """Oldest first."""
    notices: dict[int, Entry]
    """Of the steps and issues that are void or superseded, by their numbers."""

    def of_kind(self, event: str) -> list[Entry]:
        return [entry for entry in self.events if event_in(entry) == event]

    @property
    def is_issued(self) -> bool:
        """An issue closes it to everything but a reopening, so that is always the last event."""
        return bool(self.events) and event_in(self.events[-1]) == "issue"

    @property
    def revision(self) -> int:
        """Grows with everything that happens."""
        return len(self.events) + len(self.notices)


def history_of(connection: Connection, campaign_id: str) -> History:
    query = select(LEDGER).join(CAMPAIGN_EVENTS).where(_ROW.campaign == campaign_id)
    rows = connection.execute(query.order_by(_ROW.seq)).all()
    events = [ledger.signed_entry(connection, row) for row in rows]
    for entry in events:
        if entry["data"].get("campaign", {}).get("id") != campaign_id:
            raise Altered(entry["seq"])
    return History(events, standing.notices_of(connection, [entry["seq"] for entry in events]))


def check_complete(connection: Connection, opening: Entry, history: History) -> None:
    """Against the ledger, as a failed step whose row was removed would leave a pass behind."""
    query = select(LEDGER).where(
        LEDGER.c.org == opening["org"],
        LEDGER.c.seq > opening["seq"],
        LEDGER.c.data.contains(f'"id":"{opening["subject"]}"'),
    )
    listed = {entry["seq"] for entry in history.events}
    for entry in map(ledger.entry_of, connection.execute(query).all()):
        belongs = entry["data"].get("campaign", {}).get("id") == opening["subject"]
        if belongs and entry["seq"] not in listed:
            raise Altered(entry["seq"])


def event_in(entry: Entry) -> str | None:
    event: str | None = entry["data"].get("campaign", {}).get("event")
    return event


def last_event(connection: Connection, campaign_id: str) -> str | None:
    query = select(_ROW.event).where(_ROW.campaign == campaign_id).order_by(_ROW.seq.desc())
    event: str | None = connection.scalar(query.limit(1))
    return event


def steps_in(connection: Connection, campaign_id: str) -> tuple[int, int]:
    """How many there are, void ones included, and their bytes."""
    query = select(func.count(), func.coalesce(func.sum(_ROW.size), 0))
    query = query.where(_ROW.campaign == campaign_id, _ROW.event == "step")
    count, size = connection.execute(query).one()
    return count, size


def check_open(connection: Connection, campaign_id: str) -> None:
    if last_event(connection, campaign_id) == "issue":
        raise Conflict(say("campaign_is_issued", id=campaign_id), pointer="/campaign")


def add(connection: Connection, entry: Entry) -> None:
    """The connection must hold the write lock, which decides a step's race with an issue."""
    row = row_of(entry)
    if row["event"] != "reopen":
        check_open(connection, row["campaign"])
    if row["event"] == "step":
        count, size = steps_in(connection, row["campaign"])
        if count >= _MOST_STEPS or size + row["size"] > _MOST_BYTES:
            detail = say("campaign_is_full", steps=_MOST_STEPS, megabytes=_MOST_BYTES >> 20)
            raise TooLarge(detail, pointer="/campaign")
    connection.execute(CAMPAIGN_EVENTS.insert(), row)


def row_of(entry: Entry) -> dict[str, Any]:
    link = entry["data"]["campaign"]
    size = link.get("size", 0)
    return {"seq": entry["seq"], "campaign": link["id"], "event": link["event"], "size": size}
