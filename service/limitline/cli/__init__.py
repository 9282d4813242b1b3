"""The `limitline` command. Each module adds its commands and imports what they need lazily."""

import atexit
import gc
import os
from typing import Annotated

import typer

from limitline import __version__
from limitline.cli import (
    bench,
    campaigns,
    check,
    evidence,
    keys,
    ledger,
    post,
    process,
    recheck,
    rules,
    serve,
    standing,
)

app = typer.Typer(
    help="Judge RF and EMC measurements against versioned limits.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for _module in (
    serve,
    check,
    post,
    bench,
    campaigns,
    standing,
    rules,
    keys,
    ledger,
    recheck,
    evidence,
):
    _module.register(app)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"limitline {__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the release."
        ),
    ] = False,
) -> None:
    pass


def main() -> None:
    # Start-up builds some 300,000 objects that stay to the end. Searching them for garbage, as
    # they are made and again at exit, would take a fifth of a short command's time.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # Nothing here multiplies large matrices, and NumPy would start a thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    process.print_any_character()
    with process.crashes_as_errors():
        app(process.arguments())
