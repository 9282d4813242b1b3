import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import typer

from limitline.cli import app
from tests.deployment import recipes
from tests.deployment.recipes import COMPOSE, ROOT

SERVICE, DATABASE = COMPOSE["services"]["limitline"], COMPOSE["services"]["db"]


@pytest.mark.parametrize(
    "command",
    ["hadolint Dockerfile", "check-jsonschema --builtin-schema vendor.compose-spec compose.yaml"],
)
def test_the_linters_find_nothing(command):
    name, *arguments = command.split()
    program = shutil.which(name, path=Path(sys.executable).parent)
    if not program and sys.platform != "linux":
        pytest.skip(f"{name} is not installed")
    done = subprocess.run([program, *arguments], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_build_context_is_what_the_wheel_needs_and_no_more():
    hatch = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]
    packed = {path.split("/")[0] for path in hatch["build"]["targets"]["wheel"]["only-include"]}
    assert set(recipes.context()) == packed | {"pyproject.toml", "constraints.txt", "README.md"}


def test_the_data_is_in_a_volume_of_a_user_who_is_not_root():
    user, folder = recipes.instruction("USER"), recipes.image_variables()["LIMITLINE_DATA_DIR"]
    assert int(user) > 0
    assert f"--owner {user} " in recipes.instruction("RUN")
    assert recipes.instruction("VOLUME") == folder
    assert SERVICE["volumes"] == [f"data:{folder}"]


def test_every_setting_is_one_that_the_service_reads():
    known = {option.envvar for option in typer.main.get_command(app).commands["serve"].params}
    assert {*recipes.image_variables(), *SERVICE["environment"]} - known == {"PATH", "PGPASSWORD"}


def test_there_is_no_default_password_and_only_loopback_is_published():
    for setting in (
        SERVICE["environment"]["PGPASSWORD"],
        DATABASE["environment"]["POSTGRES_PASSWORD"],
    ):
        with pytest.raises(KeyError, match="POSTGRES_PASSWORD"):
            recipes.interpolated(setting, {})
    port = recipes.image_variables()["LIMITLINE_PORT"]
    assert [recipes.interpolated(p, {}) for p in SERVICE["ports"]] == [f"127.0.0.1:8000:{port}"]
    assert "ports" not in DATABASE


def test_the_service_is_pointed_at_the_database_that_is_made():
    made = "postgresql://{POSTGRES_USER}@db/{POSTGRES_DB}".format(**DATABASE["environment"])
    assert SERVICE["environment"]["LIMITLINE_DATABASE_URL"] == made
