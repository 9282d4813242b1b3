"""What a record rests on. Its entry names each earlier entry by number and hash."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from typing import Any, TypeAlias

from sqlalchemy import Connection, select

from limitline.judging.submission import Pin, PinKind, Submission
from limitline.records import ledger, postings
from limitline.records.errors import Altered
from limitline.records.ledger import Entry
from limitline.records.tables import LEDGER

Fetch: TypeAlias = Callable[[int], tuple[Entry, Submission]]
"""Gives the entry with that number, and the bytes that were posted for it."""


def references(pins: Iterable[Pin]) -> dict[str, Any]:
    """For the `data` of the entry that pins them."""
    named = [{"kind": pin.kind, "name": pin.name, "seq": pin.seq, "hash": pin.hash} for pin in pins]
    return {"pins": named} if named else {}


def pin_of(kind: PinKind, entry: Entry, submission: Submission) -> Pin:
    return Pin(kind, entry["subject"], entry["data"], submission, entry["seq"], entry["hash"])


class Assembler:
    """Joins stored bytes with all that they pin. What several pin is fetched once."""

    def __init__(self, fetch: Fetch) -> None:
        self._fetch = fetch
        self._done: dict[int, tuple[Entry, Submission]] = {}

    def pin(self, kind: PinKind, seq: int) -> Pin:
        if seq not in self._done:
            entry, posted = self._fetch(seq)
            self._done[seq] = entry, self.completed(entry, posted)
        return pin_of(kind, *self._done[seq])

    def completed(self, entry: Entry, posted: Submission) -> Submission:
        data, pins = entry["data"], []
        for reference in data.get("pins", ()):
            pins.append(self.pin(reference["kind"], reference["seq"]))
            if pins[-1].hash != reference["hash"]:
                raise Altered(reference["seq"])
        return replace(
            posted,
            pins=pins,
            judged_for=date.fromisoformat(data["tested_on"]) if "tested_on" in data else None,
            issues_campaign=data.get("campaign", {}).get("event") == "issue",
        )


def assemble(seq: int, fetch: Fetch) -> Submission:
    """All that is needed to judge an evaluation again. It needs no database."""
    return Assembler(fetch).completed(*fetch(seq))


def fetcher(connection: Connection) -> Fetch:
    def fetch(seq: int) -> tuple[Entry, Submission]:
        entry = entry_at(connection, seq)
        return entry, postings.posted_for(connection, entry)

    return fetch


def entry_at(connection: Connection, seq: int) -> Entry:
    row = connection.execute(select(LEDGER).where(LEDGER.c.seq == seq)).first()
    if row is None:
        raise Altered(seq)
    return ledger.signed_entry(connection, row)


def closure(connection: Connection, entry: Entry) -> dict[int, tuple[Entry, Submission]]:
    """The entry and every one that it rests on, with their bytes: what `assemble` will fetch."""
    fetch, found, waiting = fetcher(connection), {}, [entry["seq"]]
    while waiting:
        if (seq := waiting.pop()) not in found:
            found[seq] = fetch(seq)
            waiting += [reference["seq"] for reference in found[seq][0]["data"].get("pins", ())]
    return found
