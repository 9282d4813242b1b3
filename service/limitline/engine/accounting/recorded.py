"""Measurements that are kept and shown, but that no result speaks of."""

from collections.abc import Iterator

import numpy as np

from limitline.engine.accounting.accounts import Account
from limitline.engine.equipment import Equipment
from limitline.engine.numbers import tidy
from limitline.engine.series import Series
from limitline.engine.verdicts.drafts import DraftResult
from limitline.messages import Message, say
from limitline.model.verdict import Recorded

_REASONS = {
    "no_limit_held": "no_limit",
    "quantity_of_another_type": "no_limit",
    "exempt": "exempt",
    "used_by_another": "used_by_another",
    "outside_scope": "outside_scope",
    "informative": "outside_scope",
}
"""The `reason` for each code. Any other is `outside_limits`."""


def recorded_in(accounts: list[Account], drafts: list[DraftResult]) -> Iterator[Recorded]:
    spoken_of = {tally for draft in drafts for tally in draft.tallies}
    seen = {
        (series.pointer, series.quantity)
        for account in accounts
        for series, _ in account.shares
        if series.tallies[0] in spoken_of
    }
    for account in accounts:
        for series, share in sorted(account.shares, key=lambda item: item[1].why is None):
            key = series.pointer, series.quantity
            if key not in seen and series.pointer.startswith("/measurements"):
                seen.add(key)
                why = share.why or say("served_as_reference", quantity=series.quantity)
                yield _record(series, why, account.evidence.equipment)


def _record(series: Series, why: Message, equipment: Equipment) -> Recorded:
    read = np.flatnonzero(~np.isnan(series.values))
    values = series.values[read]
    working = series.working if values.size else None
    return Recorded.model_validate(
        {
            "measurement": int(series.pointer.rpartition("/")[2]),
            "quantity": series.quantity,
            "title": equipment.ruleset.quantities[series.quantity].title,
            "conditions": series.posted_as or series.conditions,
            "unit": equipment.unit_of(series.quantity),
            "points": values.size,
            "lowest": tidy(values.min()) if values.size else None,
            "highest": tidy(values.max()) if values.size else None,
            "reason": _REASONS.get(why.code, "outside_limits"),
            "detail": why.values["note"] if why.code == "exempt" else why,
            "derivation": working.at(int(read[0]), values[0]) if working else None,
        }
    )
