"""`limitline verify-receipt` and `verify-bundle`: proof that needs no service and no database."""

from pathlib import Path
from typing import Annotated, NoReturn, TypeAlias

import typer

from limitline.cli.store_options import reporting_errors
from limitline.messages import say

NOT_GENUINE, JUDGED_OTHERWISE = 1, 3

PublicKeyFile: TypeAlias = Annotated[
    Path,
    typer.Option(
        envvar="LIMITLINE_PUBLIC_KEY",
        help="From `limitline keys public` or /v1/ledger/public-key.",
    ),
]


def register(app: typer.Typer) -> None:
    app.command()(verify_receipt)
    app.command()(verify_bundle)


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
    from limitline.records.bundles import findings
    from limitline.records.signing import digest_of

    with reporting_errors():
        keys, entry = read_public_keys(public_key), read_statement(receipt)
        if not findings.is_receipt(entry, keys):
            _not_genuine(findings.not_a_receipt(keys))
        data = entry["data"]
        claims = [(verdict, [data["verdict_digest"]]), (document, [data["document_digest"]])]
        claims += [(path, [posted["digest"] for posted in data["files"]]) for path in file or ()]
        for path, digests in claims:
            if path and digest_of(path.read_bytes()) not in digests:
                _not_genuine(say("receipt_other_bytes", path=path))
    typer.echo("\n".join(findings.of_receipt(entry, keys[0])))


def verify_bundle(
    bundle: Annotated[Path, typer.Argument(help="As /bundle returned it.")],
    public_key: PublicKeyFile,
) -> None:
    """Check an evidence bundle with the public key alone, and judge it again.

    Exit 0 genuine and reproduced, 1 not genuine, 2 error, 3 genuine but judged otherwise today.
    """
    from limitline.cli.signed_files import read_public_keys
    from limitline.records.bundles import findings
    from limitline.records.bundles.archive import NotGenuine
    from limitline.records.bundles.checking import check_bundle
    from limitline.reports.text import printable
    from limitline.rulebook.files import shipped_rulebook

    with reporting_errors():
        keys = read_public_keys(public_key)
        try:
            checked = check_bundle(bundle.read_bytes(), keys, shipped_rulebook())
        except NotGenuine as cause:
            _not_genuine(str(cause))
    for line in findings.of_bundle(checked, keys[0]):
        # A reason is users' text, and none of its lines may pass for one of ours.
        typer.echo(printable(line).replace("\n", " "))
    raise typer.Exit(0 if checked.reproduced else JUDGED_OTHERWISE)


def _not_genuine(cause: str) -> NoReturn:
    typer.echo(say("not_genuine", cause=cause))
    raise typer.Exit(NOT_GENUINE)
