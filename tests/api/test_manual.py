"""The service's pages of the manual: their commands run, and they name all that there is."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from limitline import shipped
from limitline.api.problems import KINDS
from limitline.api.routes.table import ROUTES
from limitline.cli import app
from limitline.records import keys
from limitline.records.location import Location
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.api.server import environment

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))


@pytest.mark.skipif(not (shutil.which("sh") and shutil.which("curl")), reason="needs sh and curl")
def test_the_commands_run_as_written(tmp_path):
    shutil.copytree(shipped.EXAMPLES, tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def run(*command, **variables):
        variables = environment({"PATH": path, "no_proxy": "127.0.0.1"} | variables)
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    with serving(Location(tmp_path / "limitline-data"), shipped_rulebook()) as service:
        url = str(service.http.base_url)
        run("sh", "-ec", blocks("api.md", "sh"), URL=url)
        newest, _ = service.http.get("/v1/evaluations").json()["items"]
        key = keys.create(service.store, "body", "auditor")
        audit = run("sh", "-ec", blocks("auditors.md", "sh"), URL=url, KEY=key, ID=newest["id"])
        assert all(word in audit for word in ("Genuine", '"reproduced":true', "Intact"))
        run(sys.executable, "-c", blocks("auditors.md", "python"))
    assert "Restored" in run("sh", "-ec", blocks("operators.md", "sh"))


def test_the_reference_has_every_route_and_error():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    for route in ROUTES:
        assert f"`{min(route.methods)} {route.path_format}`" in page
    for status, (code, _) in KINDS.items():
        assert f"| {status} | `{code}` |" in page


def test_every_option_of_serve_is_described_and_has_its_variable():
    page = (DOCS / "operators.md").read_text(encoding="utf-8")
    for option in typer.main.get_command(app).commands["serve"].params:
        assert f"`{option.opts[0]}`" in page
        assert option.envvar == f"LIMITLINE_{option.name.upper()}"
