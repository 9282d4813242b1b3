"""The versions that are held, and which of them applies on a day."""

from collections.abc import Iterable, Iterator
from datetime import date

from limitline.messages import say
from limitline.model.names import listed, match, unknown
from limitline.model.refusal import NotFound, Refusal, clip
from limitline.rulebook.version import RuleVersion


class Rulebook:
    """An unchanging collection of rule versions."""

    def __init__(self, versions: Iterable[RuleVersion]) -> None:
        self._held: dict[str, dict[str, RuleVersion]] = {}
        for version in sorted(versions, key=lambda v: (v.id, _starts(v), v.edition, v.revision)):
            self._held.setdefault(version.id, {})[version.version] = version

    def __iter__(self) -> Iterator[RuleVersion]:
        return (version for held in self._held.values() for version in held.values())

    @property
    def ids(self) -> list[str]:
        return list(self._held)

    def adding(self, *versions: RuleVersion) -> "Rulebook":
        return Rulebook([*self, *versions])

    def latest_revision(self, version: RuleVersion) -> RuleVersion:
        """The highest revision of the version's edition, which may be the version itself."""
        held = self._held.get(version.id, {}).values()
        same_edition = [other for other in held if other.edition == version.edition]
        return max([version, *same_edition], key=lambda other: other.revision)

    def versions(self, ruleset_id: str) -> list[RuleVersion]:
        """Oldest first."""
        name = ruleset_id if ruleset_id in self._held else match(ruleset_id, self._held)
        if name is None:
            raise NotFound(unknown("rule set", ruleset_id, self._held), pointer="/ruleset")
        return list(self._held[name].values())

    def get(self, ruleset_id: str, version: str) -> RuleVersion:
        versions = self.versions(ruleset_id)
        if found := self._held[versions[0].id].get(version.strip()):
            return found
        raise NotFound(
            say(
                "no_such_version",
                ruleset=versions[0].id,
                version=clip(version),
                held=listed(v.version for v in versions),
            ),
            pointer="/version",
        )

    def editions(self, ruleset_id: str) -> list[RuleVersion]:
        """The highest revision of each edition, oldest first."""
        by_revision = sorted(self.versions(ruleset_id), key=lambda v: v.revision)
        highest = {version.edition: version for version in by_revision}
        return sorted(highest.values(), key=lambda v: (_starts(v), v.edition))

    def in_force(self, ruleset_id: str, day: date) -> RuleVersion:
        """The edition that began last on or before `day`, in its highest revision."""
        editions = self.editions(ruleset_id)
        begun = [version for version in editions if _starts(version) <= day.isoformat()]
        if not begun:
            raise NotInForce(
                say(
                    "no_edition_yet",
                    ruleset=editions[0].id,
                    day=day,
                    first_day=_starts(editions[0]),
                ),
                pointer="/tested_on",
            )
        ends = begun[-1].content.get("effective_to")
        if ends and ends < day.isoformat():
            raise NotInForce(
                say(
                    "edition_ended",
                    ruleset=begun[-1].id,
                    version=begun[-1].version,
                    ends=ends,
                    day=day,
                ),
                pointer="/tested_on",
            )
        return begun[-1]


class NotInForce(Refusal):
    """No edition that is held was in force on the day."""


def _starts(version: RuleVersion) -> str:
    return str(version.content.get("effective_from") or "")
