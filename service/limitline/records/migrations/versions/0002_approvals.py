"""Instruments, set-ups and campaigns, what happens in a campaign, and void notices."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_SEQ = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "definitions",
        _seq("ledger.seq"),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("org", sa.String(), nullable=False),
        sa.Column("name_key", sa.String(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("document", sa.LargeBinary(), nullable=False),
    )
    by_name = ["kind", "name_key", "org", "revision"]
    op.create_index("definitions_by_name", "definitions", by_name, unique=True)
    op.create_index("definitions_by_org", "definitions", ["kind", "org", "seq"])
    op.create_table(
        "definition_files",
        _seq("definitions.seq"),
        sa.Column("position", sa.Integer(), primary_key=True),
        sa.Column("data", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "campaign_events",
        _seq("ledger.seq"),
        sa.Column("campaign", sa.String(), nullable=False),
        sa.Column("event", sa.String(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
    )
    op.create_index("campaign_events_by_campaign", "campaign_events", ["campaign", "seq"])
    op.create_table(
        "voids",
        _seq("ledger.seq"),
        sa.Column("evaluation", _SEQ, sa.ForeignKey("evaluations.seq"), nullable=False),
    )
    op.create_index("voids_by_evaluation", "voids", ["evaluation"], unique=True)


def _seq(reference: str) -> sa.Column[int]:
    return sa.Column("seq", _SEQ, sa.ForeignKey(reference), primary_key=True, autoincrement=False)
