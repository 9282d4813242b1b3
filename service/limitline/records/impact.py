"""Which stored verdicts a rule version would change."""

import time
from contextlib import suppress
from datetime import date

from limitline.model.base import Open, Status
from limitline.model.refusal import Refusal
from limitline.records import evaluations, listing
from limitline.records.database import Database
from limitline.records.keys import Caller
from limitline.records.ledger import Entry
from limitline.records.replay import Difference, Replayer
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

_PAGE_S = 10
_DIFFERENCES_SHOWN = 20


class Unit(Open):
    type: str
    model: str | None
    serial: str | None
    lot: str | None = None


class Change(Open):
    id: str
    equipment: Unit
    tested_on: date
    before: Status
    after: Status | None
    """Null if the version would refuse the document."""
    refusal: str | None
    differences: list[Difference]
    """The first few; a replay gives them all."""


class Impact(Open):
    items: list[Change]
    """The verdicts on this page that would change, of those that the caller may read."""
    examined: int
    changed_elsewhere: int
    """How many more on this page would change elsewhere; 0 but for the standards organisation."""
    next: str | None
    """Go on until this is null: a page may hold no change."""


def impact_of(
    candidate: RuleVersion,
    database: Database,
    rulebook: Rulebook,
    caller: Caller,
    limit: int,
    cursor: str | None,
    standards_org: str | None = None,
    on_base: bool = False,
) -> Impact:
    """Judges up to `limit` records again, newest first, and stops early if they are slow."""
    # A new rule set has no records of its own, so it is tried on those of its base.
    base = candidate.base
    ruleset_id = base.id if base and (on_base or candidate.id not in rulebook.ids) else candidate.id
    # Even a count gives a reading away, to whoever moves a draft limit until the count changes.
    revises_for_all = caller.role == "editor" and caller.org == standards_org
    # An id that the caller does not see may be another organisation's private set.
    revises_for_all &= ruleset_id in rulebook.ids
    filters = listing.Filters(None if revises_for_all else caller.sees, ruleset=ruleset_id)
    with database.reading() as connection:
        entries, following = listing.page(connection, filters, limit, cursor)
    impact = Impact(items=[], examined=0, changed_elsewhere=0, next=following)
    revises = any((v.id, v.edition) == (candidate.id, candidate.edition) for v in rulebook)
    revises &= ruleset_id == candidate.id
    replayer = Replayer(database, rulebook.adding(candidate))
    deadline = time.monotonic() + _PAGE_S
    for entry in entries:
        impact.examined += 1
        if revises and not _governs(candidate, entry, replayer.rulebook):
            continue
        if change := _change_in(entry, candidate, replayer):
            if caller.sees in (None, entry["org"]):
                impact.items.append(change)
            else:
                impact.changed_elsewhere += 1
        if time.monotonic() > deadline:
            impact.next = str(entry["seq"])
            break
    return impact


def _governs(candidate: RuleVersion, entry: Entry, rulebook: Rulebook) -> bool:
    """A revision of one edition says nothing about tests under another."""
    data = entry["data"]
    editions = [rulebook.get(candidate.id, data["ruleset"]["version"]).edition]
    with suppress(Refusal):
        day = date.fromisoformat(data["tested_on"])
        editions.append(rulebook.in_force(candidate.id, day).edition)
    return candidate.edition in editions


def _change_in(entry: Entry, candidate: RuleVersion, replayer: Replayer) -> Change | None:
    with replayer.database.reading() as connection:
        record = evaluations.find(connection, entry["subject"], None)
    after, refusal = None, None
    changed: list[Difference] = []
    try:
        evaluation, changed = replayer.again(record, candidate)
        after = evaluation.verdict.verdict
        if all(difference.rule for difference in changed):
            return None
    except Refusal as error:
        refusal = str(error.faults[0])
    return Change(
        id=record.id,
        equipment=entry["data"]["equipment"],
        tested_on=entry["data"]["tested_on"],
        before=entry["data"]["verdict"],
        after=after,
        refusal=refusal,
        differences=changed[:_DIFFERENCES_SHOWN],
    )
