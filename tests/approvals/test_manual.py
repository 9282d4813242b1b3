"""The pages on approvals and set-ups do what they say."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from limitline import shipped
from tests.api.server import environment
from tests.manual.test_first_steps import blocks

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="needs sh")


@pytest.fixture
def run(server, tmp_path):
    shutil.copytree(shipped.EXAMPLES / "approval", tmp_path / "examples" / "approval")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    variables = environment({"PATH": path, "LIMITLINE_URL": server.url})
    return lambda *command: subprocess.check_output(command, cwd=tmp_path, env=variables).decode()


@pytest.mark.parametrize("page", ["docs/approvals.md", "docs/setups.md"])
def test_the_first_example_ends_as_shown(run, page):
    shown = blocks(page, "text")[0].splitlines()
    printed = run("sh", "-ec", blocks(page, "sh")[0]).splitlines()[-len(shown) :]
    for expected, line in zip(shown, printed, strict=True):
        assert line.startswith(expected.removesuffix("…"))
    for code in blocks(page, "python"):
        assert run(sys.executable, "-c", code).split() == ["25", "void"]
