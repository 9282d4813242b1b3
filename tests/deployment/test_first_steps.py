"""The commands of docs/deployment.md, with each container's process run on this machine."""

import os
import re
import shlex
from contextlib import ExitStack

import pytest

from limitline import shipped
from tests.api.server import bearer, free_port
from tests.api.test_manual import DOCS
from tests.deployment import recipes
from tests.deployment.installs import copy_out, install, run, started

pytestmark = [pytest.mark.install, pytest.mark.skipif(os.name == "nt", reason="Linux images")]

ENTRY = recipes.command("ENTRYPOINT")
SERVE = ENTRY + recipes.command("CMD")
HEALTH = recipes.command("HEALTHCHECK")


@pytest.fixture(scope="module")
def programs(workshop):
    context = copy_out(recipes.context(), workshop / "context")
    arguments = re.search(r"pip install (.*)", recipes.DOCKERFILE)[1].split()
    return install(workshop / "image", *arguments, cwd=context)


def documented(*, compose):
    page = (DOCS / "deployment.md").read_text(encoding="utf-8").replace("\\\n", "")
    blocks = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    (block,) = [block for block in blocks if ("compose" in block) == compose]
    return block.splitlines()


def from_compose(folder, database_url):
    saved = dict(line.split("=") for line in (folder / ".env").read_text().splitlines())
    settings = recipes.COMPOSE["services"]["limitline"]["environment"]
    variables = {name: recipes.interpolated(text, saved) for name, text in settings.items()}
    return variables | {"LIMITLINE_DATABASE_URL": database_url}


def test_the_first_steps_give_a_healthy_service(programs, location, tmp_path):
    variables = recipes.image_variables() | {
        "PATH": f"{programs}:{os.environ['PATH']}",
        "LIMITLINE_DATA_DIR": str(location.data_dir),
        "LIMITLINE_PORT": str(free_port()),
    }
    inside = {"cwd": tmp_path, "variables": variables}
    with ExitStack() as running:
        for line in documented(compose=bool(location.database_url)):
            match [word for word in shlex.split(line) if word != "compose"]:
                case ["docker", "build", *_]:
                    pass
                case ["docker", "run", "--rm", *words]:
                    assert "keys create" in run(*SERVE, code=2, **inside)
                    key = run(*ENTRY, *words[words.index("limitline") + 1 :], **inside).strip()
                case ["docker", "run" | "up", "-d", *_]:
                    http = running.enter_context(started(SERVE, **inside)).http
                case ["docker", "exec", "limitline", *words]:
                    run(*words, **inside)
                case _:
                    run("sh", "-ec", line, cwd=tmp_path)
                    variables |= from_compose(tmp_path, location.database_url)
        run(*HEALTH, **inside)
        content = (shipped.EXAMPLES / "bls-splitter.json").read_bytes()
        assert http.post("/v1/evaluations", content=content).status_code == 401
        reply = http.post("/v1/evaluations", content=content, headers=bearer(key))
        assert reply.json()["verdict"] == "pass"
    run(*HEALTH, code=1, **inside)
