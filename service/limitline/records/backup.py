"""Backups. One is an SQLite store in a single file, whichever database it was taken from."""

import os
from contextlib import closing
from pathlib import Path

from sqlalchemy import select

from limitline.messages import say
from limitline.records import schema
from limitline.records.database import Database
from limitline.records.errors import Unusable
from limitline.records.store import existing
from limitline.records.tables import LEDGER, METADATA
from limitline.records.verify import Findings, verify

_BATCH_BYTES = 8 * 1024 * 1024


def back_up(source: Database, file: Path) -> Findings:
    """Copies one snapshot and verifies the copy. The file appears only when it is whole."""
    if file.exists():
        raise Unusable(say("backup_exists", file=str(file)))
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        draft.touch(mode=0o600)
        with closing(Database(draft)) as copy:
            _copy(source, copy)
            findings = verify(copy)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
    return findings


def restore(file: Path, where: str | Path) -> Findings:
    """Fills an empty database from a backup, if the backup is intact."""
    if not file.is_file():
        raise Unusable(say("backup_absent", file=str(file)))
    with existing(file) as source, closing(Database(where)) as target:
        findings = verify(source)
        if not findings.faults:
            target.prepare_file()
            _copy(source, target)
    return findings


def _copy(source: Database, target: Database) -> None:
    with source.snapshot() as reading, target.writing() as writing:
        schema.bring_up_to_date(writing)
        if writing.scalar(select(LEDGER.c.seq).limit(1)) is not None:
            raise Unusable(say("restore_target_in_use", name=target.name))
        for table in METADATA.sorted_tables:
            batch, size = [], 0
            for row in reading.execute(select(table).execution_options(yield_per=16)):
                batch.append(row._asdict())
                size += sum(len(value) for value in row if isinstance(value, bytes | str))
                if size > _BATCH_BYTES:
                    writing.execute(table.insert(), batch)
                    batch, size = [], 0
            if batch:
                writing.execute(table.insert(), batch)
