"""Verdicts as the rows of one table: a row for each record and rule."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

Value: TypeAlias = str | float | bool | None
Row: TypeAlias = dict[str, Value]
"""By column. A column that is absent is empty."""

_AS_THEY_ARE = (
    "rule", "quantity", "status", "reason", "measured", "limit", "bound", "margin",
    "decision_margin", "unit", "frequency_hz", "angle_deg", "sample", "basis",
)  # fmt: skip

COLUMNS = (
    "serial", "model", "lot", "type", "tested_on", "verdict", "provisional", *_AS_THEY_ARE,
    "conditions", "title", "clause", "required", "ruleset", "version", "base_verdict",
)  # fmt: skip


def rows_of(verdict: Mapping[str, Any], lang: str) -> Iterator[Row]:
    """From a verdict's JSON, as any release wrote it."""
    record: Row = {key: verdict["equipment"].get(key) for key in ("serial", "model", "lot", "type")}
    record |= {
        key: verdict.get(key) for key in ("tested_on", "verdict", "provisional", "base_verdict")
    }
    record |= {"ruleset": verdict["ruleset"]["id"], "version": verdict["ruleset"]["version"]}
    for results, required in ((verdict["results"], True), (verdict["optional_results"], False)):
        for result in results:
            yield {
                **record,
                **{key: result[key] for key in _AS_THEY_ARE},
                "conditions": " ".join(f"{k}={v}" for k, v in result["conditions"].items()),
                "title": result["title"][lang],
                "clause": _clause(result["clause"]),
                "required": required,
            }


def _clause(clause: Mapping[str, str | None]) -> str:
    table = clause["table"] and f"table {clause['table']}"
    return ", ".join(filter(None, [clause["document"], clause["section"], table]))
