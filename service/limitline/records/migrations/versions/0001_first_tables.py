"""The ledger, and the evaluations, files, rule versions and keys that it vouches for."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "ledger",
        _seq(),
        *_columns(sa.String(), "at", "kind", "subject", "org?", "actor?"),
        *_columns(sa.Text(), "data"),
        *_columns(sa.String(), "previous?", "key_id", "hash", "signature"),
    )
    op.create_index("ledger_by_org", "ledger", ["org", "seq"])
    changes = sa.text("kind <> 'evaluation'")
    op.create_index(
        "ledger_changes", "ledger", ["seq"], sqlite_where=changes, postgresql_where=changes
    )

    op.create_table(
        "evaluations",
        _seq(sa.ForeignKey("ledger.seq")),
        *_columns(sa.String(), "id", "org", "idempotency_key?", "tested_on", "ruleset", "type"),
        *_columns(sa.String(), "model_key?", "serial_key?", "verdict"),
        *_columns(sa.LargeBinary(), "verdict_json", "document"),
    )
    op.create_index("evaluations_by_id", "evaluations", ["id"], unique=True)
    keyed = sa.text("idempotency_key IS NOT NULL")
    op.create_index(
        "evaluations_by_idempotency_key",
        "evaluations",
        ["org", "idempotency_key"],
        unique=True,
        sqlite_where=keyed,
        postgresql_where=keyed,
    )
    op.create_index("evaluations_by_org", "evaluations", ["org", "seq"])
    for name in ("serial_key", "model_key", "tested_on", "type", "verdict", "ruleset"):
        op.create_index(f"evaluations_by_{name}", "evaluations", [name, "seq"])
        op.create_index(f"evaluations_by_org_{name}", "evaluations", ["org", name, "seq"])

    op.create_table(
        "files",
        _seq(sa.ForeignKey("evaluations.seq")),
        sa.Column("position", sa.Integer(), primary_key=True),
        *_columns(sa.LargeBinary(), "data"),
    )
    op.create_table(
        "rule_versions",
        _seq(sa.ForeignKey("ledger.seq")),
        *_columns(sa.String(), "ruleset", "version"),
        *_columns(sa.LargeBinary(), "content"),
    )
    op.create_index("rule_versions_by_name", "rule_versions", ["ruleset", "version"], unique=True)
    op.create_table(
        "api_keys", _seq(sa.ForeignKey("ledger.seq")), *_columns(sa.String(), "secret_hash")
    )


def _seq(*references: sa.ForeignKey) -> sa.Column[int]:
    kind = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    return sa.Column("seq", kind, *references, primary_key=True, autoincrement=False)


def _columns(kind: sa.String | sa.LargeBinary, *names: str) -> list[sa.Column[object]]:
    """A name that ends in ? may be null."""
    return [sa.Column(name.rstrip("?"), kind, nullable=name.endswith("?")) for name in names]
