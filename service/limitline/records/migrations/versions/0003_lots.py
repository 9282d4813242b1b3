"""Lots: each verdict's margins, the lot as a filter, and indexes that hold every filter."""

from contextlib import suppress

import sqlalchemy as sa
from alembic import op

from limitline.records.margins import row_of

revision = "0003"
down_revision = "0002"

_WIDE = ("lot_key", "model_key", "tested_on", "type", "verdict", "ruleset")
_AT_ONCE = 100


def upgrade() -> None:
    op.add_column("evaluations", sa.Column("lot_key", sa.String()))
    for name in _WIDE:
        others = [other for other in _WIDE if other != name]
        for index, lead in (
            (f"evaluations_by_{name}", []),
            (f"evaluations_by_org_{name}", ["org"]),
        ):
            if name != "lot_key":
                op.drop_index(index, "evaluations")
            op.create_index(index, "evaluations", [*lead, name, "seq", *others])

    changes = sa.text("kind <> 'evaluation'")
    op.create_index(
        "ledger_changes_by_subject",
        "ledger",
        ["kind", "subject", "org"],
        sqlite_where=changes,
        postgresql_where=changes,
    )

    seq = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    margins = op.create_table(
        "margins",
        sa.Column(
            "seq", seq, sa.ForeignKey("evaluations.seq"), primary_key=True, autoincrement=False
        ),
        sa.Column("rules", sa.Text(), nullable=False),
        sa.Column("figures", sa.LargeBinary(), nullable=False),
        sa.Column("seal", sa.LargeBinary()),
    )
    connection, last = op.get_bind(), 0
    query = sa.text(
        "SELECT seq, verdict_json FROM evaluations WHERE seq > :last ORDER BY seq LIMIT :n"
    )
    while stored := connection.execute(query, {"last": last, "n": _AT_ONCE}).all():
        rows = []
        for last, verdict_json in stored:
            # An altered verdict must not keep the store from opening; `verify` reports it.
            with suppress(ValueError, LookupError, TypeError, AttributeError):
                rows.append(row_of(verdict_json) | {"seq": last})
        if rows:
            connection.execute(margins.insert(), rows)
