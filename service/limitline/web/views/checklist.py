"""A campaign's verdict as a checklist: by test method, with problems first."""

from typing import Any, get_args

from limitline.model.base import Status
from limitline.model.verdict import Result, Verdict
from limitline.reports import findings
from limitline.reports.figures import DASH, as_difference, figures, place, with_unit
from limitline.reports.words import Words

_GRAVEST_FIRST = get_args(Status)
_MISSING_LINES = 4
_LONGEST_TITLE = 60


def checklist(verdict: Verdict, words: Words) -> list[dict[str, Any]]:
    """What no test method covers, such as attestations, goes by the standard's groups."""
    groups: dict[tuple[str, str], list[Result]] = {}
    for result in sorted(verdict.results, key=lambda result: result.clause.method or ""):
        group = words.named("groups", result.group) if result.group else ""
        key = (result.clause.method, "") if result.clause.method else ("", group)
        groups.setdefault(key, []).append(result)

    def order(key: tuple[str, str]) -> tuple[int, bool]:
        method, _ = key
        return min(map(_gravity, groups[key])), not method

    return [_group(*key, groups[key], verdict, words) for key in sorted(groups, key=order)]


def item(result: Result, verdict: Verdict, words: Words) -> dict[str, Any]:
    detector = words.term("detector", str(result.conditions.get("detector", "")))
    return {
        "rule": result.rule,
        "quantity": result.quantity,
        "title": words.bracketed(words.title(result.title), detector),
        "clause": words.clause(result.clause),
        "status": result.status,
        "provisional": result.provisional,
        "missing": [
            {"conditions": gap.conditions, "text": words.conditions(gap.conditions)}
            for gap in result.missing
        ],
        "reading": _reading(result, words),
        "margin": _margin(result),
        "lines": findings.findings(result, words, _MISSING_LINES, verdict=verdict),
    }


def _group(
    method: str, group: str, results: list[Result], verdict: Verdict, words: Words
) -> dict[str, Any]:
    quantities = dict.fromkeys(words.named("quantities", result.quantity) for result in results)
    title = words("semicolon").join(quantities) if method else group
    if method and len(title) > _LONGEST_TITLE:
        title = next(iter(quantities))
    return {
        "key": method or results[0].group,
        "title": title or words("heading.results"),
        "method": words.labelled(words("column.method"), method) if method else "",
        "status": min(results, key=_gravity).status,
        "items": [item(result, verdict, words) for result in sorted(results, key=_gravity)],
    }


def _gravity(result: Result) -> int:
    return _GRAVEST_FIRST.index(result.status)


def _reading(result: Result, words: Words) -> str:
    if result.measured is None:
        return "" if result.attested is None else findings.reading(result, words)
    shown, unit = figures(result), result.unit and words.term("unit", result.unit)
    unit = None if result.unit == "1" else unit
    limit = "" if result.limit is None else with_unit(shown.limit, unit)
    return words.joined(
        [
            words.bracketed(with_unit(shown.measured, unit), limit),
            "" if place(result) == DASH else place(result),
            words.taken(result),
        ]
    )


def _margin(result: Result) -> str:
    """Room to spare would mislead beside a gap in the sweep, or a fail by the decision rule."""
    if result.margin is None or (result.status != "pass" and result.margin >= 0):
        return ""
    return as_difference(figures(result).margin, result.unit)
