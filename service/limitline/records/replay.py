"""Judging a stored evaluation again, and saying what differs."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import orjson

from limitline import __version__
from limitline.judging.documents import judge, read_document
from limitline.judging.house import label_as
from limitline.judging.second_opinions import as_when_issued
from limitline.judging.submission import Evaluation, FindEarlier, Submission
from limitline.messages import say
from limitline.model.base import Open
from limitline.model.refusal import NotFound, Refusal
from limitline.model.verdict import Verdict
from limitline.records import evaluations
from limitline.records.database import Database
from limitline.records.evaluations import Record
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

_OF_THE_VERDICT = ("verdict", "provisional")
_OF_A_RESULT = (
    *("status", "reason", "provisional", "margin", "decision_margin"),
    *("measured", "limit", "unit", "frequency_hz", "angle_deg"),
)


class Difference(Open):
    rule: str | None
    """Null for the verdict as a whole."""
    field: str
    before: bool | float | str | None
    after: bool | float | str | None
    """A `status` of null says that the rule gave no result."""


def earlier_of(database: Database, org: str) -> FindEarlier:
    """Resolves `first_sample` among one organisation's records."""

    def find(evaluation_id: str) -> Submission | None:
        with database.reading() as connection, suppress(NotFound):
            record = evaluations.find(connection, evaluation_id, org)
            return evaluations.submission_of(connection, record)
        return None

    return find


@dataclass(frozen=True)
class Replayer:
    database: Database
    rulebook: Rulebook

    def again(
        self,
        record: Record,
        version: RuleVersion | None = None,
        *,
        plots: bool = False,
        hindsight: bool = False,
    ) -> tuple[Evaluation, list[Difference]]:
        """Under `version`, or else the record's own, and on the record's own day.

        With `hindsight`, even its own version consults the revisions that came after the record.
        """
        data = record.entry["data"]
        with self.database.reading() as connection:
            submission = evaluations.submission_of(connection, record)
        before, rulebook = orjson.loads(record.verdict_json), self.rulebook
        version = version or rulebook.get(data["ruleset"]["id"], data["ruleset"]["version"])
        if version.digest == data["ruleset"]["digest"] and not hindsight:
            later = [revision["digest"] for revision in before.get("later_revisions", [])]
            rulebook = as_when_issued(rulebook, version, later)
        evaluation = judge(
            submission,
            rulebook,
            today=date.fromisoformat(data["tested_on"]),
            version=version,
            earlier=earlier_of(self.database, record.entry["org"]),
            plots=plots,
        )
        after = orjson.loads(evaluations.serialise(evaluation.verdict))
        return evaluation, differences(before, after)

    def as_issued(self, record: Record, *, plots: bool) -> Evaluation:
        """The stored verdict, with the plots and readings that judging again still bears out."""
        issued = Verdict.model_validate_json(record.verdict_json)
        if issued.base is None and self._is_by_a_house_set(issued):
            with suppress(Refusal):
                label_as(self.again(record)[0].verdict, issued)
        if plots:
            with suppress(Refusal):
                return _borne_out(issued, *self.again(record, plots=True))
        with self.database.reading() as connection:
            submission = evaluations.submission_of(connection, record)
        with suppress(Refusal):
            return Evaluation(issued, [], [], read_document(submission.document), submission.files)
        return Evaluation(issued, [])

    def _is_by_a_house_set(self, verdict: Verdict) -> bool:
        return any(
            v.standard
            for v in self.rulebook
            if v.name == f"{verdict.ruleset.id} {verdict.ruleset.version}"
        )


def _borne_out(issued: Verdict, again: Evaluation, changed: list[Difference]) -> Evaluation:
    differing = {difference.rule for difference in changed}
    indexes: dict[str, list[int]] = {}
    for index, result in enumerate(issued.results):
        if result.rule not in differing:
            indexes.setdefault(result.rule, []).append(index)
    places = {
        index: indexes[result.rule].pop(0)
        for index, result in enumerate(again.verdict.results)
        if indexes.get(result.rule)
    }
    doubted = {result.quantity for result in issued.results if result.rule in differing}
    return replace(
        again,
        verdict=issued,
        plots=[replace(p, result=places[p.result]) for p in again.plots if p.result in places],
        readings=[readings for readings in again.readings if readings.quantity not in doubted],
    )


def explained(stored_engine: str, other_rules: bool) -> str | None:
    """Why a replay differs from the stored verdict."""
    if stored_engine == __version__:
        return say("differs_by_rules") if other_rules else None
    code = "differs_by_rules_or_engine" if other_rules else "differs_by_engine"
    return say(code, stored=stored_engine, current=__version__)


def differences(before: dict[str, Any], after: dict[str, Any]) -> list[Difference]:
    found = _compare(None, _OF_THE_VERDICT, before, after)
    old, new = _by_rule(before), _by_rule(after)
    for key in old | new:
        fields = _OF_A_RESULT if key in old and key in new else ("status",)
        found += _compare(key[0], fields, old.get(key, {}), new.get(key, {}))
    return found


def _by_rule(verdict: dict[str, Any]) -> dict[tuple[str, int], dict[str, Any]]:
    """A rule has several results where it is judged for several outlets or functions."""
    results: dict[tuple[str, int], dict[str, Any]] = {}
    seen: dict[str, int] = {}
    for result in verdict["results"] + verdict["optional_results"]:
        seen[result["rule"]] = count = seen.get(result["rule"], 0) + 1
        results[result["rule"], count] = result
    return results


def _compare(
    rule: str | None, fields: tuple[str, ...], before: dict[str, Any], after: dict[str, Any]
) -> list[Difference]:
    return [
        Difference(rule=rule, field=field, before=before.get(field), after=after.get(field))
        for field in fields
        if not _same(before.get(field), after.get(field))
    ]


def _same(before: object, after: object) -> bool:
    if isinstance(before, float) and isinstance(after, float):
        # Another processor's logarithm may differ in its last digits.
        return math.isclose(before, after, rel_tol=1e-12, abs_tol=1e-9)
    return before == after
