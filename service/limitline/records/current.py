"""A worker's view of the rules and keys, which follows what any other worker has committed."""

import sqlite3
import threading
from dataclasses import dataclass, field, replace
from datetime import datetime

from limitline.messages import say
from limitline.model.refusal import NotFound
from limitline.records import keys, ledger, publications
from limitline.records.database import Database
from limitline.records.ledger import stamp
from limitline.records.publications import Publication
from limitline.records.tables import NOT_AN_EVALUATION
from limitline.rulebook.catalogue import Rulebook

_LAST_CHANGE = f"SELECT max(seq) FROM ledger WHERE {NOT_AN_EVALUATION}"


@dataclass(frozen=True)
class View:
    last_change: int | None
    published: dict[str, Publication]
    """By id/version, oldest first."""
    rulebook: Rulebook
    callers: dict[str, keys.Caller]
    """By the hash of each key that is valid."""
    open: bool
    """No key was ever created."""
    _by_org: dict[str, "View"] = field(default_factory=dict, init=False, repr=False)

    def seen_by(self, caller: keys.Caller) -> "View":
        """Without other organisations' private sets. Routes are given no other view."""
        org = caller.sees
        if org is None:
            return self
        if org not in self._by_org:
            seen = {name: p for name, p in self.published.items() if p.is_seen_by(org)}
            rulebook = Rulebook(publication.version for publication in seen.values())
            self._by_org[org] = replace(self, published=seen, rulebook=rulebook)
        return self._by_org[org]

    def as_known_at(self, moment: datetime, ruleset_id: str) -> Rulebook:
        """The versions of a rule set that had been published by then."""
        name = self.rulebook.versions(ruleset_id)[0].id
        own = [p for p in self.published.values() if p.version.id == name]
        if known := [p.version for p in own if p.entry["at"] <= stamp(moment)]:
            return Rulebook(known)
        first = own[0].entry["at"]
        raise NotFound(say("not_held_then", name=name, moment=moment.isoformat(), first=first))


class Current:
    """Asks the database one small question for each request, so nothing is ever stale."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._loading = threading.Lock()
        self._view = View(None, {}, Rulebook([]), {}, open=False)
        self._glance = None
        if database.file:
            self._glance = sqlite3.connect(database.file, timeout=0, check_same_thread=False)

    def at_a_glance(self) -> View | None:
        """The view, if it can be confirmed without waiting. For the event loop's thread alone."""
        view = self._view
        try:
            if self._glance and self._glance.execute(_LAST_CHANGE).fetchall() == [
                (view.last_change,)
            ]:
                return view
        except sqlite3.Error:
            pass  # `view` waits for the lock, and reports a fault that lasts.
        return None

    def view(self) -> View:
        with self._database.reading() as connection:
            last_change = connection.exec_driver_sql(_LAST_CHANGE).scalar()
            with self._loading:
                if last_change != self._view.last_change:
                    held = publications.held(connection, list(self._view.published.values()))
                    every_key = keys.held(connection)
                    view = View(
                        last_change,
                        {p.entry["subject"]: p for p in held},
                        Rulebook(p.version for p in held),
                        {
                            key.secret_hash: key.holder
                            for key in every_key
                            if key.secret_hash and not key.revoked_at
                        },
                        open=not every_key,
                    )
                    # Counting the entries takes a while, so only before letting somebody new in.
                    if view.open > self._view.open or view.callers.keys() - self._view.callers:
                        ledger.check_whole(connection)
                    self._view = view
                return self._view

    def close(self) -> None:
        if self._glance:
            self._glance.close()
