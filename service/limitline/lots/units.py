"""From records to units: the result that each unit stands on for each rule."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import orjson
from numpy.typing import NDArray

from limitline.model.traces import Floats
from limitline.records.counted import Counted
from limitline.records.margins import Grade, Place

Indexes = NDArray[np.intp]
Grades = NDArray[np.uint8]

_FIGURES = np.dtype([("grade", "u1"), ("margin", "<f8")])


@dataclass(frozen=True)
class RuleResults:
    """One rule, with an item for each unit that has a result, in test order."""

    ruleset: str
    rule: str
    units: Indexes
    seqs: Indexes
    """Of the record that gave the margin."""
    grades: Grades
    first_grades: Grades
    margins: Floats
    """NaN where there is none, as for an attestation."""


class Lot:
    """Takes the records in test order."""

    def __init__(self, records: Iterable[Counted]) -> None:
        numbers: dict[Hashable, int] = {}
        units, seqs, unfinished = [], [], []
        # Most records of a lot have the same rules, and their figures then make one table.
        self._alike: dict[tuple[str, str], tuple[list[int], bytearray]] = defaultdict(
            lambda: ([], bytearray())
        )
        self._rules_json: list[str] = []
        self._places: dict[str, dict[str, list[list[Place]]]] = {}
        for position, record in enumerate(records):
            self._rules_json.append(record.rules)
            units.append(numbers.setdefault(record.unit, len(numbers)))
            seqs.append(record.seq)
            unfinished.append(record.unfinished)
            positions, figures = self._alike[record.ruleset, record.rules]
            positions.append(position)
            figures += record.figures
        self.unit_count, self.record_count = len(numbers), len(seqs)
        self._units, self._seqs = np.array(units, np.intp), np.array(seqs, np.intp)
        self._best = np.where(unfinished, Grade.INCOMPLETE, Grade.PASS).astype(np.uint8)

    def rules(self) -> Iterator[RuleResults]:
        columns = defaultdict(list)
        for (ruleset, rules_json), (positions, packed) in self._alike.items():
            rules, at = orjson.loads(rules_json), np.array(positions, np.intp)
            self._places[rules_json] = rules
            table = np.frombuffer(packed, _FIGURES).reshape(len(positions), len(rules))
            for column, rule in enumerate(rules):
                columns[ruleset, rule].append((at, table[:, column]))
        for (ruleset, rule), parts in columns.items():
            at, figures = (np.concatenate(side) for side in zip(*parts, strict=True))
            by_unit = np.lexsort((at, self._units[at]))
            yield self._results(ruleset, rule, at[by_unit], figures[by_unit])

    def _results(
        self, ruleset: str, rule: str, at: Indexes, figures: NDArray[np.void]
    ) -> RuleResults:
        """`at` holds the records' positions, by unit and then in test order."""
        units, margins = self._units[at], figures["margin"]
        grades = np.minimum(figures["grade"], self._best[at])
        firsts = np.flatnonzero(np.diff(units, prepend=-1))
        lasts = np.append(firsts[1:], len(at)) - 1

        def last_that(holds: NDArray[np.bool_]) -> Indexes:
            """Each unit's last such result, or else its last of all."""
            found = np.maximum.reduceat(np.where(holds, np.arange(len(at)), -1), firsts)
            return np.where(found < 0, lasts, found)

        # Leaving a rule out of a later test does not clear an earlier fail.
        decided = last_that(grades != Grade.INCOMPLETE)
        standing = np.where(grades[decided] < grades[lasts], decided, lasts)
        if any(places.get(rule) for places in self._places.values()):
            worst = np.minimum.reduceat(grades, firsts)
            for unit in np.flatnonzero(worst < np.minimum(grades[standing], Grade.PROVISIONAL)):
                tests = slice(firsts[unit], lasts[unit] + 1)
                for index in firsts[unit] + self._unsettled(rule, at[tests], grades[tests]):
                    if grades[index] < grades[standing[unit]]:
                        standing[unit] = index
        measured = np.where(np.isnan(margins[standing]), last_that(~np.isnan(margins)), standing)
        order = np.argsort(at[measured])
        return RuleResults(
            ruleset,
            rule,
            units=units[firsts][order],
            seqs=self._seqs[at[measured]][order],
            grades=grades[standing][order],
            first_grades=grades[firsts][order],
            margins=margins[measured][order],
        )

    def _unsettled(self, rule: str, at: Indexes, grades: Grades) -> Indexes:
        """Those of one unit's results that did not pass at a place with no retest, latest first.

        A pass of out1 says nothing of the out2 that failed before it.
        """
        found: list[int] = []
        retested: list[Place] = []
        for index in reversed(range(len(at))):
            measured, unsettled = self._places[self._rules_json[at[index]]][rule] or ([], [])
            if not all(any(_agree(one, later) for later in retested) for one in unsettled):
                found.append(index)
            if grades[index] != Grade.INCOMPLETE:
                retested += measured or [{}]
        return np.array(found, np.intp)


def _agree(one: Place, other: Place) -> bool:
    return all(other.get(name, value) == value for name, value in one.items())
