"""`limitline verify`, `backup` and `restore`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from limitline.cli.store_options import DatabaseUrl, DataDir, SigningKey, reporting_errors
from limitline.records.location import DEFAULT_DATA_DIR, Location

if TYPE_CHECKING:
    from limitline.records.verify import Findings


def register(app: typer.Typer) -> None:
    for command in (verify, backup, restore):
        app.command()(command)


def verify(
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
    signing_key: SigningKey = None,
    checkpoint: Annotated[
        Path | None,
        typer.Option(
            envvar="LIMITLINE_CHECKPOINT",
            help="An earlier checkpoint or receipt, to find a cut tail.",
        ),
    ] = None,
    public_key: Annotated[
        Path | None,
        typer.Option(envvar="LIMITLINE_PUBLIC_KEY", help="Default: that of the signing key."),
    ] = None,
) -> None:
    """Check every stored value against the ledger. Exit 0 intact, 1 altered, 2 error."""
    from limitline.cli.signed_files import read_public_keys, read_statement
    from limitline.records import verify as verifying
    from limitline.records.signing import Signer
    from limitline.records.store import existing

    location = Location(data_dir, database_url, signing_key)
    with reporting_errors():
        trusted = None
        if public_key:
            trusted = read_public_keys(public_key)[0]
        elif signing_key or location.key_file.exists():
            trusted = Signer.load(location.key_file).public
        earlier = read_statement(checkpoint) if checkpoint else None
        with existing(location.database) as database:
            findings = verifying.verify(database, trusted, earlier)
    _conclude(findings, "Intact")
    if not trusted:
        typer.echo("The key was read from the ledger itself. Pass --public-key to pin your own.")
    if not checkpoint:
        typer.echo("A cut tail shows only against an earlier checkpoint: pass --checkpoint.")


def backup(
    file: Annotated[Path, typer.Argument(help="The file to make.")],
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
) -> None:
    """Copy the store into one verified file. It is safe while the service runs."""
    from limitline.records.backup import back_up
    from limitline.records.store import existing

    with reporting_errors(), existing(Location(data_dir, database_url).database) as database:
        findings = back_up(database, file)
    _conclude(findings, f"Backed up to {file}")
    typer.echo("The signing key is not in it: keep a copy of that elsewhere.")


def restore(
    file: Annotated[Path, typer.Argument(help="A file that `backup` made.")],
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
) -> None:
    """Fill an empty store, SQLite or PostgreSQL, from an intact backup."""
    from limitline.records import backup as backups

    location = Location(data_dir, database_url)
    with reporting_errors():
        findings = backups.restore(file, location.database)
    _conclude(findings, "Restored")
    typer.echo(f"Put that signing key at {location.key_file} before serving.")


def _conclude(findings: "Findings", success: str) -> None:
    if findings.faults:
        typer.echo("\n".join([*findings.faults, "The store is not intact."]))
        raise typer.Exit(1)
    keys = ", then ".join(key.key_id for key in findings.signers)
    typer.echo(f"{success}: {findings.entries} entries, head {findings.head}, signed with {keys}.")
