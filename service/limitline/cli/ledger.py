"""`limitline verify`, `verify-receipt`, `backup` and `restore`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from limitline.cli.store_options import DatabaseUrl, DataDir, SigningKey, reporting_errors
from limitline.records.location import DEFAULT_DATA_DIR, Location

if TYPE_CHECKING:
    from limitline.records.signing import PublicKey
    from limitline.records.verify import Findings


def register(app: typer.Typer) -> None:
    for command in (verify, verify_receipt, backup, restore):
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
    from limitline.records import verify as verifying
    from limitline.records.signing import Signer
    from limitline.records.store import existing

    location = Location(data_dir, database_url, signing_key)
    with reporting_errors():
        trusted = None
        if public_key:
            trusted = _public_key(public_key)
        elif signing_key or location.key_file.exists():
            trusted = Signer.load(location.key_file).public
        earlier = _statement(checkpoint) if checkpoint else None
        with existing(location.database) as database:
            findings = verifying.verify(database, trusted, earlier)
    _conclude(findings, "Intact")
    if not trusted:
        typer.echo("The key was read from the ledger itself. Pass --public-key to pin your own.")
    if not checkpoint:
        typer.echo("A cut tail shows only against an earlier checkpoint: pass --checkpoint.")


def verify_receipt(
    receipt: Annotated[Path, typer.Argument(help="As /receipt returned it.")],
    public_key: Annotated[Path, typer.Option(envvar="LIMITLINE_PUBLIC_KEY")],
    verdict: Annotated[
        Path | None, typer.Option(envvar="LIMITLINE_VERDICT", help="The verdict's exact bytes.")
    ] = None,
    document: Annotated[
        Path | None, typer.Option(envvar="LIMITLINE_DOCUMENT", help="The document as posted.")
    ] = None,
    file: Annotated[
        list[Path] | None, typer.Option(envvar="LIMITLINE_FILE", help="A file that was posted.")
    ] = None,
) -> None:
    """Check a receipt with the public key alone. Exit 0 genuine, 1 not, 2 error."""
    from limitline.records.signing import digest_of

    with reporting_errors():
        key, entry = _public_key(public_key), _statement(receipt)
        if not key.signed(entry) or entry.get("kind") != "evaluation":
            typer.echo(f"Not genuine: key {key.key_id} did not sign this as a receipt.")
            raise typer.Exit(1)
        data = entry["data"]
        claims = [(verdict, [data["verdict_digest"]]), (document, [data["document_digest"]])]
        claims += [(path, [posted["digest"] for posted in data["files"]]) for path in file or ()]
        for path, digests in claims:
            if path and digest_of(path.read_bytes()) not in digests:
                typer.echo(f"Not genuine: {path} is not, byte for byte, what the receipt covers.")
                raise typer.Exit(1)
    typer.echo(
        f"Genuine: evaluation {entry['subject']} was given the verdict {data['verdict']} under "
        f"{data['ruleset']['id']} {data['ruleset']['version']} at {entry['at']}."
    )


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


def _statement(file: Path) -> dict[str, Any]:
    from limitline.model.refusal import Refusal
    from limitline.readers.json_text import parse_json

    statement = parse_json(file.read_bytes(), str(file))
    if not isinstance(statement, dict):
        raise Refusal("This is not a receipt or a checkpoint.", file=str(file))
    return statement


def _public_key(file: Path) -> "PublicKey":
    """From PEM, or from the JSON that /v1/ledger/public-key returns."""
    from limitline.model.refusal import Refusal
    from limitline.readers.encoding import decode
    from limitline.records.signing import PublicKey

    text = decode(file.read_bytes(), str(file), None)
    try:
        return PublicKey.from_pem(_statement(file)["public_key"] if "{" in text else text)
    except (ValueError, KeyError, AttributeError):
        cure = "`limitline keys public` prints one."
        raise Refusal(f"This is not an Ed25519 public key. {cure}", file=str(file)) from None
