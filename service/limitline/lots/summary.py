"""A lot's yield, and each rule's margins."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import orjson
from sqlalchemy import Connection

from limitline.lots.drift import trend_of
from limitline.lots.units import Indexes, Lot, RuleResults
from limitline.messages import say
from limitline.model.base import Status
from limitline.model.lots import Bin, LotSummary, MarginSeries, RuleSummary, UnitMargin
from limitline.model.refusal import NotFound, clip
from limitline.model.traces import Floats
from limitline.records import counted
from limitline.records.listing import Filters
from limitline.records.margins import Grade
from limitline.records.signing import Signer
from limitline.reports.charts.thinning import thin
from limitline.reports.figures import as_difference

_NEAREST = 5
_MOST_POINTS = 1000
_MOST_BINS = 40
_STATUSES: Sequence[Status] = ("fail", "inconclusive", "incomplete", "pass", "pass")
"""By grade."""


def summary_of(connection: Connection, signer: Signer, filters: Filters) -> LotSummary:
    lot = Lot(counted.records(connection, signer, filters))
    latest, first = np.full((2, lot.unit_count), Grade.PASS, np.uint8)
    has_results = np.zeros(lot.unit_count, bool)
    rules, reader = [], _Reader(connection)
    for results in lot.rules():
        has_results[results.units] = True
        latest[results.units] = np.minimum(latest[results.units], results.grades)
        first[results.units] = np.minimum(first[results.units], results.first_grades)
        if not np.isnan(results.margins).all() or Grade.FAIL in results.grades:
            rules.append(_rule_summary(results, reader))
    latest[~has_results] = Grade.INCOMPLETE
    counts = np.bincount(latest, minlength=len(Grade)).tolist()
    passed = counts[Grade.PASS] + counts[Grade.PROVISIONAL]
    passed_at_once = int((np.minimum(first, latest) >= Grade.PROVISIONAL).sum())
    return LotSummary(
        units=lot.unit_count,
        passed=passed,
        provisional=counts[Grade.PROVISIONAL],
        failed=counts[Grade.FAIL],
        inconclusive=counts[Grade.INCONCLUSIVE],
        incomplete=counts[Grade.INCOMPLETE],
        yield_=passed / lot.unit_count if lot.unit_count else None,
        first_pass_yield=passed_at_once / lot.unit_count if lot.unit_count else None,
        records=lot.record_count,
        rules=rules,
    )


def series_of(connection: Connection, signer: Signer, filters: Filters, rule: str) -> MarginSeries:
    lot = Lot(counted.records(connection, signer, filters))
    results = next((results for results in lot.rules() if results.rule == rule), None)
    if results is None:
        raise NotFound(say("lot_has_no_such_rule", name=clip(rule, 100)))
    margins = results.margins[~np.isnan(results.margins)]
    count, trend = len(margins), trend_of(margins)
    shown = np.arange(count)
    if count > _MOST_POINTS:
        shown = thin(shown / count, margins, _MOST_POINTS // 2)
    return MarginSeries(
        rule=rule,
        n=count,
        points=_Reader(connection).units(results, shown),
        trend=(trend.first, trend.first + trend.slope * (count - 1)) if trend else None,
        histogram=_histogram(margins),
    )


class _Reader:
    """Reads the few records that a summary names, checked against their signatures."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._results: dict[str, dict[str, Any]] = {}

    def result(self, results: RuleResults) -> dict[str, Any]:
        """One of the rule's results as its verdict has it, for its title and unit."""
        name = f"{results.ruleset}/{results.rule}"
        if self._results.get(name, {}).get("margin") is None:
            seq = int(results.seqs[np.isnan(results.margins).argmin()])
            [record] = counted.stored(self._connection, [seq])
            for result in orjson.loads(record.verdict_json)["results"]:
                self._results[f"{results.ruleset}/{result['rule']}"] = result
        return self._results[name]

    def units(self, results: RuleResults, places: Indexes) -> list[UnitMargin]:
        """`places` are in test order among the units that have a margin."""
        chosen = np.flatnonzero(~np.isnan(results.margins))[places]
        entries = counted.entries(self._connection, results.seqs[chosen].tolist())
        return [
            UnitMargin(
                id=entry["subject"],
                model=entry["data"]["equipment"]["model"],
                serial=entry["data"]["equipment"]["serial"],
                tested_on=entry["data"]["tested_on"],
                order=int(place) + 1,
                margin=float(results.margins[index]),
                status=_STATUSES[results.grades[index]],
            )
            for place, index, entry in zip(places, chosen, entries, strict=True)
        ]


def _rule_summary(results: RuleResults, reader: _Reader) -> RuleSummary:
    margins, stated = results.margins[~np.isnan(results.margins)], reader.result(results)
    unit = stated.get("margin_unit") or as_difference("", stated["unit"]).strip()
    summary = RuleSummary(
        rule=results.rule,
        ruleset=results.ruleset,
        title=stated["title"],
        unit=unit or None,
        n=len(margins),
        failed=int((results.grades == Grade.FAIL).sum()),
    )
    if len(margins):
        summary.min_margin, summary.mean_margin = float(margins.min()), float(margins.mean())
        summary.nearest = reader.units(results, np.argsort(margins, kind="stable")[:_NEAREST])
    if trend := trend_of(margins):
        summary.sd_margin, summary.drift = _deviation(margins), trend.slope
        summary.drifting, summary.units_to_zero = trend.drifting, trend.units_to_zero
    return summary


def _deviation(margins: Floats) -> float:
    """Taken about the first margin, so that equal margins give exactly 0."""
    return float((margins - margins[0]).std(ddof=1))


def _histogram(margins: Floats) -> list[Bin]:
    """The edges are multiples of the width, so that no bin spans the limit."""
    if not len(margins):
        return []
    span = float(np.ptp(margins)) or abs(float(margins[0])) / _MOST_BINS or 1.0
    width = span / min(_MOST_BINS, math.ceil(math.sqrt(len(margins))))
    numbers, counts = np.unique(np.floor(margins / width), return_counts=True)
    return [
        Bin(low=number * width, high=(number + 1) * width, units=count)
        for number, count in zip(numbers.tolist(), counts.tolist(), strict=True)
    ]
