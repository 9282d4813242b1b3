"""docs/cli.md names every command, and begins with what one really prints."""

import re
import shlex
from pathlib import Path

import typer
from typer.testing import CliRunner

from limitline.cli import app

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/cli.md").read_text(encoding="utf-8")
COMMANDS = typer.main.get_command(app)


def names_under(command, *words):
    if not hasattr(command, "commands"):
        return [" ".join(words)]
    return [n for word, one in command.commands.items() for n in names_under(one, *words, word)]


def test_the_table_has_every_command_and_no_other():
    listed = re.findall(r"^\| `limitline ([a-z -]*[a-z])[ `]", PAGE, re.MULTILINE)
    assert sorted(listed) == sorted(names_under(COMMANDS))


def test_every_option_of_check_and_post_is_described():
    options = {o.opts[0] for name in ("check", "post") for o in COMMANDS.commands[name].params}
    described = set(re.findall(r"`(--[a-z-]+)", PAGE))
    assert options - described == {"paths"}


def test_the_first_example_prints_what_is_shown(monkeypatch):
    monkeypatch.chdir(ROOT)
    command, *shown = re.search(r"```text\n\$ limitline (.*?)```", PAGE, re.DOTALL)[1].splitlines()
    printed = CliRunner().invoke(app, shlex.split(command), env={"COLUMNS": "200"}).output
    for line in shown:
        assert " ".join(line.removesuffix("…").split()) in " ".join(printed.split())
