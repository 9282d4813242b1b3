"""Connections and transactions, alike on SQLite and PostgreSQL."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event, exc, make_url

from limitline.records.errors import Unavailable, Unusable
from limitline.records.trust import Signers

_LOCK_WAIT_S = 5
_LEDGER_LOCK = int.from_bytes(b"Limitlin")
_POSTGRES_DEFAULTS = {
    "application_name": "limitline",
    "client_encoding": "utf8",
    "connect_timeout": "3",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "20000",
}


class Database:
    def __init__(self, where: str | Path) -> None:
        url = _url_of(where)
        self.file = Path(url.database or "") if url.drivername == "sqlite" else None
        self.name = str(self.file or url.set(drivername="postgresql", query={}))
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
        return self._transaction(None)

    def snapshot(self) -> AbstractContextManager[Connection]:
        """Every statement sees the same state, and writers are not held up."""
        return self._transaction(
            "BEGIN" if self.file else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
        )

    def writing(self) -> AbstractContextManager[Connection]:
        """One writer at a time across all workers and machines; durable on leaving the block."""
        if self.file:
            return self._transaction("BEGIN IMMEDIATE")
        # A machine that hangs while it holds the lock must not stop the others for good.
        return self._transaction(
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
            raise Unavailable("every connection is in use") from error
        except (exc.IntegrityError, exc.DataError, exc.ProgrammingError):
            raise
        except exc.DBAPIError as error:
            raise Unavailable(str(error.orig).partition("\n")[0]) from error


def _url_of(where: str | Path) -> URL:
    if isinstance(where, Path):
        return URL.create("sqlite", database=str(where.resolve()))
    cure = "Write it as postgresql://USER:PASSWORD@HOST/DATABASE or sqlite:///FILE."
    try:
        url = make_url(where)
    except (exc.ArgumentError, ValueError):
        raise Unusable(f"The database URL cannot be read. {cure}") from None
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg", query={**_POSTGRES_DEFAULTS, **url.query})
    if backend == "sqlite" and url.database and url.database != ":memory:":
        return _url_of(Path(url.database))
    raise Unusable(f"Records are kept in PostgreSQL or in an SQLite file. {cure}")


def _set_up_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None
    for setting in ("synchronous = FULL", "fullfsync = ON", "journal_size_limit = 67108864"):
        connection.execute(f"PRAGMA {setting}")


def _set_up_postgres(connection: Any, _: object) -> None:
    # A prepared statement's one plan cannot suit both a rare serial number and a common one.
    connection.prepare_threshold = None
    connection.execute(
        f"SET lock_timeout = '{_LOCK_WAIT_S}s'; "
        "SET default_transaction_isolation = 'read committed'; "
        "SELECT set_config('synchronous_commit', 'on', false) "
        "WHERE current_setting('synchronous_commit') = 'off'"
    )
    connection.commit()
