"""`limitline verify`, `backup` and `restore`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from limitline.cli.store_options import DatabaseUrl, DataDir, SigningKey, reporting_errors
from limitline.messages import say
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
    _conclude(findings, say("store_intact"))
    if not trusted:
        typer.echo(say("verify_key_unpinned"))
    if not checkpoint:
        typer.echo(say("verify_without_checkpoint"))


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
    _conclude(findings, say("backed_up", file=str(file)))
    typer.echo(say("backup_lacks_key"))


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
    _conclude(findings, say("restored"))
    typer.echo(say("restore_signing_key", file=str(location.key_file)))
    with reporting_errors():
        _warn_of_keys(file)


def _warn_of_keys(backup_file: Path) -> None:
    """A backup cannot know which keys were revoked after it was taken."""
    from limitline.records import keys
    from limitline.records.store import existing

    with existing(backup_file) as database, database.reading() as connection:
        held = keys.held(connection)
    if not held:
        typer.echo(say("restore_runs_open"))
    elif valid := [key for key in held if not key.revoked_at]:
        typer.echo(say("restore_revives_keys"))
        for key in valid:
            cells = (key.holder.key_id, key.holder.org, key.holder.role, key.label)
            typer.echo("\t".join(cell or "" for cell in cells))


def _conclude(findings: "Findings", success: str) -> None:
    if findings.faults:
        typer.echo("\n".join([*findings.faults, say("store_not_intact")]))
        raise typer.Exit(1)
    keys = ", then ".join(key.key_id for key in findings.signers)
    typer.echo(
        say(
            "store_summary",
            outcome=success,
            entries=findings.entries,
            head=findings.head,
            keys=keys,
        )
    )
