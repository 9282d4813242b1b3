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


class Grade(IntEnum):
    """A status, with a provisional pass apart from a firm one. The worst is the lowest."""

    FAIL = 0
    INCONCLUSIVE = 1
    INCOMPLETE = 2
    PROVISIONAL = 3
    PASS = 4


def row_of(verdict_json: bytes) -> dict[str, Any]:
    """All of the row but its `seq`."""
    verdict = orjson.loads(verdict_json)
    grades: dict[str, Grade] = {}
    margins: dict[str, float] = {}
    # A rule that is judged for several outlets or functions counts at its worst.
    for result in verdict["results"]:
        rule, margin = result["rule"], result["margin"]
        grade = _grade(result["status"], result["provisional"])
        grades[rule] = min(grade, grades.get(rule, grade))
        if margin is not None:
            margins[rule] = min(margin, margins.get(rule, margin))
    whole = _grade(verdict["verdict"], verdict["provisional"])
    if all(grade > whole for grade in grades.values()):
        # What held the verdict back was no single rule, so it holds back each of them.
        grades = dict.fromkeys(grades, whole)
    figures = (struct.pack(PACKING, g, margins.get(rule, math.nan)) for rule, g in grades.items())
    return {"rules": orjson.dumps(list(grades)).decode(), "figures": b"".join(figures)}


def _grade(status: str, provisional: bool) -> Grade:
    return Grade.PROVISIONAL if status == "pass" and provisional else Grade[status.upper()]
