"""Opening a store: its database, brought up to date, and the key that signs its ledger."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, select

from limitline.messages import say, together
from limitline.records import ledger, schema
from limitline.records.database import Database
from limitline.records.errors import Unusable
from limitline.records.location import Location
from limitline.records.signing import PublicKey, Signer
from limitline.records.tables import LEDGER


@dataclass(frozen=True)
class Store:
    database: Database
    signer: Signer

    def close(self) -> None:
        self.database.close()


def open_store(location: Location) -> Store:
    """Makes the store if there is none. Any number of processes may do this at once."""
    database = Database(location.database)
    try:
        database.prepare_file()
        with database.reading() as connection:
            begun = schema.revision_of(connection) == schema.HEAD and _is_begun(connection)
        if not begun:
            with database.writing() as connection:
                schema.bring_up_to_date(connection)
                if not _is_begun(connection):
                    _begin(connection, location.key_file)
        _learn_signers(database)
        with database.reading() as connection:
            newest = ledger.public_keys(connection)[-1]
        # Only the key file, which is outside the database, makes the ledger's own keys credible.
        return Store(database, _signer_for(newest, location.key_file))
    except BaseException:
        database.close()
        raise


@contextmanager
def existing(where: str | Path) -> Iterator[Database]:
    """A database to read, which needs no signing key. A mistyped path makes no new one."""
    with closing(Database(where)) as database:
        revision = None
        if database.file is None or database.file.is_file():
            with database.reading() as connection:
                revision = schema.revision_of(connection)
        if revision is None:
            raise Unusable(say("store_absent", name=database.name))
        if revision != schema.HEAD:
            with database.writing() as connection:
                schema.bring_up_to_date(connection)
        _learn_signers(database)
        yield database


def replace_signing_key(database: Database, file: Path, reason: str) -> PublicKey:
    """Signs with a new key from here on. The old file, if there is one, is kept beside it."""
    signer = Signer.generate()
    with database.writing() as connection:
        ledger.introduce(connection, signer, reason)
        if file.exists():
            file.replace(file.with_name(f"{file.name}.before-{signer.public.key_id}"))
        signer.save(file)
    _learn_signers(database)
    return signer.public


def _learn_signers(database: Database) -> None:
    with database.reading() as connection:
        database.trust(ledger.find_signers(connection))


def _is_begun(connection: Connection) -> bool:
    return connection.scalar(select(LEDGER.c.seq).limit(1)) is not None


def _begin(connection: Connection, file: Path) -> None:
    if not file.exists():
        Signer.generate().save(file)
    ledger.introduce(connection, Signer.load(file), "The ledger begins.")


def _signer_for(expected: PublicKey, file: Path) -> Signer:
    signer = Signer.load(file) if file.exists() else None
    if signer and signer.public.pem == expected.pem:
        return signer
    if signer:
        found = say(
            "signing_key_other", expected=expected.key_id, file=str(file), held=signer.public.key_id
        )
    else:
        found = say("signing_key_absent", expected=expected.key_id, file=str(file))
    raise Unusable(together(found, say("signing_key_cure")))
