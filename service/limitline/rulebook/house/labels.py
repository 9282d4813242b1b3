"""Telling a house set's own limits from those that it took over from the standard."""

from typing import Any

from limitline.rulebook.format.rules import Limit, Rule

_OF_THE_LINE = {
    "quantity", "detector", "when", "unless", "source", "uses", "let", "offset", "mirror",
    "not_held", "basis",
}  # fmt: skip
"""The keys of a rule that bear on all its limits."""
_OF_A_LIMIT = {
    *Limit.model_fields.keys() - {"note"},
    *("from_", "above", "to", "below", "slope", "when", "if_", "only_at"),
    "reference_bandwidth_hz",
}


def labelled(rule: Rule, standard: Rule | None) -> Rule:
    """The rule, with the basis `policy` on each limit that is not the standard's."""
    if rule is standard:
        return rule
    same_line = standard is not None and _line_of(rule) == _line_of(standard)
    kept = [_numbers_of(limit) for limit in limits_in(standard)] if standard and same_line else []
    limits = [
        limit if _numbers_of(limit) in kept else limit.model_copy(update={"basis": "policy"})
        for limit in limits_in(rule)
    ]
    if same_line and limits == limits_in(rule):
        return rule
    return with_limits(rule, limits)


def limits_in(rule: Rule) -> list[Limit]:
    return [rule.limit] if rule.limit else list(rule.bands)


def with_limits(rule: Rule, limits: list[Limit]) -> Rule:
    update: dict[str, Any] = {"limit": limits[0]} if rule.limit else {"bands": limits}
    if all(limit.basis == "policy" for limit in limits):
        update["basis"] = "policy"
    return rule.model_copy(update=update)


def _line_of(rule: Rule) -> tuple[dict[str, Any], str | None]:
    return rule.model_dump(include=_OF_THE_LINE), rule.frequency_unit if rule.bands else None


def _numbers_of(limit: Limit) -> dict[str, Any]:
    return limit.model_dump(include=_OF_A_LIMIT)
