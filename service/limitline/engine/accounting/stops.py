"""Stopping the results that a hold concerns."""

from collections.abc import Iterator, Mapping

import numpy as np

from limitline.engine.accounting.accounts import Account
from limitline.engine.holds import DOUBT_A_FAIL, WRONG_EITHER_WAY, hold
from limitline.engine.series import Series
from limitline.engine.verdicts.drafts import DraftResult, unmeasured
from limitline.engine.verdicts.groups import Evidence
from limitline.messages import say
from limitline.model.verdict import Hold
from limitline.rulebook.format.vocabulary import Validates


def stop_for_holds(draft: DraftResult, accepted: Mapping[str, Mapping[str, str]]) -> None:
    """`accepted` has the codes that the lab accepts, by the pointer of each measurement."""

    def stands(one: Hold) -> bool:
        return not (one.acceptable and one.code in accepted.get(one.pointer, ()))

    for group in draft.rule_status.groups:
        for one in filter(stands, group.holds):
            draft.stop(one, group.series if one.reason == "test_invalid" else [])
        for series in group.series:
            for one in filter(stands, series.holds):
                if one.code in DOUBT_A_FAIL:
                    if draft.rule_status.status != "pass":
                        draft.stop(one, [series])
                else:
                    draft.stop(one, [series] if _proves_no_fail(one) else [])


def _proves_no_fail(one: Hold) -> bool:
    return one.reason == "test_invalid" or one.code in WRONG_EITHER_WAY


def stop_for_invalid_tests(drafts: list[DraftResult], evidence: Evidence) -> None:
    """An unfit room or site fails no unit. It spoils the measurements of its own day."""
    equipment = evidence.equipment
    for check in drafts:
        spec = equipment.ruleset.quantities[check.rule.quantity].validates
        if spec is None or equipment.version.is_among(equipment.type, spec.except_types):
            continue
        for unfit, one, flatters in list(_unfit(check, spec)):
            check.stop(one, [unfit])
            for other in drafts:
                if spoiled := _spoiled(other, unfit, spec, evidence):
                    other.stop(one, [] if flatters else spoiled)


def _unfit(check: DraftResult, spec: Validates) -> Iterator[tuple[Series, Hold, bool]]:
    """Each series that breaks the check, its hold, and whether it can only flatter a unit."""
    for worst_point in check.rule_status.worst_points:
        if worst_point.status == "fail":
            judged, _ = worst_point.spot
            series = judged.series
            detail = say("test_invalid", quantity=check.rule.quantity)
            breaking = np.flatnonzero(judged.final_margin < judged.threshold).tolist()
            sides = {"over" if judged.limit_at(point)[1] else "under" for point in breaking}
            one = hold("test_invalid", detail, series.pointer, "test_invalid")
            yield series, one, sides == {spec.flatters}


def _spoiled(
    other: DraftResult, unfit: Series, spec: Validates, evidence: Evidence
) -> list[Series]:
    if evidence.equipment.ruleset.quantities[other.rule.quantity].validates:
        return []
    return [
        series
        for group in other.rule_status.groups
        for series in group.series
        if series.day == unfit.day
        and (spec.quantities is None or {series.quantity, other.rule.quantity} & {*spec.quantities})
    ]


def stop_for_unaccounted(account: Account, drafts: list[DraftResult]) -> list[DraftResult]:
    """Stops the results of the account's quantity. Returns the one to add, if it has none."""
    quantities = {series.quantity for series in account.trace.series}
    tallies = {tally for series in account.trace.series for tally in series.tallies}
    counted = [one for one in drafts if one.counts]
    own = [one for one in counted if one.rule.quantity in quantities]
    took_it = [one for one in counted if not tallies.isdisjoint(one.tallies)]
    stopped = [one for one in own if one in took_it] or took_it or own
    added = [] if stopped else [unmeasured(account.trace.series[0], account.evidence)]
    for draft in stopped or added:
        for one in account.holds:
            draft.stop(one, [])
    return added
