"""The limits on a day as they were known then, beside those that are held for that day now."""

from contextlib import suppress
from datetime import date, datetime, time
from itertools import takewhile
from typing import Any, TypeAlias

from pydantic import NaiveDatetime

from limitline.engine.plans.limits import limits_in_force
from limitline.model.dates import JAPAN
from limitline.model.plan import LimitBand
from limitline.model.refusal import Refusal
from limitline.records.current import View
from limitline.records.publications import Publication, name_of
from limitline.reports.blocks import Block, Cell, Column, Remark, Table
from limitline.reports.figures import DASH
from limitline.rulebook.catalogue import NotInForce, Rulebook
from limitline.rulebook.version import RuleVersion
from limitline.web.views.blocks import as_json
from limitline.web.views.history import credit_rows, in_japan
from limitline.web.views.limits import band_cell, limit_cell
from limitline.web.views.queries import LimitsQuery
from limitline.web.wording import PageWords

_Limits: TypeAlias = dict[tuple[str, Cell], tuple[Cell, Cell]]
"""The requirement and its limit, by rule and band."""


class ThenQuery(LimitsQuery):
    known_at: NaiveDatetime | None = None
    """In Japan. Default: as the day began."""
    changes_only: bool = False


def then_and_now_view(view: View, query: ThenQuery, day: date) -> dict[str, Any]:
    now = view.rulebook.in_force(query.ruleset, day)
    words = PageWords(query.lang, now.content)
    moment = (query.known_at or datetime.combine(day, time.min)).replace(tzinfo=JAPAN)
    own = [p for p in view.published.values() if p.version.id == now.id]
    known = [p for p in own if datetime.fromisoformat(p.entry["at"]) <= moment]
    blocks: list[Block] = []
    if not known:
        known = _first_held(own)
        since = in_japan(datetime.fromisoformat(own[0].entry["at"]))
        blocks.append(Remark(words("then.before_the_service", since=since)))
    then = None
    with suppress(NotInForce):
        then = Rulebook(p.version for p in known).in_force(now.id, day)
    revised = then is None or then.version != now.version
    numbers = {"then": then.version if then else DASH, "now": now.version}
    key = "then.revised" if revised else "then.unrevised"
    blocks.insert(0, Remark(words(key, day=words("date", day=day), **numbers)))
    if revised or not query.changes_only:
        blocks += [_versions(view, then, now, words), _side_by_side(then, now, query, day, words)]
    return {"revised": revised, "blocks": as_json(blocks)}


def _first_held(publications: list[Publication]) -> list[Publication]:
    """The versions that one release ships all arrive together."""
    release = publications[0].entry["data"]["release"]
    together = takewhile(lambda p: p.entry["data"]["release"] == release, publications)
    return list(together) if release else publications[:1]


def _versions(view: View, then: RuleVersion | None, now: RuleVersion, words: PageWords) -> Table:
    def about(version: RuleVersion) -> dict[str, str | None]:
        credit = credit_rows(view.published[name_of(version)], words)
        return {words("ruleset"): f"{version.id} {version.version}", **dict(credit)}

    before, after = about(then) if then else {}, about(now)
    rows = [
        [Cell(label), Cell(before.get(label) or DASH), Cell(text or DASH)]
        for label, text in after.items()
    ]
    return Table([Column("", 1), Column(words("then.then"), 3), Column(words("then.now"), 3)], rows)


def _side_by_side(
    then: RuleVersion | None, now: RuleVersion, query: ThenQuery, day: date, words: PageWords
) -> Block:
    before: _Limits = {}
    with suppress(Refusal):  # The type or the quantity may have come with the revision.
        before = _limits(then, query, day) if then else {}
    after = _limits(now, query, day)
    changed, same = [], []
    for key, (item, _) in (after | before).items():
        old, new = (side[key][1] if key in side else Cell(DASH) for side in (before, after))
        if old == new:
            same.append([item, key[1], old, new, Cell("")])
        else:
            changed.append(
                [item, key[1], old, new, Cell(words("change.changed"), status="inconclusive")]
            )
    if query.changes_only and not changed:
        return Remark(words("then.same_limits"))
    heads = {"column.item": 4, "column.band": 3, "then.then": 2, "then.now": 2, "compare.kind": 1.4}
    columns = [Column(words(head), share) for head, share in heads.items()]
    return Table(columns, changed if query.changes_only else changed + same)


def _limits(version: RuleVersion, query: ThenQuery, day: date) -> _Limits:
    words, found = PageWords(query.lang, version.content), {}
    for rule in limits_in_force(
        version, query.type, on=day, quantity=query.quantity, attributes=query.attributes
    ):
        item = Cell(words.title(rule.title), words.clause(rule.clause))
        for band in rule.bands or [LimitBand(basis=rule.basis)]:
            place = band_cell(band, words)
            # Two bands of a rule can lie over one range, as a minimum and a maximum do.
            name = rule.rule
            while (name, place) in found:
                name += "+"
            found[name, place] = item, limit_cell(band, rule, words)
    return found
