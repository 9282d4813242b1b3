"""Each rule's status and margin in a verdict, packed small enough to summarise many at once.

Stored rows hold what `row_of` gives and `verify` works them out again, so it must never change.
"""

import math
import struct
from enum import IntEnum
from typing import Any

import orjson

PACKING = "<Bd"
"""For each rule: its grade, and its margin or NaN."""

Fields = dict[str, Any]
Place = dict[str, str]
"""The conditions that tell a rule's readings apart, such as a port or a line."""
_NO_PART_OF_A_PLACE = ("detector", "source")


class Grade(IntEnum):
    """A status, with a provisional pass apart from a firm one. The worst is the lowest."""

    FAIL = 0
    INCONCLUSIVE = 1
    INCOMPLETE = 2
    PROVISIONAL = 3
    PASS = 4


def row_of(verdict_json: bytes) -> dict[str, Any]:
    """All of the row but its `seq`. `rules` has the places of each rule, by its name."""
    verdict = orjson.loads(verdict_json)
    grades: dict[str, Grade] = {}
    margins: dict[str, float] = {}
    results: dict[str, list[Fields]] = {}
    # A rule that is judged for several outlets or functions counts at its worst.
    for result in verdict["results"]:
        rule, margin = result["rule"], result["margin"]
        results.setdefault(rule, []).append(result)
        grade = _grade(result["status"], result["provisional"])
        grades[rule] = min(grade, grades.get(rule, grade))
        if margin is not None:
            margins[rule] = min(margin, margins.get(rule, margin))
    whole = _grade(verdict["verdict"], verdict["provisional"])
    if all(grade > whole for grade in grades.values()):
        # What held the verdict back was no single rule, so it holds back each of them.
        grades = dict.fromkeys(grades, whole)
    figures = (struct.pack(PACKING, g, margins.get(rule, math.nan)) for rule, g in grades.items())
    places = {
        rule: _places(results[rule], grade, verdict["inputs"]) for rule, grade in grades.items()
    }
    return {"rules": orjson.dumps(places).decode(), "figures": b"".join(figures)}


def _places(results: list[Fields], grade: Grade, inputs: list[Fields]) -> list[list[Place]]:
    """Where a rule was measured, and where it did not pass. Empty if it has no places."""
    read = [item for item in inputs if item["quantity"] == results[0]["quantity"]]
    measured = [item for item in read if _gave_readings(item)]
    if grade == Grade.FAIL:
        failed = [result for result in results if result["status"] == "fail"]
        bands = [band for result in failed for band in result["bands"]]
        unsettled = failed + [band for band in bands if (band["margin"] or 0) < 0]
        unsettled += [{"conditions": c} for result in failed for c in result.get("failing", [])]
    elif grade == Grade.INCOMPLETE:
        unsettled = [item for result in results for item in result["missing"]]
    else:
        unsettled = measured if grade == Grade.INCONCLUSIVE else []
    both = [_distinct(measured), _distinct(unsettled)]
    return both if any(both) else []


def _distinct(items: list[Fields]) -> list[Place]:
    places: list[Place] = []
    for item in items:
        if (place := _place(item.get("conditions", {}))) not in places:
            places.append(place)
    return [] if places == [{}] else places


def _gave_readings(read: Fields) -> bool:
    accounting = read.get("accounting")
    return accounting is None or accounting["judged"] + accounting["used"] > 0


def _place(conditions: Fields) -> Place:
    """`max` stands for every value. A number, such as a temperature, varies from test to test."""
    return {
        name: value
        for name, value in conditions.items()
        if isinstance(value, str) and value != "max" and name not in _NO_PART_OF_A_PLACE
    }


def _grade(status: str, provisional: bool) -> Grade:
    return Grade.PROVISIONAL if status == "pass" and provisional else Grade[status.upper()]
