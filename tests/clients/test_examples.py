"""The bench manual and the examples, run as a reader would run them."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from limitline import shipped
from tests.api.server import environment
from tests.api.test_manual import blocks
from tests.clients import splitter

EXAMPLES = Path(__file__).parents[2] / "clients" / "examples"
LOSSY_ANALYSER = """
def sweep_loss(port):
    frequencies = range(10, 3226, 2)
    return frequencies, [{loss} if (f, port) == (500, "out1") else 3.5 for f in frequencies]
"""

pytestmark = pytest.mark.skipif(
    not (shutil.which("sh") and shutil.which("curl")), reason="needs sh and curl"
)


@pytest.fixture
def bench(server, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "clients" / "examples")
    shutil.copytree(shipped.EXAMPLES, tmp_path / "examples")
    variables = {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "LIMITLINE_URL": server.url,
        "no_proxy": "127.0.0.1",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }

    def run(script):
        options = {"cwd": tmp_path, "env": environment(variables), "encoding": "utf-8"}
        return subprocess.run(["sh", "-ec", script], capture_output=True, **options)

    return run


def test_the_manuals_code_runs(bench, tmp_path):
    (tmp_path / "manual.py").write_text(blocks("bench.md", "python"), encoding="utf-8")
    done = bench("python manual.py")
    assert done.returncode == 0, done.stderr
    assert "/measurements/0/unit" in done.stdout
    assert done.stdout.endswith("['pass', 'pass']\n")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_the_manuals_commands_pass_a_good_unit(bench):
    done = bench(blocks("bench.md", "sh"))
    assert done.returncode == 0, done.stdout + done.stderr
    assert "2 passed" in done.stdout


def test_the_pytest_bench_fails_a_lossy_unit_as_the_manual_shows(bench, tmp_path):
    (tmp_path / "clients/examples/analyser.py").write_text(LOSSY_ANALYSER.format(loss=4.2))
    done = bench("SERIAL=0042 pytest clients/examples")
    assert "1 failed, 1 passed" in done.stdout
    assert all(line in done.stdout for line in blocks("bench.md", "text").splitlines())
    assert "_assertions.py" not in done.stdout


def test_the_openhtf_phase_does_not_pass_a_sweep_with_a_hole(bench, client, tmp_path):
    (tmp_path / "clients/examples/analyser.py").write_text(LOSSY_ANALYSER.format(loss=None))
    serial = splitter.new_serial()
    done = bench(f"python clients/examples/openhtf_splitter.py {serial}")
    assert (done.returncode, "FAIL" in done.stdout) == (1, True), done.stdout + done.stderr
    assert [found.verdict for found in client.evaluations(serial=serial)] == ["incomplete"]


@pytest.mark.parametrize(
    ("years", "scope", "code", "says"),
    [
        (1, "submitted", 1, '"verdict":"fail"'),
        (5, "full", 3, '"verdict":"incomplete"'),
        ("five", "submitted", 2, "/measurements/0/value"),
    ],
)
def test_the_curl_scripts_exit_code_is_the_verdict(bench, tmp_path, years, scope, code, says):
    warranty = {"quantity": "warranty", "unit": "year", "value": years}
    document = splitter.document(serial='"verdict":"pass"')
    document |= {"scope": scope, "measurements": [warranty]}
    (tmp_path / "unit 1; a,b.json").write_text(json.dumps(document))
    done = bench("sh clients/examples/post.sh 'unit 1; a,b.json'")
    assert (done.returncode, says in done.stdout + done.stderr) == (code, True)


def test_the_curl_script_stores_once_under_the_key_that_it_is_given(bench):
    post = f"LIMITLINE_IDEMPOTENCY_KEY={splitter.new_serial()} sh clients/examples/post.sh"
    first, again = (bench(f"{post} examples/bls-splitter.json").stdout for _ in range(2))
    assert json.loads(first)["id"] == json.loads(again)["id"]
