"""Judging each rule of one type, with the other readings of its limits."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

from limitline.engine.lines.line import Reading, bands_of
from limitline.engine.series import Series
from limitline.engine.tally import Tally
from limitline.engine.verdicts.decision import too_uncertain
from limitline.engine.verdicts.groups import Evidence, grouped
from limitline.engine.verdicts.marking import mark_readings
from limitline.engine.verdicts.results import result_of
from limitline.engine.verdicts.routes import by_the_best_route
from limitline.engine.verdicts.selection import Selection, select
from limitline.engine.verdicts.status import RuleStatus, status_of
from limitline.messages import say
from limitline.model.base import Status
from limitline.model.verdict import Clause, Hold, Result
from limitline.rulebook.format.rules import Rule

Scope = Literal["full", "submitted"] | list[str]

_MOST_HOLDS = 50


@dataclass(eq=False)
class DraftResult:
    rule: Rule
    rule_status: RuleStatus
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
        groups = self.rule_status.groups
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
            result.status, result.reason, result.failing = "inconclusive", first.reason, []

    def _has_a_proven_fail(self) -> bool:
        return any(
            worst_point.status == "fail"
            and self._unproven.isdisjoint(
                self.tallies if worst_point.bound else worst_point.judged.series.tallies
            )
            for worst_point in self.rule_status.worst_points
        )

    def name_what_stops_it(self) -> None:
        result = self.result
        if result.status == "fail":
            result.code = "limit"
        elif result.holds:
            result.code = min(result.holds, key=lambda one: one.acceptable).code
            acceptable = all(one.acceptable for one in result.holds)
            result.acceptable = acceptable and self.rule_status.status == "pass"
        else:
            result.code = result.reason


def in_scope(rule: Rule, scope: Scope) -> bool:
    return isinstance(scope, str) or rule.group in scope


def draft_results(evidence: Evidence, scope: Scope, together: bool) -> list[DraftResult]:
    equipment = evidence.equipment
    by_quantity: dict[str | None, list[Series]] = {}
    for series in evidence.series:
        by_quantity.setdefault(series.quantity, []).append(series)

    def draft_of(rule_id: str, rule: Rule, whole: bool = False) -> DraftResult | None:
        declared = rule.source is not None and rule.source.operation == "declared"
        names = (rule.quantity, rule.source.quantity if rule.source else None)
        asked_for = (whole or scope != "submitted") and in_scope(rule, scope)
        if not declared and not asked_for:
            validates = equipment.ruleset.quantities[rule.quantity].validates
            if by_quantity.keys().isdisjoint(names) or not (in_scope(rule, scope) or validates):
                return None
        posted = evidence.series if declared else [s for n in names for s in by_quantity.get(n, [])]
        selection = select(rule, posted, equipment)
        one = _draft(rule_id, rule, selection, evidence, asked_for, together and not declared)
        # What the equipment is declared to be, and a test's room or site, count in any scope.
        # Outside it they are news only when they fail.
        if declared and not asked_for:
            return one if one and one.result.status != "pass" else None
        if not in_scope(rule, scope):
            return one if one and one.result.status == "fail" else None
        return one

    choices = equipment.ruleset.one_of.values()
    in_a_route = {rule_id for spec in choices for route in spec.routes for rule_id in route}
    rules = equipment.rules
    if scope == "submitted":
        rules = equipment.remember(("fed by", *by_quantity), lambda: _fed_by(by_quantity, rules))
    found = (draft_of(key, rule) for key, rule in rules.items() if key not in in_a_route)
    drafted = [one for one in found if one]
    for spec in choices:
        drafted += by_the_best_route(spec, equipment, draft_of)
    counting = {one.result.rule: one for one in drafted if not one.waived}
    for shadow in drafted:
        if main := counting.get(shadow.rule.alternative_of or ""):
            note = (shadow.rule.note or shadow.result.rule).rstrip(".")
            main.could_be(shadow.result.status, say("on_another_reading", note=note))
    return [one for one in drafted if not one.rule.alternative_of]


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


def unmeasured(series: Series, evidence: Evidence) -> DraftResult:
    """A result for readings that no rule gave one for, under their quantity's rule if any."""
    equipment = evidence.equipment
    own = (
        (rule_id, rule)
        for rule_id, rule in equipment.rules.items()
        if rule.quantity == series.quantity and rule.need != "optional" and not rule.alternative_of
    )
    rule_id, rule = next(own, (f"not_judged.{series.quantity}", Rule(quantity=series.quantity)))
    result = Result(
        rule=rule_id,
        title=rule.title or equipment.ruleset.quantities[series.quantity].title,
        quantity=series.quantity,
        group=rule.group,
        status="incomplete",
        unit=equipment.unit_of(series.quantity),
        clause=equipment.version.cite(rule.clause) if rule.types else Clause(document="Limitline"),
        basis=rule.basis or "policy",
    )
    return DraftResult(rule, RuleStatus([], [], [], status="incomplete"), result, {"incomplete"})


def _is_close(rule_status: RuleStatus, rule: Rule) -> bool:
    """Whether some margin is small enough for another reading of a cell to matter."""
    shift = 0.0
    for band in bands_of(rule):
        own = band.within or (band.min if band.max is None else band.max)
        for other in band.alternatives:
            if other is None or not isinstance(own, float):
                return bool(rule_status.worst_points)
            shift = max(shift, abs(other - own))
    if any(
        f.status == "fail" and f.margin < -shift - f.guard - 1e-6 for f in rule_status.worst_points
    ):
        return False
    return any(f.margin <= shift + f.guard + 1e-6 for f in rule_status.worst_points)


def _doubts(rule: Rule, rule_status: RuleStatus, evidence: Evidence) -> list[str]:
    doubts = []
    for group in rule_status.groups:
        for judged in group.judged:
            doubts += [*judged.series.doubts, *too_uncertain(judged, rule, evidence.equipment)]
    return list(dict.fromkeys(doubts))


def _is_all_tagged(rule: Rule, rule_status: RuleStatus) -> bool:
    """A rule that only asks for tags has no result where each reading has its own."""
    held = any(series.holds for group in rule_status.groups for series in group.series)
    return rule.until_tagged and not (rule_status.worst_points or rule_status.missing or held)


def _draft(
    rule_id: str, rule: Rule, selection: Selection, evidence: Evidence, each: bool, together: bool
) -> DraftResult | None:
    needed = (each and rule.need == "required") or bool(selection.missing)
    if not selection.series and not needed:
        return None
    groups = grouped(rule, selection.series, evidence)
    together = together and evidence.equipment.ruleset.quantities[rule.quantity].per_unit
    together = together and not rule.until_tagged

    def under(reading: Reading) -> RuleStatus:
        lacking = selection.missing
        return status_of(rule, groups, lacking, evidence, reading, each=each, together=together)

    rule_status = under("held")
    if not rule.alternative_of:
        mark_readings(rule, rule_status)
    no_limit = all(group.steps and not group.steps.line.cells for group in rule_status.groups)
    if (no_limit or _is_all_tagged(rule, rule_status)) and not needed:
        return None
    result = result_of(rule_id, rule, rule_status, evidence)
    draft = DraftResult(rule, rule_status, result, {result.status})
    others = [number for band in bands_of(rule) for number in band.alternatives]
    if others and _is_close(rule_status, rule):
        why = say("on_other_inferred_cells")
        if result.status != "fail":
            draft.could_be(under("strictest").status, why)
        if result.status in ("fail", "inconclusive") or (
            result.status != "pass" and None in others
        ):
            loosest = under("loosest")
            vanished = not loosest.worst_points and not loosest.missing
            draft.could_be("pass" if vanished else loosest.status, why)
    for doubt in _doubts(rule, rule_status, evidence) if result.status == "pass" else []:
        draft.could_be("inconclusive", doubt)
    if result.basis == "declared":
        result.provisional = True
        draft.statuses.add("inconclusive")
    if rule.total and result.total is not None and result.total > (result.limit or 0):
        draft.could_be("fail", say("if_the_total_counted"))
    return draft
