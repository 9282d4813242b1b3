"""Connections and transactions, alike on SQLite and PostgreSQL."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, create_engine, event, exc

from limitline.messages import say
from limitline.records import urls
from limitline.records.errors import Unavailable
from limitline.records.trust import Signers

_LOCK_WAIT_S = 5
_LEDGER_LOCK = int.from_bytes(b"Limitlin")
# SQLSTATE codes that SQLAlchemy takes for faults of the program, and are the operator's to mend.
_CURES = {
    "42501": "database_right_missing",
    "3F000": "database_right_missing",
    "22P05": "database_not_utf8",
}


class Database:
    def __init__(self, where: str | Path) -> None:
        url = urls.url_of(where)
        self.file = Path(url.database or "") if url.drivername == "sqlite" else None
        self.name = str(self.file or urls.name_of(url))
        """For messages: it holds no password."""
        self.engine = create_engine(
            url,
            connect_args={"timeout": _LOCK_WAIT_S} if self.file else {},
            pool_size=8,
            max_overflow=8,
            pool_timeout=_LOCK_WAIT_S,
            pool_pre_ping=not self.file,
            hide_parameters=True,
        )
        event.listen(self.engine, "connect", _set_up_sqlite if self.file else _set_up_postgres)

    def trust(self, signers: Signers) -> None:
        """Every connection from now on checks the entries that it reads against these keys."""
        self.engine.update_execution_options(signers=signers)

    def reading(self) -> AbstractContextManager[Connection]:
        """Each statement sees what was committed before it."""
        return self._transaction(None if self.file else _postgres_opening("READ COMMITTED"))

    def snapshot(self) -> AbstractContextManager[Connection]:
        """Every statement sees the same state, and writers are not held up."""
        return self._transaction(
            "BEGIN" if self.file else _postgres_opening("REPEATABLE READ READ ONLY")
        )

    def writing(self) -> AbstractContextManager[Connection]:
        """One writer at a time across all workers and machines; durable on leaving the block."""
        if self.file:
            return self._transaction("BEGIN IMMEDIATE")
        return self._transaction(
            f"{_postgres_opening('READ COMMITTED')}; "
            "SELECT set_config('synchronous_commit', 'on', true) "
            "WHERE current_setting('synchronous_commit') = 'off'; "
            # A machine that hangs while it holds the lock must not stop the others for good.
            "SET LOCAL idle_in_transaction_session_timeout = '60s'; "
            f"SELECT pg_advisory_xact_lock({_LEDGER_LOCK})"
        )

    def prepare_file(self) -> None:
        """Makes an SQLite file, with the write-ahead log that lets readers run beside a writer."""
        if self.file:
            self.file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        deadline = time.monotonic() + _LOCK_WAIT_S
        while self.file:
            try:
                with self.reading() as connection:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                return
            except Unavailable:
                # SQLite does not wait for this lock when two processes start together.
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.02)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _transaction(self, opening: str | None) -> Iterator[Connection]:
        try:
            with self.engine.begin() as connection:
                if opening:
                    connection.exec_driver_sql(opening)
                yield connection
        except exc.TimeoutError as error:
            raise Unavailable(say("database_connections_in_use")) from error
        except exc.DBAPIError as error:
            cause = str(error.orig).partition("\n")[0]
            if cure := cure_for(error):
                raise Unavailable(f"{cause}. {cure}") from error
            if isinstance(error, exc.IntegrityError | exc.DataError | exc.ProgrammingError):
                raise
            raise Unavailable(cause) from error


def cure_for(error: exc.DBAPIError) -> str | None:
    code = _CURES.get(getattr(error.orig, "sqlstate", ""))
    return say(code) if code else None


def _postgres_opening(isolation: str) -> str:
    """Set for each transaction, as behind PgBouncer the next may run in another session."""
    return (
        f"SET TRANSACTION ISOLATION LEVEL {isolation}; SET LOCAL lock_timeout = '{_LOCK_WAIT_S}s'"
    )


def _set_up_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None
    for setting in ("synchronous = FULL", "fullfsync = ON", "journal_size_limit = 67108864"):
        connection.execute(f"PRAGMA {setting}")


def _set_up_postgres(connection: Any, _: object) -> None:
    # A prepared statement's one plan cannot suit both a rare serial number and a common one.
    connection.prepare_threshold = None
