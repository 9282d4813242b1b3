"""Arguments, encodings and exit codes, as Windows and shell scripts meet them."""

import errno
import io
import json
import logging
import os
import shutil
import sys
from types import SimpleNamespace

import pytest
import typer.core

from limitline import __version__, cli, shipped
from limitline.api.logs import JsonLines


@pytest.fixture
def run(monkeypatch, tmp_path):
    """`main`, which CliRunner would pass by."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "gc", SimpleNamespace(set_threshold=int, freeze=int))

    def run(*words, encoding="utf-8"):
        printed = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
        monkeypatch.setattr(sys, "argv", ["limitline", *words])
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
            patch.setattr(sys, "stdout", printed)
            patch.setattr(sys, "stderr", sys.stderr)
            cli.main()
        return stop.value.code, printed.buffer.getvalue().decode(encoding)

    return run


def test_version(run):
    assert run("--version") == (0, f"limitline {__version__}\n")


def test_on_windows_brackets_are_part_of_a_name_and_a_star_still_matches(
    run, monkeypatch, tmp_path
):
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    shutil.copy(shipped.EXAMPLES / "bls-splitter.json", "unit1.json")
    assert run("check", "unit[1].json")[0] == 2
    assert run("check", "unit*.json")[0] == 0
    (tmp_path / "unit[1].json").write_text("{}")
    assert run("check", "unit[1].json")[0] == 2
    run("keys", "create", "--org", "acme", "--role", "lab", "--label", "unit?.json")
    assert "unit?.json" in run("keys", "list")[1]


@pytest.mark.parametrize("encoding", ["cp932", "cp1252"])
def test_a_name_that_the_console_cannot_show_ends_no_command(run, encoding):
    run("keys", "create", "--org", "𠮷田 Müller", "--role", "lab")
    code, printed = run("keys", "list", encoding=encoding)
    assert (code, "ller\tlab" in printed) == (0, True)


@pytest.mark.parametrize("encoding", ["cp932", "cp1252", "utf-8"])
@pytest.mark.parametrize("text", ["表 𠮷田 Müller", "no text \udc83"])
def test_a_log_line_is_json_in_any_encoding(encoding, text):
    line = JsonLines(encoding).format(logging.makeLogRecord({"msg": text, "levelname": "INFO"}))
    assert json.loads(line.encode(encoding))["message"] == text


@pytest.mark.parametrize("error", [KeyError(), EOFError(), BrokenPipeError(errno.EPIPE, "closed")])
def test_a_crash_is_not_taken_for_a_fail(run, monkeypatch, error):
    def crash(*_):
        raise error

    monkeypatch.setattr("limitline.cli.rules._refusals", crash)
    assert run("rules", "list")[0] == 2
