"""Judging each rule of one type, with the other readings of its limits."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

from limitline.engine.lines.line import Reading, bands_of
from limitline.engine.series import Series
from limitline.engine.tally import Tally
from limitline.engine.verdicts.decision import too_uncertain
from limitline.engine.verdicts.groups import Bench, grouped
from limitline.engine.verdicts.marking import mark_readings
from limitline.engine.verdicts.outcome import Outcome, outcome_of
from limitline.engine.verdicts.results import result_of
from limitline.engine.verdicts.routes import by_the_best_route
from limitline.engine.verdicts.selection import Selection, select
from limitline.messages import say
from limitline.model.base import Status
from limitline.model.verdict import Clause, Hold, Result
from limitline.rulebook.format.rules import Rule

Scope = Literal["full", "submitted"] | list[str]

_MOST_HOLDS = 50


@dataclass(eq=False)
class Assessment:
    rule: Rule
    outcome: Outcome
    result: Result
    statuses: set[Status]
    """Its own status, and those under any other reading of its limit."""
    waived: bool = False
    """One route of several suffices, and another one decides."""
    _unproven: set[Tally] = field(default_factory=set)

    @property
    def counts(self) -> bool:
        """Whether the verdict rests on it."""
        return self.rule.need != "optional" and not self.waived

    @property
    def tallies(self) -> set[Tally]:
        groups = self.outcome.groups
        return {tally for group in groups for series in group.series for tally in series.tallies}

    def could_be(self, status: Status, why: str) -> None:
        self.statuses.add(status)
        if status != self.result.status:
            self.result.provisional = True
            self.result.notes.append(
                say("status_could_be", why=why, status=say(f"would_be_{status}"))
            )

    def stop(self, hold: Hold, unproven: list[Series]) -> None:
        """Keeps the result from passing. It still fails, unless only `unproven` readings do."""
        result = self.result
        if hold not in result.holds and len(result.holds) < _MOST_HOLDS:
            result.holds.append(hold)
        self._unproven |= {tally for series in unproven for tally in series.tallies}
        fails = result.status == "fail" and self._has_a_proven_fail()
        self.statuses = {
            "fail" if status == "fail" and (fails or not self._unproven) else "inconclusive"
            for status in self.statuses
        }
        result.provisional = len(self.statuses) > 1 or result.basis == "declared"
        if not fails:
            # What no acceptance can settle is named first.
            first = min(result.holds, key=lambda one: one.acceptable)
            result.status, result.reason = "inconclusive", first.reason

    def _has_a_proven_fail(self) -> bool:
        return any(
            finding.status == "fail"
            and self._unproven.isdisjoint(
                self.tallies if finding.bound else finding.spot[0].series.tallies
            )
            for finding in self.outcome.findings
        )

    def name_what_stops_it(self) -> None:
        result = self.result
        if result.status == "fail":
            result.code = "limit"
        elif result.holds:
            result.code = min(result.holds, key=lambda one: one.acceptable).code
            acceptable = all(one.acceptable for one in result.holds)
            result.acceptable = acceptable and self.outcome.status == "pass"
        else:
            result.code = result.reason


def in_scope(rule: Rule, scope: Scope) -> bool:
    return isinstance(scope, str) or rule.group in scope


def assess_all(bench: Bench, scope: Scope, together: bool) -> list[Assessment]:
    subject = bench.subject
    by_quantity: dict[str | None, list[Series]] = {}
    for series in bench.evidence:
        by_quantity.setdefault(series.quantity, []).append(series)

    def assess(rule_id: str, rule: Rule, whole: bool = False) -> Assessment | None:
        declared = rule.source is not None and rule.source.operation == "declared"
        names = (rule.quantity, rule.source.quantity if rule.source else None)
        asked_for = (whole or scope != "submitted") and in_scope(rule, scope)
        if not declared and not asked_for:
            validates = subject.ruleset.quantities[rule.quantity].validates
            if by_quantity.keys().isdisjoint(names) or not (in_scope(rule, scope) or validates):
                return None
        posted = bench.evidence if declared else [s for n in names for s in by_quantity.get(n, [])]
        selection = select(rule, posted, subject)
        one = _assess(rule_id, rule, selection, bench, asked_for, together and not declared)
        # What the equipment is declared to be, and a test's room or site, count in any scope.
        # Outside it they are news only when they fail.
        if declared and not asked_for:
            return one if one and one.result.status != "pass" else None
        if not in_scope(rule, scope):
            return one if one and one.result.status == "fail" else None
        return one

    choices = subject.ruleset.one_of.values()
    in_a_route = {rule_id for spec in choices for route in spec.routes for rule_id in route}
    rules = subject.rules
    if scope == "submitted":
        rules = subject.remember(("fed by", *by_quantity), lambda: _fed_by(by_quantity, rules))
    found = (assess(key, rule) for key, rule in rules.items() if key not in in_a_route)
    assessed = [one for one in found if one]
    for spec in choices:
        assessed += by_the_best_route(spec, subject, assess)
    counting = {one.result.rule: one for one in assessed if not one.waived}
    for shadow in assessed:
        if main := counting.get(shadow.rule.alternative_of or ""):
            note = (shadow.rule.note or shadow.result.rule).rstrip(".")
            main.could_be(shadow.result.status, say("on_another_reading", note=note))
    return [one for one in assessed if not one.rule.alternative_of]


def _fed_by(quantities: Collection[str | None], rules: dict[str, Rule]) -> dict[str, Rule]:
    """The rules that these quantities, or the equipment's attributes alone, could give a result."""
    return {
        rule_id: rule
        for rule_id, rule in rules.items()
        if rule.quantity in quantities
        or (
            rule.source
            and (rule.source.operation == "declared" or rule.source.quantity in quantities)
        )
    }


def unmeasured(series: Series, bench: Bench) -> Assessment:
    """A result for readings that no rule gave one for, under their quantity's rule if any."""
    subject = bench.subject
    own = (
        (rule_id, rule)
        for rule_id, rule in subject.rules.items()
        if rule.quantity == series.quantity and rule.need != "optional" and not rule.alternative_of
    )
    rule_id, rule = next(own, (f"not_judged.{series.quantity}", Rule(quantity=series.quantity)))
    result = Result(
        rule=rule_id,
        title=rule.title or subject.ruleset.quantities[series.quantity].title,
        quantity=series.quantity,
        group=rule.group,
        status="incomplete",
        unit=subject.unit_of(series.quantity),
        clause=subject.version.cite(rule.clause) if rule.types else Clause(document="Limitline"),
        basis=rule.basis or "policy",
    )
    return Assessment(rule, Outcome([], [], [], status="incomplete"), result, {"incomplete"})


def _is_close(outcome: Outcome, rule: Rule) -> bool:
    """Whether some margin is small enough for another reading of a cell to matter."""
    shift = 0.0
    for band in bands_of(rule):
        own = band.within or (band.min if band.max is None else band.max)
        for other in band.alternatives:
            if other is None or not isinstance(own, float):
                return bool(outcome.findings)
            shift = max(shift, abs(other - own))
    if any(f.status == "fail" and f.margin < -shift - f.guard - 1e-6 for f in outcome.findings):
        return False
    return any(f.margin <= shift + f.guard + 1e-6 for f in outcome.findings)


def _doubts(rule: Rule, outcome: Outcome, bench: Bench) -> list[str]:
    doubts = []
    for group in outcome.groups:
        for judged in group.judged:
            doubts += [*judged.series.doubts, *too_uncertain(judged, rule, bench.subject)]
    return list(dict.fromkeys(doubts))


def _is_all_tagged(rule: Rule, outcome: Outcome) -> bool:
    """A rule that only asks for tags has no result where each reading has its own."""
    held = any(series.holds for group in outcome.groups for series in group.series)
    return rule.until_tagged and not (outcome.findings or outcome.missing or held)


def _assess(
    rule_id: str, rule: Rule, selection: Selection, bench: Bench, each: bool, together: bool
) -> Assessment | None:
    needed = (each and rule.need == "required") or bool(selection.missing)
    if not selection.series and not needed:
        return None
    groups = grouped(rule, selection.series, bench)
    together = together and bench.subject.ruleset.quantities[rule.quantity].per_unit
    together = together and not rule.until_tagged

    def under(reading: Reading) -> Outcome:
        lacking = selection.missing
        return outcome_of(rule, groups, lacking, bench, reading, each=each, together=together)

    outcome = under("held")
    if not rule.alternative_of:
        mark_readings(rule, outcome)
    no_limit = all(group.steps and not group.steps.line.cells for group in outcome.groups)
    if (no_limit or _is_all_tagged(rule, outcome)) and not needed:
        return None
    result = result_of(rule_id, rule, outcome, bench)
    assessment = Assessment(rule, outcome, result, {result.status})
    others = [number for band in bands_of(rule) for number in band.alternatives]
    if others and _is_close(outcome, rule):
        why = say("on_other_inferred_cells")
        if result.status != "fail":
            assessment.could_be(under("strictest").status, why)
        if result.status in ("fail", "inconclusive") or (
            result.status != "pass" and None in others
        ):
            loosest = under("loosest")
            vanished = not loosest.findings and not loosest.missing
            assessment.could_be("pass" if vanished else loosest.status, why)
    for doubt in _doubts(rule, outcome, bench) if result.status == "pass" else []:
        assessment.could_be("inconclusive", doubt)
    if result.basis == "declared":
        result.provisional = True
        assessment.statuses.add("inconclusive")
    if rule.total and result.total is not None and result.total > (result.limit or 0):
        assessment.could_be("fail", say("if_the_total_counted"))
    return assessment
