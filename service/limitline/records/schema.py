"""Bringing a database's tables up to this release."""

from pathlib import Path

from sqlalchemy import Column, Connection, MetaData, String, Table, inspect, select

from limitline.messages import say, together
from limitline.records.errors import Unusable
from limitline.records.tables import EVALUATIONS, LEDGER, METADATA

HEAD = "0003"
"""The newest migration."""

_STAMP = Table("alembic_version", MetaData(), Column("version_num", String(32), primary_key=True))


def revision_of(connection: Connection) -> str | None:
    """None where Limitline has made no tables."""
    tables = inspect(connection)
    if not tables.has_table(_STAMP.name):
        return None
    if not (tables.has_table(LEDGER.name) or tables.has_table(EVALUATIONS.name)):
        raise Unusable(say("database_of_another", name=_STAMP.name))
    return ",".join(connection.scalars(select(_STAMP.c.version_num).distinct()))


def bring_up_to_date(connection: Connection) -> None:
    """Call it with the write lock held, so that workers which start together take turns."""
    revision = revision_of(connection)
    if revision is None:
        # Importing Alembic takes a sixth of the start-up budget, and an empty database has
        # nothing to migrate. A test holds the two ways to the same tables.
        _check_fit(connection)
        METADATA.create_all(connection)
        _STAMP.create(connection)
        connection.execute(_STAMP.insert(), {"version_num": HEAD})
    elif revision != HEAD:
        migrate(connection)


def _check_fit(connection: Connection) -> None:
    for name in METADATA.tables:
        if inspect(connection).has_table(name):
            raise Unusable(say("database_of_another", name=name))
    if connection.dialect.name == "postgresql":
        encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
        if encoding != "UTF8":
            raise Unusable(
                together(say("database_encoding", name=encoding), say("database_not_utf8"))
            )


def migrate(connection: Connection) -> None:
    from alembic import command, config, util

    settings = config.Config(attributes={"connection": connection})
    scripts = str(Path(__file__).with_name("migrations"))
    settings.set_main_option("script_location", scripts.replace("%", "%%"))
    try:
        command.upgrade(settings, HEAD)
    except util.CommandError:
        raise Unusable(say("schema_unknown", name=revision_of(connection))) from None
