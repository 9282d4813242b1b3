"""The life of a rule set, of one of its types or of one rule, version by version."""

from collections.abc import Iterator
from datetime import date
from typing import Literal, TypeAlias

from limitline.rulebook.changes import Compared, Differences
from limitline.rulebook.diff import compared, diff, find_subject, types_held
from limitline.rulebook.format.vocabulary import AbsentType
from limitline.rulebook.version import RuleVersion

Event: TypeAlias = Literal["introduced", "first_held", "changed", "unchanged", "withdrawn"]


class HistoryEntry(Differences):
    """What one version did, against the version before it."""

    event: Event
    """`first_held` is the earliest version held. Only a house set's is compared with anything."""
    effective_from: date | None = None
    effective_to: date | None = None
    version: str | None = None
    """Null for a type's arrival or withdrawal in an edition that is not held."""
    digest: str | None = None
    previous: str | None = None
    base: Compared | None = None
    """What a house set's version builds on. Its first version is compared with this."""
    summary: str | None = None
    """The author's account of the change."""


def history(
    versions: list[RuleVersion], *, type_name: str | None = None, rule_id: str | None = None
) -> list[HistoryEntry]:
    """Oldest first, as `versions` must be. Those without the type or rule are left out."""
    type_name = find_subject(versions[::-1], type_name, rule_id)
    entries = []
    for before, version in zip([None, *versions], versions, strict=False):
        held = bool(types_held(version, type_name, rule_id))
        was_held = before is not None and bool(types_held(before, type_name, rule_id))
        if not (held or was_held):
            continue
        entry = HistoryEntry(
            event="first_held",
            effective_from=version.ruleset.effective_from,
            effective_to=version.ruleset.effective_to,
            version=version.version,
            digest=version.digest,
            base=compared(version.base) if version.base else None,
            summary=version.ruleset.changes,
        )
        if before is None and version.base:
            entry = _with(entry, diff(version.base, version, type_name, rule_id))
        if before is not None:
            found = diff(before, version, type_name, rule_id)
            event: Event = "unchanged"
            if held != was_held:
                event = "introduced" if held else "withdrawn"
            elif found.types_added or found.types_removed or found.changes:
                event = "changed"
            entry = _with(entry, found)
            entry.event, entry.previous = event, before.version
        entries.append(entry)
    if type_name and rule_id is None:
        for dated in _dated_events(versions, type_name):
            _place(dated, entries)
    return entries


def _with(entry: HistoryEntry, found: Differences) -> HistoryEntry:
    return entry.model_copy(
        update={name: getattr(found, name) for name in Differences.model_fields}
    )


def _dated_events(versions: list[RuleVersion], type_name: str) -> Iterator[HistoryEntry]:
    """The arrival and withdrawal that the rule data records. The latest version's word counts."""
    events: dict[Event, HistoryEntry] = {}
    for version in versions:
        held = version.ruleset.types.get(type_name)
        absent = version.ruleset.absent_types.get(type_name, AbsentType())
        stated: dict[Event, date | None] = {
            "introduced": (held or absent).introduced,
            "withdrawn": absent.withdrawn,
        }
        for event, day in stated.items():
            if day:
                events[event] = HistoryEntry(
                    event=event,
                    effective_from=day,
                    types_added=[type_name] if event == "introduced" else [],
                    types_removed=[type_name] if event == "withdrawn" else [],
                    summary=absent.note,
                )
    yield from events.values()


def _place(dated: HistoryEntry, entries: list[HistoryEntry]) -> None:
    """Puts the event in its place by date, unless a version's entry already tells of it."""
    day = dated.effective_from or date.min
    for index, entry in enumerate(entries):
        if (entry.event, entry.effective_from) == (dated.event, day):
            return
        if (entry.effective_from or date.min) >= day:
            entries.insert(index, dated)
            return
    entries.append(dated)
