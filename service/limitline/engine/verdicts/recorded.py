"""Measurements that are kept and shown, but that no rule judged."""

import numpy as np

from limitline.engine.conditions import meets
from limitline.engine.numbers import tidy
from limitline.engine.series import Series, described
from limitline.engine.subject import Subject
from limitline.engine.verdicts.assessment import Assessment, Scope, in_scope
from limitline.model.verdict import Recorded


def judged_keys(assessments: list[Assessment]) -> set[tuple[str, str]]:
    """The measurement and quantity of each series that some result speaks of."""
    return {
        (pointer, series.quantity)
        for assessment in assessments
        for group in assessment.outcome.groups
        for series in group.series
        if not series.borrowed
        for pointer in (series.pointer, *series.origins)
    }


def record_of(series: Series, subject: Subject, scope: Scope) -> Recorded:
    spec = subject.ruleset.quantities[series.quantity]
    read = np.flatnonzero(~np.isnan(series.values))
    values = series.values[read]
    reason, detail = _why(series, subject, scope)
    return Recorded.model_validate(
        {
            "measurement": int(series.pointer.rpartition("/")[2]),
            "quantity": series.quantity,
            "title": spec.title,
            "conditions": series.conditions,
            "unit": subject.unit_of(series.quantity),
            "points": values.size,
            "lowest": tidy(values.min()) if values.size else None,
            "highest": tidy(values.max()) if values.size else None,
            "reason": reason,
            "detail": detail,
            "derivation": series.working.at(int(read[0]), values[0])
            if series.working and values.size
            else None,
        }
    )


def _why(series: Series, subject: Subject, scope: Scope) -> tuple[str, str]:
    quantity, rules = series.quantity, subject.rules_fed_by(series.quantity)
    if rules and not any(in_scope(rule, scope) for rule in rules):
        return "outside_scope", f"{quantity} is outside the scope."
    if rules:
        where = f" under {described(series.conditions)}" if series.conditions else ""
        aside = {
            n: v
            for rule in rules
            for n, v in series.conditions.items()
            if not meets({n: v}, {}, rule.unless)
        }
        why = f" A reading with {described(aside)} is set aside for another test." if aside else ""
        return "outside_limits", f"No limit of {subject.type} covers this {quantity}{where}.{why}"
    for table in subject.ruleset.tables.values():
        for exemption in table.exemptions:
            if exemption.quantity == quantity and subject.version.is_among(
                subject.type, exemption.types
            ):
                return "exempt", exemption.note
    methods = (method for spec in subject.ruleset.quantities.values() for method in spec.methods)
    if any(spec.from_quantity == quantity for method in methods for spec in method.inputs.values()):
        return "used_by_another", f"{quantity} has no limit of its own; other results use it."
    return "no_limit", f"{subject.version.id} holds no {quantity} limit for this {subject.type}."
