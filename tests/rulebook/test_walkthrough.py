"""Follows docs/rule-authors.md with the page's own files and commands."""

import json
import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from limitline.cli import app
from tests.api.server import running

PAGE = (Path(__file__).parents[2] / "docs" / "rule-authors.md").read_text(encoding="utf-8")
FILES = re.findall(r"^`(\S+\.json)`\n\n```json\n(.*?)^```", PAGE, re.M | re.S)
STEPS = re.findall(r"^\$ (.*)\n((?:[^$`].*\n)*)", PAGE, re.M)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    assert len(FILES) == PAGE.count("```json")
    for name, content in FILES:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(command):
    words, _, target = command.partition(" > ")
    result = CliRunner().invoke(app, shlex.split(words)[1:], catch_exceptions=False)
    if target:
        Path(target).write_bytes(result.stdout_bytes)
    return result


def test_each_command_prints_what_the_page_shows(folder):
    shown = [(command, output) for command, output in STEPS if output]
    assert len(shown) == 7
    for command, output in shown:
        result = run(command)
        assert (result.exit_code, result.stdout) == (0, output)


def test_the_house_set_and_the_new_standard_judge_as_the_page_says(folder):
    checks = (command for command, _ in STEPS if command.startswith("limitline check"))
    house, standard = (json.loads(run(f"{command} --json").stdout) for command in checks)
    assert (house["verdict"], house["base_verdict"]) == ("fail", "pass")
    assert house["results"][1]["house_limit"]["base_margin"] == -house["results"][1]["margin"] == 3
    assert standard["results"][0]["margin"] == pytest.approx(-0.3)


def test_every_version_is_published_and_goes_live(folder):
    with running(folder / "data") as server:
        editor = {"Authorization": f"Bearer {server.create_key('standards', 'editor')}"}
        lab = {"Authorization": f"Bearer {server.create_key('bench', 'lab')}"}
        for command, _ in STEPS:
            if " > " in command:
                run(command)
            elif posted := re.fullmatch(r'curl .* --json @(\S+) "\$URL(\S+)"', command):
                body = json.loads(Path(posted[1]).read_bytes())
                reply = server.http.post(posted[2], json=body, headers=editor)
                assert reply.status_code == (200 if "impact" in posted[2] else 201), reply.text
        document = json.loads(Path("filter.json").read_bytes())
        for day, version in (("2027-03-31", "2026.1"), ("2027-04-01", "2027.1")):
            reply = server.http.post(
                "/v1/evaluations", json=document | {"tested_on": day}, headers=lab
            )
            assert (reply.json()["verdict"], reply.json()["ruleset"]["version"]) == (
                "fail",
                version,
            )
