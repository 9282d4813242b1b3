"""Which cases a version answers for, when it inherits some from its parent."""

import json
from collections.abc import Iterator
from functools import cached_property
from math import inf
from typing import Any

from limitline.messages import say
from limitline.model.units import UNITS
from limitline.rulebook.changes import Change
from limitline.rulebook.diff import diff
from limitline.rulebook.format.cases import Case
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import figure

_WITHOUT_EFFECT_ON_CASES = {
    "id", "version", "derived_from", "title", "document", "changes", "notes", "notices",
    "effective_from", "effective_to", "effective_basis", "visibility", "tighten", "absent_types",
    "tables", "cases",
}  # fmt: skip


class Inheritance:
    """A parent's cases held when it was published. Only those that a change reaches run again."""

    def __init__(self, version: RuleVersion) -> None:
        self.version, self.parent = version, version.parent

    def is_inherited(self, file: str, stated: Any) -> bool:
        theirs = self.parent.content.get("cases", {}).get(file) if self.parent else None
        own = self.version.content["cases"][file]
        return own is theirs or _as_text(stated) in self._parents_cases

    def reaches(self, rule_id: str) -> bool:
        """Whether the version may judge this rule otherwise than its parent does."""
        return rule_id in self.changed_rules or (
            self._terms_changed and rule_id in self.version.rules
        )

    @cached_property
    def changed_rules(self) -> set[str]:
        """Those that are new or restated. Another reading of a rule counts as that rule."""
        theirs = self.parent.rules if self.parent else {}
        return {
            rule.alternative_of or rule_id
            for rule_id, rule in self.version.rules.items()
            if rule is not (other := theirs.get(rule_id))
            and (other is None or rule != other.model_copy(update={"types": rule.types}))
        }

    @cached_property
    def untightened(self) -> RuleVersion:
        """An inherited case knows nothing of `tighten`, which needs no case."""
        return _without_tighten(self.version)

    @cached_property
    def untightened_parent(self) -> RuleVersion:
        assert self.parent
        return _without_tighten(self.parent)

    def lacking_cases(self, rule_id: str, own: list[Case]) -> Iterator[str]:
        """What to add, so that the inherited cases that a change outdates can be set aside."""
        assert self.parent
        found = diff(self.untightened_parent, self.untightened, rule_id=rule_id)
        moved = [c for c in found.changes if c.subject == "limit" and c.name == rule_id]
        base = f"{self.parent.id} {self.parent.version}"
        untested = [c for c in moved if not any(self._tests(case, c) for case in own)]
        for change in untested:
            yield say(
                "inherited_case_outdated",
                old=figure(change.old),
                new=figure(change.new),
                where=change.where or rule_id,
                base=base,
                example=_example(rule_id),
            )
        if not (own or untested):
            yield say("inherited_case_fails", base=base, example=_example(rule_id))

    def _tests(self, case: Case, change: Change) -> bool:
        low, high = change.from_hz, change.to_hz
        scale = UNITS[self.version.rules[change.name].frequency_unit or "Hz"].scale
        if change.from_deg is not None or change.to_deg is not None:
            low, high, scale = change.from_deg, change.to_deg, 1
        low, high = -inf if low is None else low, inf if high is None else high
        places = [None if x is None else round(x * scale, 3) for x, _, _ in case.points]
        return not places or any(x is None or low <= x <= high for x in places)

    @cached_property
    def _parents_cases(self) -> set[str]:
        files = self.parent.content.get("cases", {}).values() if self.parent else ()
        return {_as_text(case) for cases in files if isinstance(cases, list) for case in cases}

    @cached_property
    def _terms_changed(self) -> bool:
        """Whether a quantity, condition or the like differs. One that is only added does not."""
        own, theirs = self.version.content, self.parent.content if self.parent else {}
        for key in (own.keys() | theirs.keys()) - _WITHOUT_EFFECT_ON_CASES:
            now, was = own.get(key), theirs.get(key)
            if isinstance(now, dict) and isinstance(was, dict):
                if any(now.get(name) != part for name, part in was.items()):
                    return True
            elif now != was:
                return True
        return False


def _without_tighten(version: RuleVersion) -> RuleVersion:
    if "tighten" not in version.content:
        return version
    content = {key: part for key, part in version.content.items() if key != "tighten"}
    return RuleVersion(content, version.parent, version.org)


def _as_text(stated: Any) -> str:
    return json.dumps(json.loads(json.dumps(stated), parse_int=float), sort_keys=True)


def _example(rule_id: str) -> str:
    case = f'{{"name": "…", "rule": "{rule_id}", "points": [[frequency, reading, margin]]}}'
    return f'"cases": {{"own": [{case}]}}'
