"""The distributions work away from the checkout, with no more than they declare."""

import io
import json
import re
import shutil

import pypdf
import pytest

from limitline import shipped
from tests.api.server import free_port
from tests.api.test_manual import blocks
from tests.deployment import recipes
from tests.deployment.installs import copy_out, install, run, started, uv

pytestmark = pytest.mark.install

PINS = ["--constraint", recipes.ROOT / "constraints.txt"]


@pytest.fixture(scope="module")
def repository(workshop):
    """The working files, committed; whatever .gitignore hides is absent from a clone."""
    folder = copy_out([*recipes.context(), "clients", ".gitignore"], workshop / "repository")
    settings = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=0"]
    for step in ("init", "add .", "commit --message test"):
        run("git", *settings, *step.split(), cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_service_gives_verdicts_schemas_and_a_pdf(source, repository, tmp_path):
    wanted = f"git+{repository.as_uri()}"
    if source == "wheel":
        uv("build", "--out-dir", tmp_path, cwd=repository)  # By way of the source distribution.
        (wanted,) = tmp_path.glob("*.whl")
    programs = install(tmp_path / "environment", *PINS, wanted, cwd=tmp_path)
    variables = {"LIMITLINE_PORT": str(free_port())}
    with started([programs / "limitline", "serve"], cwd=tmp_path, variables=variables) as server:
        http = server.http
        parts = {
            "document": (shipped.EXAMPLES / "bls-splitter-touchstone.json").read_bytes(),
            "bls-splitter.s3p": (shipped.EXAMPLES / "bls-splitter.s3p").read_bytes(),
        }
        verdict = http.post("/v1/evaluations", files=parts).json()
        assert verdict["verdict"] == "pass"
        held = {ruleset["id"] for ruleset in http.get("/v1/rulesets").json()["items"]}
        assert held == {folder.name for folder in shipped.RULES.iterdir() if folder.is_dir()}
        for schema in shipped.SCHEMAS.glob("*.schema.json"):
            served = http.get(f"/v1/schemas/{schema.name.partition('.')[0]}")
            assert served.json() == json.loads(schema.read_bytes())
        pdf = http.get(f"/v1/evaluations/{verdict['id']}/report?format=pdf&lang=ja").content
        text = "".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages)
        assert "分配損失" in text
        for page in ("/", "/docs"):
            assert http.get(page).status_code == 200


def test_the_client_installs_without_the_service(repository, server, tmp_path):
    wanted = f"limitline-client @ git+{repository.as_uri()}#subdirectory=clients/python"
    programs = install(tmp_path / "environment", *PINS, wanted, cwd=tmp_path)
    shutil.copy(shipped.EXAMPLES / "bls-splitter.json", tmp_path)
    variables = {"LIMITLINE_URL": server.url}
    script = """if True:
        import importlib.resources, importlib.util, pathlib, limitline_client as lc
        assert not any(map(importlib.util.find_spec, ["limitline", "numpy", "pydantic"]))
        assert (importlib.resources.files(lc) / "py.typed").is_file()
        client = lc.Client()
        verdict = client.evaluate(pathlib.Path("bls-splitter.json"))
        lc.assert_pass(verdict)
        lc.verify_receipt(client.receipt(verdict), client.public_key(), verdict=verdict)
    """
    bench = [programs / "python", "-c", script]
    assert "with its extra" in run(*bench, cwd=tmp_path, variables=variables, code=1)
    documented = re.search(r'pip install "(.*)"', blocks("bench.md", "console"))[1]
    install(tmp_path / "environment", *PINS, documented, cwd=repository)
    run(*bench, cwd=tmp_path, variables=variables)
