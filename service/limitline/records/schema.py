"""Bringing a database's tables up to this release."""

from pathlib import Path

from sqlalchemy import Column, Connection, MetaData, String, Table, inspect, select

from limitline.records.errors import Unusable
from limitline.records.tables import METADATA

HEAD = "0001"
"""The newest migration."""

_STAMP = Table("alembic_version", MetaData(), Column("version_num", String(32), primary_key=True))


def revision_of(connection: Connection) -> str | None:
    """None where Limitline has made no tables."""
    if not inspect(connection).has_table(_STAMP.name):
        return None
    return ",".join(connection.scalars(select(_STAMP.c.version_num).distinct()))


def bring_up_to_date(connection: Connection) -> None:
    """Call it with the write lock held, so that workers which start together take turns."""
    revision = revision_of(connection)
    if revision is None:
        # Importing Alembic takes a sixth of the start-up budget, and an empty database has
        # nothing to migrate. A test holds the two ways to the same tables.
        METADATA.create_all(connection)
        _STAMP.create(connection)
        connection.execute(_STAMP.insert(), {"version_num": HEAD})
    elif revision != HEAD:
        migrate(connection)


def migrate(connection: Connection) -> None:
    from alembic import command, config, util

    settings = config.Config(attributes={"connection": connection})
    scripts = str(Path(__file__).with_name("migrations"))
    settings.set_main_option("script_location", scripts.replace("%", "%%"))
    try:
        command.upgrade(settings, HEAD)
    except util.CommandError:
        raise Unusable(
            f"The database has schema '{revision_of(connection)}', which this release does not "
            "know. Install the later release of Limitline that wrote it."
        ) from None
