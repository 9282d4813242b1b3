"""Every result of the records that match, a few records at a time."""

from array import array
from collections.abc import Iterator
from typing import Literal, TypeAlias

import orjson

from limitline.lots import as_csv, as_xlsx, rows
from limitline.messages import Language
from limitline.records import counted, standing
from limitline.records.database import Database
from limitline.records.listing import Filters

Format: TypeAlias = Literal["csv", "xlsx"]

MEDIA_TYPES: dict[Format, str] = {"csv": as_csv.MEDIA_TYPE, "xlsx": as_xlsx.MEDIA_TYPE}

_COLUMNS = (*rows.COLUMNS, "id", "created_at", "org", "standing", "campaign", "campaign_role")
_RECORDS_AT_ONCE = 50


def export(
    database: Database, filters: Filters, format: Format, lang: Language, *, with_void: bool
) -> Iterator[bytes]:
    """Of the records that match now. No connection is held while a slow reader catches up."""
    with database.reading() as connection:
        seqs = array("q", counted.in_test_order(connection, filters, with_void=with_void))
    write = as_xlsx.as_xlsx if format == "xlsx" else as_csv.as_csv
    return write(_COLUMNS, _rows(database, seqs, lang))


def _rows(database: Database, seqs: "array[int]", lang: Language) -> Iterator[rows.Row]:
    for start in range(0, len(seqs), _RECORDS_AT_ONCE):
        batch = seqs[start : start + _RECORDS_AT_ONCE].tolist()
        with database.reading() as connection:
            records, notices = (
                counted.stored(connection, batch),
                standing.notices_of(connection, batch),
            )
        for record in records:
            entry = record.entry
            campaign = entry["data"].get("campaign", {})
            own: rows.Row = {
                "id": record.id,
                "created_at": entry["data"]["created_at"],
                "org": entry["org"],
                "standing": standing.name_of(notices.get(entry["seq"])),
                "campaign": campaign.get("id"),
                "campaign_role": campaign.get("event"),
            }
            yield from (row | own for row in rows.rows_of(orjson.loads(record.verdict_json), lang))
