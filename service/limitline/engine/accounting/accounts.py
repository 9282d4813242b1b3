"""Adding up the fates of each posted trace, and checking that they come to its readings."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from limitline.engine.accounting.asides import shares_of_aside
from limitline.engine.accounting.fates import Fate, Share, shares_of
from limitline.engine.evidence.collection import Gathered, PostedTrace
from limitline.engine.holds import hold
from limitline.engine.series import Series
from limitline.engine.verdicts.drafts import Scope
from limitline.engine.verdicts.groups import Evidence
from limitline.messages import Message, say
from limitline.model.traces import Flags
from limitline.model.verdict import Accounting, Hold, SetAside


@dataclass
class Account:
    """One posted trace, and the shares of each series that was made of it."""

    trace: PostedTrace
    evidence: Evidence
    shares: list[tuple[Series, Share]] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    """Why some of its readings are unaccounted."""


def accounts_of(each_function: list[tuple[Gathered, Evidence]], scope: Scope) -> list[Account]:
    """Fills in each input's `accounting`. `gathered` has one item for each function."""
    accounts: dict[object, Account] = {}
    for gathered, evidence in each_function:
        for trace in gathered.traces:
            own = Account(trace, evidence, _shares(trace, evidence, scope))
            first = accounts.setdefault(trace.key, own)
            # Of several functions, those that have a rule for the quantity decide.
            if first is not own and _has_rules(own):
                own.shares += first.shares if _has_rules(first) else []
                accounts[trace.key] = own
    for account in accounts.values():
        _add_up(account)
    return list(accounts.values())


def _has_rules(account: Account) -> bool:
    return any(
        account.evidence.equipment.rules_fed_by(one.quantity) for one in account.trace.series
    )


def _shares(trace: PostedTrace, evidence: Evidence, scope: Scope) -> list[tuple[Series, Share]]:
    return [
        (series, share)
        for series in trace.series
        for share in (
            shares_of_aside(series, evidence, scope)
            if series.aside
            else shares_of(series, evidence.equipment, scope)
        )
    ]


def _add_up(account: Account) -> None:
    trace = account.trace
    left = np.ones(trace.size, dtype=bool)
    counts: Counter[Fate] = Counter()
    reasons: dict[Fate, Counter[Message]] = {Fate.SET_ASIDE: Counter(), Fate.UNACCOUNTED: Counter()}
    for series, share in sorted(account.shares, key=lambda item: -item[1].fate):
        readings = _of_the_trace(share.readings, series, trace.size) & left
        if count := int(np.count_nonzero(readings)):
            left ^= readings
            fed_a_method = share.fate == Fate.JUDGED and series.from_method
            counts[Fate.USED if fed_a_method else share.fate] += count
            if share.why:
                reasons[share.fate][share.why] += count
    # No reading should be left. If a later change drops one, it stops a pass.
    lost = Fate.UNACCOUNTED, say("reading_dropped"), int(np.count_nonzero(left))
    for fate, why, count in (lost, *_rows_of_the_file(trace)):
        if count:
            counts[fate] += count
            reasons[fate][why] += count
    if read := trace.input:
        if trace.series:
            read.conditions = trace.series[0].posted_as or trace.series[0].conditions
        read.readings = counts.total()
        read.accounting = Accounting(
            judged=counts[Fate.JUDGED],
            used=counts[Fate.USED],
            set_aside=counts[Fate.SET_ASIDE],
            unaccounted=counts[Fate.UNACCOUNTED],
        )
        read.set_aside = [
            SetAside(code=why.code, detail=why, readings=count)
            for why, count in reasons[Fate.SET_ASIDE].items()
        ]
    for why, count in reasons[Fate.UNACCOUNTED].items():
        detail = say("unaccounted", measurement=trace.name, count=count, why=why)
        account.holds.append(hold("not_judged", detail, trace.pointer, "not_judged"))


def _of_the_trace(chosen: Flags, series: Series, size: int) -> Flags:
    """The posted readings behind the chosen points of a series."""
    if series.condensed:
        whole = np.zeros(size, dtype=bool)
        whole[series.posted_points] = chosen.any()
        return whole
    if isinstance(series.posted_points, slice) and chosen.size == size:
        return chosen
    readings = np.zeros(size, dtype=bool)
    readings[series.posted_points] = chosen
    return readings


def _rows_of_the_file(trace: PostedTrace) -> list[tuple[Fate, Message, int]]:
    contents = trace.contents
    if contents is None:
        return []
    rows = [(Fate.SET_ASIDE, say("summary_rows"), contents.summary_count)]
    if contents.unread_count and trace.informative:
        rows.append((Fate.SET_ASIDE, say("informative"), contents.unread_count))
    elif contents.unread_count:
        first = contents.unread[0] if contents.unread else None
        why = say("unread_row", line=first.line, cause=first.reason) if first else say("unread")
        rows.append((Fate.UNACCOUNTED, why, contents.unread_count))
    return rows
