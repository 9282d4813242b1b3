"""The options that say where the store is, and how its commands report an error."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

DataDir: TypeAlias = Annotated[
    Path,
    typer.Option(envvar="LIMITLINE_DATA_DIR", help="Holds the SQLite file and the signing key."),
]
DatabaseUrl: TypeAlias = Annotated[
    str | None,
    typer.Option(
        envvar="LIMITLINE_DATABASE_URL",
        help="postgresql://USER:PASSWORD@HOST/DATABASE. Default: SQLite in the data folder.",
    ),
]
SigningKey: TypeAlias = Annotated[
    Path | None,
    typer.Option(
        envvar="LIMITLINE_SIGNING_KEY",
        help="The ledger's private key. Default: signing-key.pem in the data folder.",
    ),
]


@contextmanager
def reporting_errors() -> Iterator[None]:
    """Prints the cause without a traceback, and exits 2."""
    from limitline.messages import say
    from limitline.model.refusal import Refusal
    from limitline.records.errors import Unavailable, Unusable

    try:
        yield
    except (Refusal, Unusable, Unavailable, OSError) as error:
        cause = say("database_unusable", cause=error) if type(error) is Unavailable else error
        typer.echo(say("command_error", cause=cause), err=True)
        raise typer.Exit(2) from None
