"""Both ends of what pyproject.toml allows: the lowest libraries, and the newest Python at hand."""

import io
import json
import os
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from limitline import __version__, shipped
from tests.api.server import bearer, free_port
from tests.api.test_real_clients import H2C
from tests.deployment import recipes
from tests.deployment.installs import copy_out, install, pythons, run, started
from tests.records.databases import new_location

pytestmark = pytest.mark.install

OLDEST_PYTHON = 11
DOCUMENT, SWEEP = "bls-splitter-touchstone.json", "bls-splitter.s3p"
CLIENT = """if True:
    import pathlib, sys, limitline_client as lc
    client = lc.Client(sys.argv[1], key=sys.argv[2])
    verdict = client.evaluate(pathlib.Path("examples/bls-splitter.json"))
    lc.assert_pass(verdict)
    lc.verify_receipt(client.receipt(verdict), client.public_key(), verdict=verdict)
"""


@pytest.fixture(scope="module", params=["lowest libraries", "newest Python"])
def programs(request, workshop):
    folder = copy_out([*recipes.context(), "clients"], workshop / request.param.split()[0])
    at_hand = {minor: path for minor, path in pythons().items() if minor >= OLDEST_PYTHON}
    if request.param == "newest Python":
        python, versions = at_hand[max(at_hand)], ["--constraint", "constraints.txt"]
    else:
        # Only what a requirements file names counts as direct.
        python = at_hand[min(at_hand)]
        versions = ["--resolution", "lowest-direct", "--requirement", "pyproject.toml"]
    return install(folder / "env", *versions, ".", "clients/python", cwd=folder, python=python)


def test_the_commands(programs, tmp_path):
    def limitline(*words, code=0):
        return run(programs / "limitline", *words, cwd=tmp_path, code=code)

    assert __version__ in limitline("--version")
    assert "--ruleset" in limitline("check", "--help")
    assert "--role" in limitline("keys", "create", "--org", "acme", "--role", "chief", code=2)
    assert "PASS" in limitline("check", shipped.EXAMPLES / DOCUMENT, "--report", "unit.pdf")
    assert (tmp_path / "unit.pdf").read_bytes().startswith(b"%PDF")


def test_the_service_on_a_store_of_the_first_release(programs, tmp_path):
    shutil.copytree(shipped.EXAMPLES, tmp_path / "examples")
    with zipfile.ZipFile(recipes.ROOT / "tests/fixtures/store-1.0.0.zip") as packed:
        packed.extractall(tmp_path / "old")
    key = json.loads((tmp_path / "old/issued.json").read_bytes())["keys"]["lab"]
    kind = "postgresql" if os.environ.get("LIMITLINE_TEST_POSTGRES_URL") else "sqlite"
    with new_location(kind, tmp_path / "new") as location:
        variables = {
            "LIMITLINE_DATA_DIR": str(location.data_dir),
            "LIMITLINE_DATABASE_URL": location.database_url or "",
            "LIMITLINE_SIGNING_KEY": "old/signing-key.pem",
            "LIMITLINE_PORT": str(free_port()),
            "LIMITLINE_WORKERS": "2",
        }
        here = {"cwd": tmp_path, "variables": variables}
        run(programs / "limitline", "restore", "old/limitline.db", **here)
        with started([programs / "limitline", "serve"], **here) as server:
            server.http.headers.update(bearer(key))
            use(server.http)
            run(programs / "python", "-c", CLIENT, server.url, key, **here)
        assert "Intact" in run(programs / "limitline", "verify", **here)


def use(http):
    """Something of each library."""
    parts = {"document": (shipped.EXAMPLES / DOCUMENT).read_bytes()}
    parts[SWEEP] = (shipped.EXAMPLES / SWEEP).read_bytes()
    with ThreadPoolExecutor(8) as benches:  # All at once, before anything is warm.
        first = benches.map(lambda _: http.post("/v1/evaluations", files=parts), range(8))
    assert [reply.status_code for reply in first] == [201] * 8
    reply = http.post("/v1/evaluations", files=parts, headers=H2C)
    assert reply.json()["verdict"] == "pass"
    record, day = reply.headers["location"], reply.json()["tested_on"]
    assert http.get(f"/v1/evaluations?date={day}").json()["items"][0]["id"] == reply.json()["id"]
    assert http.post(f"{record}/replay").json()["reproduced"]
    assert "分配損失" in http.get(f"{record}/report?lang=ja").text
    assert http.get("/v1/evaluations?date=soon").json()["errors"][0]["parameter"] == "date"
    sample = (shipped.EXAMPLES / "cispr-80-80-sample.json").read_bytes()
    assert http.post("/v1/evaluations", content=sample).status_code == 201
    step = json.loads((shipped.EXAMPLES / "bls-splitter.json").read_bytes())
    campaign = http.post("/v1/campaigns", json=step | {"measurements": []}).json()["id"]
    assert http.post("/v1/evaluations", json=step | {"campaign": campaign}).status_code == 201
    issued = http.post(f"/v1/campaigns/{campaign}/issue", json={"approved_by": "Quality manager"})
    assert issued.json()["verdict"] == "pass"
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [("Frequency (MHz)", "Loss (dB)"), (10, 3.5), (100, 3.6)]:
        book.active.append(row)
    book.save(saved)
    in_cp932 = "周波数 (MHz),損失 (dB)\n10,3.5\n100,3.6\n".encode("cp932")
    for content in (saved.getvalue(), in_cp932):
        assert len(http.post("/v1/traces", content=content).json()["traces"]) == 1
    for page in ("/", "/docs", "/metrics", "/openapi.json", "/v1/rulesets/bls-tv/history"):
        assert http.get(page).status_code == 200, page
