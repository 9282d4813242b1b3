"""`limitline verify-receipt`: proof that needs no service and no database."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn, TypeAlias

import typer

from limitline.cli.store_options import reporting_errors
from limitline.messages import say

if TYPE_CHECKING:
    from limitline.records.signing import PublicKey

NOT_GENUINE = 1

PublicKeyFile: TypeAlias = Annotated[
    Path,
    typer.Option(
        envvar="LIMITLINE_PUBLIC_KEY",
        help="From `limitline keys public` or /v1/ledger/public-key.",
    ),
]


def register(app: typer.Typer) -> None:
    app.command()(verify_receipt)


def verify_receipt(
    receipt: Annotated[Path, typer.Argument(help="As /receipt returned it.")],
    public_key: PublicKeyFile,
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
    from limitline.cli.signed_files import read_public_keys, read_statement
    from limitline.records.signing import digest_of

    with reporting_errors():
        keys, entry = read_public_keys(public_key), read_statement(receipt)
        if not any(key.signed(entry) for key in keys) or entry.get("kind") != "evaluation":
            _not_genuine(say("receipt_not_signed", keys=", ".join(key.key_id for key in keys)))
        data = entry["data"]
        claims = [(verdict, [data["verdict_digest"]]), (document, [data["document_digest"]])]
        claims += [(path, [posted["digest"] for posted in data["files"]]) for path in file or ()]
        for path, digests in claims:
            if path and digest_of(path.read_bytes()) not in digests:
                _not_genuine(say("receipt_other_bytes", path=path))
    _genuine(entry, keys)


def _not_genuine(cause: str) -> NoReturn:
    typer.echo(say("not_genuine", cause=cause))
    raise typer.Exit(NOT_GENUINE)


def _genuine(receipt: dict[str, Any], keys: "list[PublicKey]") -> None:
    data = receipt["data"]
    typer.echo(
        say(
            "receipt_genuine",
            id=receipt["subject"],
            verdict=data["verdict"],
            ruleset=data["ruleset"]["id"],
            version=data["ruleset"]["version"],
            at=receipt["at"],
        )
    )
    if data["provisional"]:
        typer.echo(say("receipt_provisional"))
    if receipt["key_id"] != keys[0].key_id:
        typer.echo(say("receipt_earlier_key", earlier=receipt["key_id"], current=keys[0].key_id))
