"""Deciding whether a rule version may be published: its schema, its checks and its own cases."""

import json
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING

from pydantic import ValidationError

from limitline import shipped
from limitline.engine.numbers import LARGEST
from limitline.judging.cases import CaseRun
from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import Fault, Refusal, faults_in, pointer_to
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.checks import structural_faults
from limitline.rulebook.format.cases import Case
from limitline.rulebook.version import RuleVersion

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator

_MOST_RULES = 5000
_MOST_JUDGEMENTS = 30_000
_MOST_FAULTS = 200


def vet(version: RuleVersion, *, rulebook: Rulebook | None = None) -> int:
    """The number of cases, all of which passed; otherwise a refusal."""
    if faults := faults_of(version, run_cases=True, rulebook=rulebook):
        raise Refusal.of(faults)
    return sum(len(cases) for cases in version.ruleset.cases.values())


def faults_of(
    version: RuleVersion, *, run_cases: bool, rulebook: Rulebook | None = None
) -> list[Fault]:
    """Each stage runs only when those before it found nothing. Pointers are into the version."""
    rulebook = rulebook or Rulebook([])
    try:
        if sum(len(table.rules) for table in version.ruleset.tables.values()) > _MOST_RULES:
            return [Fault(f"A rule set may have at most {_MOST_RULES} rules.", "/tables")]
        cases = dict(_cases(version))
    except Refusal as refusal:
        return refusal.faults
    stages = [
        _schema_faults(version),
        _beyond_arithmetic(version.content),
        structural_faults(version),
        _uncovered(version, cases, rulebook),
        *([_failures(version, cases, rulebook)] if run_cases else []),
    ]
    for stage in stages:
        if faults := list(islice(stage, _MOST_FAULTS)):
            return faults
    return []


def _beyond_arithmetic(stated: object, *path: str | int) -> Iterator[Fault]:
    """Numbers such as -1e308, written for an open end, which overflow when scaled to hertz."""
    if isinstance(stated, dict | list):
        for key, item in stated.items() if isinstance(stated, dict) else enumerate(stated):
            yield from _beyond_arithmetic(item, *path, key)
    elif isinstance(stated, int | float) and abs(stated) >= LARGEST:
        yield Fault(say("rule_number_too_large", largest=f"{LARGEST:g}"), pointer_to(*path))


def _cases(version: RuleVersion) -> Iterator[tuple[str, Case]]:
    for file, cases in version.ruleset.cases.items():
        if not isinstance(cases, list):
            raise Refusal("A file of cases is a list.", pointer=pointer_to("cases", file))
        for index, stated in enumerate(cases):
            at = pointer_to("cases", file, index)
            try:
                yield at, Case.model_validate(stated)
            except ValidationError as error:
                faults = faults_in(error, stated)
                raise Refusal.of([Fault(f.detail, f"{at}{f.pointer}") for f in faults]) from None


@cache
def _validator() -> "Draft202012Validator":
    from jsonschema import Draft202012Validator

    schema = json.loads((shipped.SCHEMAS / "ruleset.schema.json").read_bytes())
    return Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)


def _schema_faults(version: RuleVersion) -> Iterator[Fault]:
    """The published schema is stricter than the loader, which takes a number for a date."""
    for error in _validator().iter_errors(version.content | {"cases": {}}):
        detail = f"This breaks the schema's `{error.validator}`."
        yield Fault(detail, pointer_to(*error.absolute_path))


def _uncovered(version: RuleVersion, cases: dict[str, Case], rulebook: Rulebook) -> Iterator[Fault]:
    if parts := version.ruleset.parts_from:
        try:
            rulebook.get(parts.id, parts.version)
        except Refusal as refusal:
            yield Fault(refusal.faults[0].detail, "/parts_from")
    if sum(len(case.points) + 1 for case in cases.values()) > _MOST_JUDGEMENTS:
        yield Fault(f"The cases may ask for at most {_MOST_JUDGEMENTS} judgements.", "/cases")
    for at, case in cases.items():
        if case.rule not in version.rules:
            yield Fault(unknown("rule", case.rule, version.rules), f"{at}/rule")
        if not case.points and not (case.expect and case.expect.model_fields_set):
            yield Fault("A case has `points`, or something to `expect`.", at)
    tested = {case.rule for case in cases.values()}
    for table_id, table in version.ruleset.tables.items():
        for rule_id, rule in table.rules.items():
            if (rule.alternative_of or rule_id) not in tested:
                yield Fault(
                    "This rule has no case.", pointer_to("tables", table_id, "rules", rule_id)
                )


def _failures(version: RuleVersion, cases: dict[str, Case], rulebook: Rulebook) -> Iterator[Fault]:
    for at, case in cases.items():
        for within, detail in CaseRun(case, version, rulebook).failures():
            yield Fault(f"The case '{case.name}' fails: {detail}.", at + within)
