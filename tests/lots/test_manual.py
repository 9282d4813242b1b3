"""The commands of the manual's page on lots run as written."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from limitline import shipped
from limitline.records.location import Location
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.api.server import environment
from tests.api.test_manual import blocks


@pytest.mark.skipif(not shutil.which("sh"), reason="needs sh")
def test_a_folder_is_posted_and_summarised(tmp_path):
    shutil.copytree(shipped.EXAMPLES, tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    with serving(Location(tmp_path / "data"), shipped_rulebook()) as service:
        variables = environment({"PATH": path, "LIMITLINE_URL": str(service.http.base_url)})
        command = ["sh", "-ec", blocks("lots.md", "sh")]
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        summary = service.http.get("/v1/summary?lot=42").json()
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "30 checked: 5 fail, 25 pass")
    assert (summary["units"], summary["passed"]) == (30, 25)
    assert summary["rules"][0]["drift"] == pytest.approx(-0.0125)
