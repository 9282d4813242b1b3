"""The query parameters that choose records, for lists, summaries and exports."""

from contextlib import suppress
from typing import Annotated, TypeAlias

from fastapi import Depends, Query

from limitline.api.query import Text
from limitline.api.service import Admitted
from limitline.messages import say
from limitline.model.base import Status
from limitline.model.dates import Day
from limitline.model.names import match
from limitline.model.refusal import NotFound, Refusal
from limitline.records.keys import org_name
from limitline.records.listing import Filters
from limitline.rulebook.catalogue import Rulebook


def _filters(
    call: Admitted,
    type: Text = None,
    serial: Text = None,
    model: Text = None,
    verdict: Status | None = None,
    ruleset: Text = None,
    date: Annotated[Day | None, Query(description="Tested on this day.")] = None,
    first: Annotated[Day | None, Query(alias="from", description="Tested on or after.")] = None,
    last: Annotated[Day | None, Query(alias="to", description="Tested on or before.")] = None,
    org: Text = None,
    lot: Text = None,
) -> Filters:
    if date and (first or last):
        raise Refusal(say("date_or_range"))
    org, own, rulebook = org and org_name(org), call.caller.sees, call.view.rulebook
    if own and org not in (None, own):
        return Filters(org=own, types=[])  # No type matches, as nothing of theirs may be read.
    return Filters(
        org=own or org,
        serial=serial,
        model=model,
        lot=lot,
        types=_printed_names(type, rulebook) if type else None,
        verdict=verdict,
        ruleset=ruleset and (match(ruleset, rulebook.ids) or ruleset),
        first_day=date or first,
        last_day=date or last,
    )


def _printed_names(spelling: str, rulebook: Rulebook) -> list[str]:
    names = set()
    for version in rulebook:
        with suppress(NotFound):
            names.add(version.find_type(spelling))
    return sorted(names)


Matching: TypeAlias = Annotated[Filters, Depends(_filters)]
