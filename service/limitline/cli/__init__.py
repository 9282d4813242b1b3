"""The `limitline` command. Each module adds its commands and imports what they need lazily."""

import typer

from limitline.cli import check, keys, ledger, rules, serve

app = typer.Typer(
    help="Judge RF and EMC measurements against versioned limits.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for _module in (serve, check, rules, keys, ledger):
    _module.register(app)


def main() -> None:
    app()
