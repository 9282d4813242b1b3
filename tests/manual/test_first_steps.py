"""The README, the Japanese quick start and the document reference do what they say."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from limitline.model.document import Document, Measurement
from tests.api.server import environment

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.fixture
def run_commands(server, tmp_path):
    if not (shutil.which("sh") and shutil.which("curl")):
        pytest.skip("needs sh and curl")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def run(page):
        script = "".join(blocks(page, "sh")).replace("http://127.0.0.1:8000", server.url)
        script = script.replace(".venv/bin/limitline", f'"{sys.executable}" -m limitline')
        variables = environment({"no_proxy": "127.0.0.1"})
        return [
            subprocess.check_output(["sh", "-c", line], cwd=tmp_path, env=variables).decode()
            for line in script.splitlines()
        ]

    return run


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return all(any(holds(item, wanted) for item in whole) for wanted in part)
    return whole == part


def test_the_readme_shows_the_reply_to_its_own_command(run_commands):
    reply, table = run_commands("README.md")
    (shown,) = blocks("README.md", "json")
    assert holds(json.loads(reply), json.loads(shown))
    assert "Verdict: PASS" in table


def test_the_japanese_quick_start_runs(run_commands, tmp_path):
    *verdicts, plan, table, _, _ = run_commands("docs/quickstart.ja.md")
    assert [json.loads(verdict)["verdict"] for verdict in verdicts] == ["pass", "pass"]
    (shown,) = blocks("docs/quickstart.ja.md", "json")
    assert holds(json.loads(verdicts[0]), json.loads(shown))
    assert json.loads(plan)["document"]["equipment"]["type"] == "SH-D2"
    assert "合格" in table
    for name in ("report.pdf", "forms.pdf"):
        assert (tmp_path / name).read_bytes().startswith(b"%PDF")


def test_the_reference_document_meets_five_years_exactly(server):
    (document,) = blocks("docs/documents.md", "json")
    (result,) = server.http.post("/v1/evaluations", content=document).json()["results"]
    assert (result["status"], result["measured"], result["margin"]) == ("pass", 5, 0)


def test_the_reference_names_every_field_of_a_document():
    page = (ROOT / "docs/documents.md").read_text(encoding="utf-8")
    fields = [*Document.model_fields, *Measurement.model_fields]
    assert [field for field in fields if f"`{field}`" not in page] == []
