"""Deciding whether a rule version may be published: its schema, its checks and its cases."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any

from pydantic import ValidationError

from limitline.engine.numbers import LARGEST
from limitline.judging.crowds import CaseRunner
from limitline.judging.inherited import Inheritance
from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import Fault, Refusal, faults_in, pointer_to
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.checks import structural_faults
from limitline.rulebook.checks.idle import idle_keys
from limitline.rulebook.checks.schema import own_parts, schema_faults
from limitline.rulebook.format.cases import Case
from limitline.rulebook.version import RuleVersion

_MOST_RULES = 5000
_MOST_JUDGEMENTS = 30_000
_MOST_FAULTS = 200


def faults_of(
    version: RuleVersion, *, run_cases: bool, rulebook: Rulebook | None = None
) -> list[Fault]:
    return Vetting(version, rulebook or Rulebook([])).faults(run_cases=run_cases)


class Vetting:
    """What a version has in common with its parent was vetted with the parent."""

    def __init__(self, version: RuleVersion, rulebook: Rulebook) -> None:
        self.version, self.rulebook = version, rulebook
        self.inheritance = Inheritance(version)
        self.own: dict[str, Case] = {}
        self.inherited: dict[str, Case] = {}
        """By pointer. Of the inherited cases, only those that a change reaches."""
        self.outdated: set[str] = set()
        """The inherited cases that expect what the version has changed."""
        self._runner = cache(lambda judged_by: CaseRunner(judged_by, rulebook))

    def faults(self, *, run_cases: bool, publishing: bool = True) -> list[Fault]:
        """Each stage runs only if those before it found nothing. Pointers are into the version.

        Without `publishing`, a key that does nothing is let be, so a lab's files go on loading.
        """
        version = self.version
        try:
            if sum(len(table.rules) for table in version.ruleset.tables.values()) > _MOST_RULES:
                return [Fault(say("too_many_rules", most=_MOST_RULES), "/tables")]
            self._read_cases()
            _ = version.rules  # Spelling out their shorthand may be refused.
        except Refusal as refusal:
            return refusal.faults
        stages = [
            schema_faults(own := own_parts(version)),
            _beyond_arithmetic(own),
            structural_faults(version),
            idle_keys(version) if publishing else iter(()),
            self._uncovered(),
            *([self._own_failures(), self._inherited_failures()] if run_cases else []),
        ]
        for stage in stages:
            if faults := list(islice(stage, _MOST_FAULTS)):
                return faults
        return []

    def _read_cases(self) -> None:
        for file, cases in self.version.ruleset.cases.items():
            if not isinstance(cases, list):
                raise Refusal(say("cases_not_a_list"), pointer=pointer_to("cases", file))
            for index, stated in enumerate(cases):
                at = pointer_to("cases", file, index)
                if not self.inheritance.is_inherited(file, stated):
                    self.own[at] = _case(stated, at)
                elif self.inheritance.reaches((case := _case(stated, at)).rule):
                    self.inherited[at] = case

    def _uncovered(self) -> Iterator[Fault]:
        version, cases = self.version, [*self.own.values(), *self.inherited.values()]
        if parts := version.ruleset.parts_from:
            try:
                source = self.rulebook.get(parts.id, parts.version)
                if source.is_private and not version.is_private:
                    yield Fault(say("base_is_private", name=source.id), "/parts_from")
            except Refusal as refusal:
                yield Fault(refusal.faults[0].detail, "/parts_from")
        if sum(len(case.points) + 1 for case in cases) > _MOST_JUDGEMENTS:
            yield Fault(say("too_many_cases", most=_MOST_JUDGEMENTS), "/cases")
        for at, case in self.own.items():
            if case.rule not in version.rules:
                yield Fault(unknown("rule", case.rule, version.rules), f"{at}/rule")
            if not case.points and not (case.expect and case.expect.model_fields_set):
                yield Fault(say("case_is_empty"), at)
        untested = self.inheritance.changed_rules - {case.rule for case in cases}
        yield from (Fault(say("rule_has_no_case"), at) for at in self._places(untested).values())

    def _own_failures(self) -> Iterator[Fault]:
        for at, case in self.own.items():
            for within, detail in self._runner(self.version).failures(case):
                yield Fault(say("case_fails", name=case.name, detail=detail), at + within)

    def _inherited_failures(self) -> Iterator[Fault]:
        """An outdated case is set aside once what was changed has a case of the author's."""
        inheritance, broken = self.inheritance, set()
        for at, case in self.inherited.items():
            if failing := self._failing(case, inheritance.untightened):
                self.outdated.add(at)
                if failing - self._failing(case, inheritance.untightened_parent):
                    broken.add(case.rule)
        for rule_id, at in self._places(broken).items():
            own = [case for case in self.own.values() if case.rule == rule_id]
            yield from (Fault(detail, at) for detail in inheritance.lacking_cases(rule_id, own))

    def _failing(self, case: Case, version: RuleVersion) -> set[str]:
        if case.rule not in version.rules:
            return set()
        return {within for within, _ in self._runner(version).failures(case)}

    def _places(self, rule_ids: set[str]) -> dict[str, str]:
        return {
            rule_id: pointer_to("tables", table_id, "rules", rule_id)
            for table_id, table in self.version.ruleset.tables.items()
            for rule_id in table.rules
            if rule_id in rule_ids
        }


def _case(stated: Any, at: str) -> Case:
    try:
        return Case.model_validate(stated)
    except ValidationError as error:
        faults = faults_in(error, stated)
        raise Refusal.of([Fault(f.detail, f"{at}{f.pointer}") for f in faults]) from None


def _beyond_arithmetic(stated: object, *path: str | int) -> Iterator[Fault]:
    """Numbers such as -1e308, written for an open end, which overflow when scaled to hertz."""
    if isinstance(stated, dict | list):
        for key, item in stated.items() if isinstance(stated, dict) else enumerate(stated):
            yield from _beyond_arithmetic(item, *path, key)
    elif isinstance(stated, int | float) and abs(stated) >= LARGEST:
        yield Fault(say("rule_number_too_large", largest=f"{LARGEST:g}"), pointer_to(*path))
