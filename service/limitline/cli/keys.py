"""`limitline keys`: access keys, and the key that signs the ledger."""

from contextlib import closing
from enum import StrEnum
from typing import Annotated, cast

import typer

from limitline.cli.store_options import DatabaseUrl, DataDir, SigningKey, reporting_errors
from limitline.messages import say
from limitline.records.location import DEFAULT_DATA_DIR, Location

Role = StrEnum("Role", ["lab", "auditor", "editor"])

commands = typer.Typer(help="Create, list and revoke keys.", no_args_is_help=True)


def register(app: typer.Typer) -> None:
    app.add_typer(commands, name="keys")


@commands.command()
def create(
    org: Annotated[str, typer.Option(envvar="LIMITLINE_ORG", help="Owns what the key stores.")],
    role: Annotated[Role, typer.Option(envvar="LIMITLINE_ROLE", case_sensitive=False)],
    label: Annotated[
        str | None, typer.Option(envvar="LIMITLINE_LABEL", help="Who or what holds the key.")
    ] = None,
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
    signing_key: SigningKey = None,
) -> None:
    """Print a new key, once. From the first key on, the service needs one for all data."""
    from limitline.records import keys
    from limitline.records.store import open_store

    location = Location(data_dir, database_url, signing_key)
    with reporting_errors(), closing(open_store(location)) as store:
        typer.echo(keys.create(store, org, cast(keys.Role, role.value), label))


@commands.command("list")
def list_keys(data_dir: DataDir = DEFAULT_DATA_DIR, database_url: DatabaseUrl = None) -> None:
    """Show each key's id, organisation, role and state, separated by tabs."""
    from limitline.records import keys
    from limitline.records.store import existing

    where = Location(data_dir, database_url).database
    with reporting_errors(), existing(where) as database, database.reading() as connection:
        typer.echo("id\torg\trole\tcreated\tstate\tlabel")
        for key in keys.held(connection):
            state = f"revoked {key.revoked_at[:10]}" if key.revoked_at else "valid"
            state, who = state if key.secret_hash else "altered", key.holder
            cells = (who.key_id, who.org, who.role, key.created_at[:10], state, key.label)
            typer.echo("\t".join(cell or "" for cell in cells))


@commands.command()
def revoke(
    key: Annotated[str, typer.Argument(help="A key's id, or the key itself.")],
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
    signing_key: SigningKey = None,
) -> None:
    """Refuse a key from its next request on. Its records stay with its organisation."""
    from limitline.records import keys
    from limitline.records.store import existing, open_store

    location = Location(data_dir, database_url, signing_key)
    with reporting_errors(), existing(location.database), closing(open_store(location)) as store:
        holder = keys.revoke(store, key).holder
        typer.echo(say("key_revoked", key=holder.key_id, name=holder.org, role=holder.role))


@commands.command()
def public(data_dir: DataDir = DEFAULT_DATA_DIR, database_url: DatabaseUrl = None) -> None:
    """Print the public key that checks receipts and checkpoints, then any that it replaced."""
    from limitline.records import ledger
    from limitline.records.store import existing

    where = Location(data_dir, database_url).database
    with reporting_errors(), existing(where) as database, database.reading() as connection:
        for key in reversed(ledger.public_keys(connection)):
            typer.echo(key.pem, nl=False)


@commands.command()
def replace_signing_key(
    reason: Annotated[
        str, typer.Option(envvar="LIMITLINE_REASON", help="Why; it enters the ledger.")
    ],
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
    signing_key: SigningKey = None,
) -> None:
    """Sign with a new key, after the old one was lost or exposed. Stop the service first."""
    from limitline.model.refusal import clip
    from limitline.records import store
    from limitline.records.errors import Unusable
    from limitline.records.verify import verify

    location = Location(data_dir, database_url, signing_key)
    with reporting_errors(), store.existing(location.database) as database:
        if verify(database).faults:
            raise Unusable(say("signing_key_for_damaged_store"))
        key = store.replace_signing_key(database, location.key_file, clip(reason, 4000))
        typer.echo(say("signing_key_new", key=key.key_id, file=str(location.key_file)))
