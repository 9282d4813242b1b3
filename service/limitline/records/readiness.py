"""Finding out whether an evaluation could be stored, without storing one."""

import secrets

from sqlalchemy import false, select

from limitline.records import ledger
from limitline.records.store import Store
from limitline.records.tables import EVALUATIONS, FILES, LEDGER, MARGINS

# More than SQLite keeps in memory, so that it has to find room on the disk.
_ROOM_BYTES = 4 * 1024 * 1024


def rehearse_writing(store: Store, *, needing_room: bool) -> None:
    """Raises what a write would: for the lock, a right, a read-only copy or a replaced key."""
    with store.database.writing() as connection:
        ledger.head_for(connection, store.signer)
        for table in (LEDGER, EVALUATIONS, FILES, MARGINS):
            no_rows = select(table).where(false())
            connection.execute(table.insert().from_select(table.c.keys(), no_rows))
        if needing_room:
            filler = {"seq": 0, "data": secrets.token_hex(_ROOM_BYTES // 2)}
            connection.execute(LEDGER.insert(), dict.fromkeys(LEDGER.c.keys(), "") | filler)
        connection.rollback()
