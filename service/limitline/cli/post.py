"""`limitline post`: what `check` judges here, judged and stored by a service."""

import inspect
from typing import Annotated, Any

import typer

from limitline.cli.check import check, run_with
from limitline.cli.service_options import THIS_MACHINE, Key, Url


def post(
    context: typer.Context,
    url: Url = THIS_MACHINE,
    key: Key = None,
    campaign: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Adds each input as a step."),
    ] = None,
    supersedes: Annotated[
        str | None, typer.Option(metavar="ID", help="The evaluation that this one replaces.")
    ] = None,
    supersedes_reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why.")] = None,
    again: Annotated[
        bool, typer.Option("--again", help="Store even what was stored before.")
    ] = False,
    **options_of_check: Any,
) -> None:
    """Post a folder of units, documents or instrument files to a service, which stores them.

    It takes the options of `check`, and exits as that does. Run it again after an outage: a unit
    that was stored is not stored twice.
    """
    run_with(context, service=(url, key))


def register(app: typer.Typer) -> None:
    # Typer reads a command's options from its signature, so this one is given those of `check`.
    _, *own, _ = inspect.signature(post).parameters.values()
    parameters = [*inspect.signature(check).parameters.values(), *own]

    def command(**options: Any) -> None:
        post(**options)

    command.__dict__["__signature__"] = inspect.Signature(parameters)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app.command("post", help=inspect.getdoc(post))(command)
