"""The Dockerfile and compose.yaml as data."""

import json
import re
import shlex
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "compose.yaml").read_bytes())
DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", "")


def instruction(name):
    """What follows the last such instruction, which is the one that holds in the image."""
    return re.findall(rf"^{name} (.*)", DOCKERFILE, re.MULTILINE)[-1]


def command(name):
    text = instruction(name)
    return json.loads(text[text.index("[") :])


def image_variables():
    return dict(pair.split("=") for pair in shlex.split(instruction("ENV")))


def context():
    """The files and folders that .dockerignore lets through."""
    lines = (ROOT / ".dockerignore").read_text().splitlines()
    assert "*" in lines
    return [line[1:] for line in lines if line.startswith("!")]


def interpolated(text, variables):
    """Compose's ${NAME:-default} and ${NAME:?error}; the latter raises KeyError."""

    def value(match):
        name, operator, default = match.groups()
        return variables[name] if operator == "?" else variables.get(name, default)

    return re.sub(r"\$\{(\w+):([-?])([^}]*)\}", value, text)
