"""The options that say where the service is, and how its commands report an error."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated, Literal, TypeAlias

import typer

from limitline.cli.check import ERROR, Language

if TYPE_CHECKING:
    from limitline.cli.conversation import Conversation

THIS_MACHINE = "http://127.0.0.1:8000"

Url: TypeAlias = Annotated[str, typer.Option(envvar="LIMITLINE_URL", help="The service's address.")]
Key: TypeAlias = Annotated[
    str | None,
    typer.Option(envvar="LIMITLINE_KEY", help="An access key. The variable is the safer way."),
]
Lang: TypeAlias = Annotated[Language, typer.Option(envvar="LIMITLINE_LANG", help="Of the output.")]
AsJson: TypeAlias = Annotated[bool, typer.Option("--json", help="Print the service's reply.")]
Reason: TypeAlias = Annotated[str, typer.Option(help="It is signed into the ledger.")]


@contextmanager
def calling(url: str, key: str | None, lang: Language) -> Iterator["Conversation"]:
    """Prints the cause of a refusal without a traceback, and exits 2."""
    from limitline.cli.checking.screen import Screen
    from limitline.cli.connection import Connection
    from limitline.cli.conversation import Conversation
    from limitline.model.refusal import Refusal

    language: Literal["en", "ja"] = "ja" if lang == Language.JA else "en"
    try:
        with closing(Connection(url, key, language)) as connection:
            yield Conversation(connection, Screen(sys.stdout), language)
    except Refusal as refusal:
        for fault in refusal.faults:
            Screen(sys.stderr).error(fault.in_language(language), language)
        raise typer.Exit(ERROR) from None
