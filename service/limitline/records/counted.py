"""The records that count in a lot: valid ones, in test order, with each campaign once."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, case, exists, func, select

from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.records import evaluations, listing, margins, standing
from limitline.records.errors import Altered
from limitline.records.evaluations import Record
from limitline.records.ledger import Entry
from limitline.records.listing import Filters
from limitline.records.seals import Summarised
from limitline.records.signing import Signer
from limitline.records.tables import CAMPAIGN_EVENTS, EVALUATIONS, LEDGER, MARGINS, VOIDS
from limitline.records.trust import as_signed

MOST_RECORDS = 250_000
"""In one summary, which holds about ten bytes for each of their results."""

_PROVED: set[bytes] = set()
"""Seals that are not stored, and were found to be right."""
_PROVED_AT_ONCE = 50

_ROW, _EVENT = EVALUATIONS.c, CAMPAIGN_EVENTS.c
_IS_VALID: ColumnElement[bool] = ~exists().where(VOIDS.c.evaluation == _ROW.seq)


class Counted(NamedTuple):
    tested_on: str
    seq: int
    unit: Hashable
    unfinished: bool
    """It is a step of a campaign that is not issued as it stands."""
    ruleset: str
    rules: str
    figures: bytes
    """With `rules`, as `margins` packs them."""


def records(connection: Connection, signer: Signer, filters: Filters) -> list[Counted]:
    issued, found = _issued(connection, filters.org), []
    shared: dict[str, str] = {}
    for row in _summarised(connection, signer, filters):
        if row.campaign is None or (row.event == "issue") == (row.campaign in issued):
            # Without a model, only the type tells two makers' unit 0001 apart.
            named = (row.org, row.model_key or row.type, row.serial_key)
            unit = named if row.serial_key else row.campaign or row.seq
            rules, unfinished = shared.setdefault(row.rules, row.rules), row.event == "step"
            found.append(
                Counted(row.tested_on, row.seq, unit, unfinished, row.ruleset, rules, row.figures)
            )
    return sorted(found)


def _summarised(connection: Connection, signer: Signer, filters: Filters) -> Iterator[Summarised]:
    """Of each valid record that matches. It raises at the end if one was altered."""
    standing.check_notices(connection)
    columns = {**MARGINS.c, **_EVENT, **_ROW}
    query = (
        select(*(columns[name] for name in Summarised._fields), MARGINS.c.seal)
        .select_from(
            EVALUATIONS.outerjoin(MARGINS).outerjoin(CAMPAIGN_EVENTS, _EVENT.seq == _ROW.seq)
        )
        .where(*listing.matching(connection, filters), _IS_VALID)
        .limit(MOST_RECORDS + 1)
        .execution_options(yield_per=2000)
    )
    unproved: dict[int, bytes] = {}
    with connection.execute(query) as rows:
        for count, (*values, stored_seal) in enumerate(rows):
            if count == MOST_RECORDS:
                raise Refusal(say("lot_too_large", count=MOST_RECORDS))
            row = Summarised(*values)
            if not row.rules:  # Stored by a worker of 1.0.0 that ran on after the migration.
                [record] = stored(connection, [row.seq])
                row = row._replace(**margins.row_of(record.verdict_json))
            try:
                seal = row.sealed_by(signer)
            except TypeError:
                raise Altered(row.seq) from None
            if seal != stored_seal and seal not in _PROVED:
                unproved[row.seq] = seal
            yield row
    _prove(connection, signer, unproved)


def _prove(connection: Connection, signer: Signer, seals: dict[int, bytes]) -> None:
    """Each must be the seal that its record's signed entry and verdict give."""
    if len(_PROVED) + len(seals) > MOST_RECORDS:
        _PROVED.clear()
    seqs = list(seals)
    for start in range(0, len(seqs), _PROVED_AT_ONCE):
        for record in stored(connection, seqs[start : start + _PROVED_AT_ONCE]):
            columns = evaluations.row_of(record.entry, b"", b"")
            signed = Summarised.of(record.entry, columns | margins.row_of(record.verdict_json))
            if signed.sealed_by(signer) != seals[signed.seq]:
                raise Altered(signed.seq)
            _PROVED.add(seals[signed.seq])


def _issued(connection: Connection, org: str | None) -> set[str]:
    """The campaigns whose last issue is valid, and has had no step added or voided since."""
    is_issue, voided_at = _EVENT.event == "issue", VOIDS.c.seq
    issued_at = func.max(case((is_issue & voided_at.is_(None), _EVENT.seq), else_=0))
    changed_at = func.max(case((~is_issue, func.coalesce(voided_at, _EVENT.seq)), else_=0))
    query = (
        select(_EVENT.campaign)
        .join(EVALUATIONS, _ROW.seq == _EVENT.seq)
        .outerjoin(VOIDS, VOIDS.c.evaluation == _EVENT.seq)
        .where(*([] if org is None else [_ROW.org.concat("") == org]))
        .group_by(_EVENT.campaign)
        .having(issued_at > changed_at)
    )
    return set(connection.scalars(query))


def in_test_order(connection: Connection, filters: Filters, *, with_void: bool) -> Iterator[int]:
    """The ledger's number of every record that matches."""
    standing.check_notices(connection)
    conditions = listing.matching(connection, filters) + ([] if with_void else [_IS_VALID])
    query = select(_ROW.seq).where(*conditions).order_by(_ROW.tested_on.concat(""), _ROW.seq)
    return iter(connection.scalars(query.execution_options(yield_per=2000)))


def entries(connection: Connection, seqs: Sequence[int]) -> list[Entry]:
    rows = connection.execute(evaluations.ENTRIES.where(LEDGER.c.seq.in_(seqs))).all()
    found = {row.seq: evaluations.entry_in(connection, row) for row in rows}
    if gone := set(seqs) - found.keys():
        raise Altered(min(gone))
    return [found[seq] for seq in seqs]


def stored(connection: Connection, seqs: Sequence[int]) -> list[Record]:
    query = select(_ROW.seq, _ROW.verdict_json).where(_ROW.seq.in_(seqs))
    verdicts = {row.seq: row.verdict_json for row in connection.execute(query)}
    return [
        Record(entry, as_signed(entry, verdicts[entry["seq"]], entry["data"]["verdict_digest"]))
        for entry in entries(connection, seqs)
    ]
