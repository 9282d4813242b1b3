"""Judging each rule of one type, with the other readings of its limits."""

from dataclasses import dataclass
from typing import Literal

from limitline.engine.lines.line import Reading, bands_of
from limitline.engine.series import Series
from limitline.engine.verdicts.groups import Bench, grouped
from limitline.engine.verdicts.outcome import Outcome, outcome_of
from limitline.engine.verdicts.results import result_of
from limitline.engine.verdicts.sources import series_for
from limitline.model.base import Status
from limitline.model.verdict import Result
from limitline.rulebook.format.rules import Rule

Scope = Literal["full", "submitted"] | list[str]


@dataclass
class Assessment:
    rule: Rule
    outcome: Outcome
    result: Result
    statuses: set[Status]
    """Its own status, and those under any other reading of its limit."""

    def could_be(self, status: Status, why: str) -> None:
        self.statuses.add(status)
        if status != self.result.status:
            self.result.provisional = True
            self.result.notes.append(f"Provisional: {why}, the status would be {status}.")


def in_scope(rule: Rule, scope: Scope) -> bool:
    return isinstance(scope, str) or rule.group in scope


def assess_all(bench: Bench, scope: Scope, together: bool) -> list[Assessment]:
    by_quantity: dict[str | None, list[Series]] = {}
    for series in bench.evidence:
        by_quantity.setdefault(series.quantity, []).append(series)
    assessed = {}
    for rule_id, rule in bench.subject.rules.items():
        declared = rule.source is not None and rule.source.operation == "declared"
        if not declared and not in_scope(rule, scope):
            continue
        names = (rule.quantity, rule.source.quantity if rule.source else None)
        if scope == "submitted" and not declared and by_quantity.keys().isdisjoint(names):
            continue
        posted = bench.evidence if declared else [s for n in names for s in by_quantity.get(n, [])]
        own = series_for(rule, posted, bench.subject)
        one = _assess(rule_id, rule, own, bench, scope != "submitted", together and not declared)
        # What the equipment is declared to be always counts, but is news only when it fails.
        quiet = declared and (scope == "submitted" or not in_scope(rule, scope))
        if one and not (quiet and one.result.status == "pass"):
            assessed[rule_id] = one
    for shadow in assessed.values():
        if main := assessed.get(shadow.rule.alternative_of or ""):
            why = shadow.rule.note or shadow.result.rule
            main.could_be(shadow.result.status, f"on another reading ({why.rstrip('.')})")
    return [one for one in assessed.values() if not one.rule.alternative_of]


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


def _assess(
    rule_id: str, rule: Rule, series: list[Series], bench: Bench, each: bool, together: bool
) -> Assessment | None:
    needed = each and rule.need == "required"
    if not series and not needed:
        return None
    groups = grouped(rule, series, bench)
    together = together and bench.subject.ruleset.quantities[rule.quantity].per_unit

    def under(reading: Reading) -> Outcome:
        return outcome_of(rule, groups, bench, reading, each=each, together=together)

    outcome = under("held")
    no_limit = all(group.steps and not group.steps.line.cells for group in outcome.groups)
    if no_limit and not needed:
        return None
    result = result_of(rule_id, rule, outcome, bench)
    assessment = Assessment(rule, outcome, result, {result.status})
    others = [number for band in bands_of(rule) for number in band.alternatives]
    why = "on another reading of the inferred cells"
    if others and _is_close(outcome, rule):
        if result.status != "fail":
            assessment.could_be(under("strictest").status, why)
        if result.status in ("fail", "inconclusive") or (
            result.status != "pass" and None in others
        ):
            loosest = under("loosest")
            vanished = not loosest.findings and not loosest.missing
            assessment.could_be("pass" if vanished else loosest.status, why)
    if result.basis == "declared":
        result.provisional = True
        assessment.statuses.add("inconclusive")
    if rule.total and result.total is not None and result.total > (result.limit or 0):
        assessment.could_be("fail", "if the limit held for the total")
    return assessment
