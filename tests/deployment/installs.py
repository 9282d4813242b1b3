"""Installing into a new environment, with uv for its speed, and serving from there."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx

from tests.api.server import Server, environment
from tests.deployment.recipes import ROOT


def outside(variables=None):
    """An environment in which nothing leads back to the checkout."""
    inherited = environment({"no_proxy": "127.0.0.1"} | (variables or {}))
    return {name: value for name, value in inherited.items() if name != "PYTHONPATH"}


def run(*command, cwd, variables=None, code=0):
    options = {"cwd": cwd, "env": outside(variables), "encoding": "utf-8"}
    done = subprocess.run([str(word) for word in command], capture_output=True, **options)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stderr if code else done.stdout


def uv(*arguments, cwd):
    return run(sys.executable, "-m", "uv", "--quiet", *arguments, cwd=cwd)


def install(folder, *arguments, cwd, python=sys.executable):
    """The folder of the new environment's programs."""
    uv("venv", "--allow-existing", "--python", python, folder, cwd=cwd)
    uv("pip", "install", "--python", folder, *arguments, cwd=cwd)
    return folder / ("Scripts" if os.name == "nt" else "bin")


def pythons():
    """Each release of Python 3 on the path or held by pyenv, by its minor number."""
    pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    found = {sys.version_info.minor: sys.executable}
    for folder in [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]:
        for program in folder.glob("python3.*"):
            # A shim of pyenv runs only the releases that are switched on.
            if program.suffix[1:].isdecimal() and folder.name != "shims":
                found.setdefault(int(program.suffix[1:]), program)
    return found


def copy_out(names, folder):
    folder.mkdir()
    for name in names:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=lambda *_: ["__pycache__"])
        else:
            shutil.copy(ROOT / name, folder)
    return folder


@contextmanager
def started(command, *, cwd, variables):
    """A service, which must stop cleanly when asked."""
    url, log = f"http://127.0.0.1:{variables['LIMITLINE_PORT']}", cwd / "serve.log"
    with log.open("wb") as output, httpx.Client(base_url=url, timeout=60, trust_env=False) as http:
        process = subprocess.Popen(command, cwd=cwd, env=outside(variables), stderr=output)
        try:
            server = Server(url, http, process, None, log)
            server.wait_until_ready()
            yield server
        finally:
            http.close()
            process.terminate()
            process.wait(90)
    assert process.returncode == 0, log.read_text()
