"""`limitline post`: what `check` judges here, judged and stored by a service."""

import inspect
from typing import Annotated, Any

import typer

from limitline.cli.check import check, run_with


def post(
    context: typer.Context,
    url: Annotated[
        str, typer.Option(envvar="LIMITLINE_URL", help="The service's address.")
    ] = "http://127.0.0.1:8000",
    key: Annotated[
        str | None,
        typer.Option(envvar="LIMITLINE_KEY", help="An access key. The variable is the safer way."),
    ] = None,
    **options_of_check: Any,
) -> None:
    """Post a folder of units, documents or instrument files to a service, which stores them.

    It takes the options of `check`, and exits as that does. Run it again after an outage: a unit
    that was stored is not stored twice.
    """
    run_with(context, service=(url, key))


def register(app: typer.Typer) -> None:
    # Typer reads a command's options from its signature, so this one is given those of `check`.
    own = inspect.signature(post).parameters
    parameters = [*inspect.signature(check).parameters.values(), own["url"], own["key"]]

    def command(**options: Any) -> None:
        post(**options)

    command.__dict__["__signature__"] = inspect.Signature(parameters)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app.command("post", help=inspect.getdoc(post))(command)
