"""Running the test cases that travel with a rule set."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from limitline.engine.conditions import required_combinations
from limitline.engine.equipment import Equipment, equipment_for
from limitline.engine.evaluate import NothingToJudge
from limitline.engine.lines.line import bands_of
from limitline.judging.documents import as_document, judge_document
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.verdict import Result
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.format.cases import Case, Expectation
from limitline.rulebook.format.terms import values_of
from limitline.rulebook.version import RuleVersion


class CaseRun:
    def __init__(self, case: Case, version: RuleVersion, rulebook: Rulebook) -> None:
        self.case, self.version, self.rulebook = case, version, rulebook
        self.rule = version.rules[case.rule]
        self.type = case.type or (self.rule.types or [""])[0]
        spec = version.ruleset.types.get(self.type)
        starts = (
            version.ruleset.effective_from,
            self.rule.effective_from,
            spec and spec.introduced,
        )
        self.day = case.tested_on or max((day for day in starts if day), default=date.min)

    def failures(self) -> Iterator[tuple[str, str]]:
        """Where within the case, and what differs."""
        for index, point in enumerate(self.case.points):
            try:
                found = list(self._point(*point))
            except Refusal as refusal:
                found = [say("case_refused", cause=refusal)]
            yield from ((f"/points/{index}", detail) for detail in found)
        if self.case.expect:
            yield from (("/expect", detail) for detail in self._expected(self.case.expect))

    def _point(self, x: float | None, reading: float, margin: float | None) -> Iterator[str]:
        equipment = equipment_for(self.version, self.type, self.case.attributes, self.day)
        unit = equipment.unit_of(self.rule.quantity)
        measurement: dict[str, Any] = {"quantity": self.rule.quantity, "unit": unit}
        measurement["conditions"] = self._conditions(equipment)
        if x is not None and self.version.ruleset.quantities[self.rule.quantity].axis == "angle":
            measurement |= {"angles": [x], "values": [reading]}
        else:
            measurement |= {
                "frequency": x,
                "frequency_unit": self.rule.frequency_unit,
                "value": reading,
            }
        result = self._result([measurement, *self.case.measurements])
        if unit is None:
            if result is None or (result.status == "fail") == bool(reading):
                yield say("case_wrong_answer", reading=reading, status=result and result.status)
            return
        got = result.margin if result else None
        if not self._close(got, margin):
            yield say("case_wrong_margin", got=got, margin=margin)
        elif result and margin is not None:
            strict = any(band.strict for band in bands_of(self.rule))
            if margin < 0 or (margin == 0 and strict):
                if result.status != "fail" and not self._is_an_unfit_test(result):
                    yield say("case_does_not_fail", status=result.status)
            elif result.status == "fail":
                yield say("case_status_is_fail")

    def _is_an_unfit_test(self, result: Result) -> bool:
        """A room or a site that breaks its limit fails no equipment."""
        validates = self.version.ruleset.quantities[self.rule.quantity].validates
        return validates is not None and result.reason == "test_invalid"

    def _conditions(self, equipment: Equipment) -> dict[str, Any]:
        conditions: dict[str, Any] = {n: values_of(v)[0] for n, v in self.rule.when.items()}
        first = required_combinations(self.rule, equipment)[0]
        conditions |= {name: options[0] for name, options in first.items()}
        if self.rule.detector:
            conditions["detector"] = self.rule.detector
        return conditions | self.case.conditions

    def _expected(self, expect: Expectation) -> Iterator[str]:
        try:
            result = self._result(self.case.measurements, refusals=expect.refused is not None)
        except Refusal as refusal:
            if expect.refused is None or expect.refused not in str(refusal):
                yield say("case_refused", cause=refusal)
            return
        if expect.refused is not None:
            yield say("case_not_refused")
        elif not expect.applies and result and result.measured is None and result.attested is None:
            return  # It asks for readings, and took none of these.
        elif (result is not None) != expect.applies:
            yield say("case_rule_applies") if result else say("case_rule_does_not_apply")
        for key in expect.model_fields_set - {"applies", "refused"} if result else ():
            got, wanted = getattr(result, key), getattr(expect, key)
            if not (self._close(got, wanted) if key in ("margin", "measured") else got == wanted):
                yield f"`{key}` is {got}, not {wanted}"

    def _close(self, got: float | None, wanted: float | None) -> bool:
        if got is None or wanted is None:
            return got is wanted
        return abs(got - wanted) <= self.case.tolerance

    def _result(self, measurements: list[dict[str, Any]], refusals: bool = False) -> Result | None:
        document = as_document(
            {
                "ruleset": self.version.id,
                "scope": "submitted",
                "equipment": {"type": self.type, "attributes": self.case.attributes},
                "measurements": measurements,
            }
            | self.case.document
        )
        try:
            evaluation = judge_document(
                document,
                {},
                self.rulebook,
                today=self.day,
                version=self.version,
                second_opinions=False,
            )
        except NothingToJudge:
            if refusals:
                raise
            return None
        results = [*evaluation.verdict.results, *evaluation.verdict.optional_results]
        return next((result for result in results if result.rule == self.case.rule), None)
