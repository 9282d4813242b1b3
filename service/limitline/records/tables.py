"""The tables. Every value in them follows from a ledger entry, so `verify` can check them all.

Days and moments are ISO 8601 text, which sorts correctly and reads back alike on both databases.
"""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import BigInteger, Index, Integer, Table, Text, text
from sqlmodel import Field, SQLModel

# SQLite keys a table by its row id only if the column is declared INTEGER.
_SEQ: Any = BigInteger().with_variant(Integer(), "sqlite")
_BROAD_FILTERS = ("lot_key", "model_key", "tested_on", "type", "verdict", "ruleset")

NOT_AN_EVALUATION = "kind <> 'evaluation'"


def _partial(name: str, *columns: str, where: str, unique: bool = False) -> Index:
    only = text(where)
    return Index(name, *columns, unique=unique, sqlite_where=only, postgresql_where=only)


def _filter_indexes() -> Iterator[Index]:
    """Each filter twice: for an auditor, who sees all, and for one organisation.

    A filter that may match many records has the others beside it in its index, so that a
    combination is searched without reading the rows, which are large.
    """
    for name in ("serial_key", *_BROAD_FILTERS):
        others = [other for other in _BROAD_FILTERS if name not in (other, "serial_key")]
        yield Index(f"evaluations_by_{name}", name, "seq", *others)
        yield Index(f"evaluations_by_org_{name}", "org", name, "seq", *others)


def _seq(**options: Any) -> Any:
    return Field(
        primary_key=True, sa_type=_SEQ, sa_column_kwargs={"autoincrement": False}, **options
    )


class LedgerRow(SQLModel, table=True):
    __tablename__ = "ledger"
    __table_args__ = (
        Index("ledger_by_org", "org", "seq"),
        _partial("ledger_changes", "seq", where=NOT_AN_EVALUATION),
        _partial("ledger_changes_by_subject", "kind", "subject", "org", where=NOT_AN_EVALUATION),
    )

    seq: int = _seq()
    at: str
    kind: str
    subject: str
    org: str | None
    actor: str | None
    data: str = Field(sa_type=Text)
    previous: str | None
    key_id: str
    hash: str
    signature: str


class EvaluationRow(SQLModel, table=True):
    __tablename__ = "evaluations"
    __table_args__ = (
        Index("evaluations_by_id", "id", unique=True),
        _partial(
            "evaluations_by_idempotency_key",
            "org",
            "idempotency_key",
            where="idempotency_key IS NOT NULL",
            unique=True,
        ),
        Index("evaluations_by_org", "org", "seq"),
        *_filter_indexes(),
    )

    seq: int = _seq(foreign_key="ledger.seq")
    id: str
    org: str
    idempotency_key: str | None
    tested_on: str
    ruleset: str
    type: str
    model_key: str | None
    serial_key: str | None
    verdict: str
    verdict_json: bytes
    document: bytes
    lot_key: str | None


class MarginRow(SQLModel, table=True):
    """What a lot's summary needs of a verdict, as `margins.row_of` gives it."""

    __tablename__ = "margins"

    seq: int = _seq(foreign_key="evaluations.seq")
    rules: str = Field(sa_type=Text)
    figures: bytes
    seal: bytes | None
    """Spares a summary the reading of the verdict, if it fits. See `seals`."""


class FileRow(SQLModel, table=True):
    __tablename__ = "files"

    seq: int = _seq(foreign_key="evaluations.seq")
    position: int = Field(primary_key=True)
    """In the entry's list of files, which holds the names."""
    data: bytes


class RuleVersionRow(SQLModel, table=True):
    __tablename__ = "rule_versions"
    __table_args__ = (Index("rule_versions_by_name", "ruleset", "version", unique=True),)

    seq: int = _seq(foreign_key="ledger.seq")
    ruleset: str
    version: str
    content: bytes


class KeyRow(SQLModel, table=True):
    __tablename__ = "api_keys"

    seq: int = _seq(foreign_key="ledger.seq")
    secret_hash: str


class DefinitionRow(SQLModel, table=True):
    """One revision of an instrument or a set-up, or the opening of a campaign."""

    __tablename__ = "definitions"
    __table_args__ = (
        Index("definitions_by_name", "kind", "name_key", "org", "revision", unique=True),
        Index("definitions_by_org", "kind", "org", "seq"),
    )

    seq: int = _seq(foreign_key="ledger.seq")
    kind: str
    org: str
    name_key: str
    revision: int
    document: bytes


class DefinitionFileRow(SQLModel, table=True):
    __tablename__ = "definition_files"

    seq: int = _seq(foreign_key="definitions.seq")
    position: int = Field(primary_key=True)
    data: bytes


class CampaignEventRow(SQLModel, table=True):
    __tablename__ = "campaign_events"
    __table_args__ = (Index("campaign_events_by_campaign", "campaign", "seq"),)

    seq: int = _seq(foreign_key="ledger.seq")
    campaign: str
    event: str
    """`step` or `issue`, whose entry is an evaluation's; or `reopen`."""
    size: int
    """The bytes that were posted."""


class VoidRow(SQLModel, table=True):
    """The notice that an evaluation is void or superseded."""

    __tablename__ = "voids"
    __table_args__ = (Index("voids_by_evaluation", "evaluation", unique=True),)

    seq: int = _seq(foreign_key="ledger.seq")
    evaluation: int = Field(sa_type=_SEQ, foreign_key="evaluations.seq")


METADATA = SQLModel.metadata

# Statements go through SQLAlchemy Core: building ORM objects would double the cost of a post.
LEDGER: Table = METADATA.tables["ledger"]
EVALUATIONS: Table = METADATA.tables["evaluations"]
MARGINS: Table = METADATA.tables["margins"]
FILES: Table = METADATA.tables["files"]
RULE_VERSIONS: Table = METADATA.tables["rule_versions"]
API_KEYS: Table = METADATA.tables["api_keys"]
DEFINITIONS: Table = METADATA.tables["definitions"]
DEFINITION_FILES: Table = METADATA.tables["definition_files"]
CAMPAIGN_EVENTS: Table = METADATA.tables["campaign_events"]
VOIDS: Table = METADATA.tables["voids"]
