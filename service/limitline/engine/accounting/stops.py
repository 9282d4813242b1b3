"""Stopping the results that a hold concerns."""

from collections.abc import Iterator, Mapping

import numpy as np

from limitline.engine.accounting.accounts import Account
from limitline.engine.holds import DOUBT_A_FAIL, WRONG_EITHER_WAY, hold
from limitline.engine.series import Series
from limitline.engine.verdicts.assessment import Assessment, unmeasured
from limitline.engine.verdicts.groups import Bench
from limitline.messages import say
from limitline.model.verdict import Hold
from limitline.rulebook.format.vocabulary import Validates


def stop_for_holds(assessment: Assessment, accepted: Mapping[str, Mapping[str, str]]) -> None:
    """`accepted` has the codes that the lab accepts, by the pointer of each measurement."""

    def stands(one: Hold) -> bool:
        return not (one.acceptable and one.code in accepted.get(one.pointer, ()))

    for group in assessment.outcome.groups:
        for one in filter(stands, group.holds):
            assessment.stop(one, group.series if one.reason == "test_invalid" else [])
        for series in group.series:
            for one in filter(stands, series.holds):
                if one.code in DOUBT_A_FAIL:
                    if assessment.outcome.status != "pass":
                        assessment.stop(one, [series])
                else:
                    assessment.stop(one, [series] if _proves_no_fail(one) else [])


def _proves_no_fail(one: Hold) -> bool:
    return one.reason == "test_invalid" or one.code in WRONG_EITHER_WAY


def stop_for_invalid_tests(assessments: list[Assessment], bench: Bench) -> None:
    """An unfit room or site fails no unit. It spoils the measurements of its own day."""
    subject = bench.subject
    for check in assessments:
        spec = subject.ruleset.quantities[check.rule.quantity].validates
        if spec is None or subject.version.is_among(subject.type, spec.except_types):
            continue
        for unfit, one, flatters in list(_unfit(check, spec)):
            check.stop(one, [unfit])
            for other in assessments:
                if spoiled := _spoiled(other, unfit, spec, bench):
                    other.stop(one, [] if flatters else spoiled)


def _unfit(check: Assessment, spec: Validates) -> Iterator[tuple[Series, Hold, bool]]:
    """Each series that breaks the check, its hold, and whether it can only flatter a unit."""
    for finding in check.outcome.findings:
        if finding.status == "fail":
            judged, _ = finding.spot
            series = judged.series
            detail = say("test_invalid", quantity=check.rule.quantity)
            breaking = np.flatnonzero(judged.standing < judged.threshold).tolist()
            sides = {"over" if judged.limit_at(point)[1] else "under" for point in breaking}
            one = hold("test_invalid", detail, series.pointer, "test_invalid")
            yield series, one, sides == {spec.flatters}


def _spoiled(other: Assessment, unfit: Series, spec: Validates, bench: Bench) -> list[Series]:
    if bench.subject.ruleset.quantities[other.rule.quantity].validates:
        return []
    return [
        series
        for group in other.outcome.groups
        for series in group.series
        if series.day == unfit.day
        and (spec.quantities is None or {series.quantity, other.rule.quantity} & {*spec.quantities})
    ]


def stop_for_unaccounted(account: Account, assessments: list[Assessment]) -> list[Assessment]:
    """Stops the results of the account's quantity. Returns the one to add, if it has none."""
    quantities = {series.quantity for series in account.trace.series}
    tallies = {tally for series in account.trace.series for tally in series.tallies}
    counted = [one for one in assessments if one.counts]
    own = [one for one in counted if one.rule.quantity in quantities]
    took_it = [one for one in counted if not tallies.isdisjoint(one.tallies)]
    stopped = [one for one in own if one in took_it] or took_it or own
    added = [] if stopped else [unmeasured(account.trace.series[0], account.bench)]
    for assessment in stopped or added:
        for one in account.holds:
            assessment.stop(one, [])
    return added
