"""The policy that a version takes from `rules/defaults.json` wherever it states none."""

import json
from functools import cache
from typing import Any

from limitline import shipped

_EVERY = "*"
_WHOLE = "+"
"""Before a key: its object is added whole to a version that has none."""


def with_defaults(content: dict[str, Any]) -> dict[str, Any]:
    """A version's content, filled in. It gains no object but those that are marked as whole."""
    filled: dict[str, Any] = _filled({"policy": {}} | content, _defaults())
    return filled


def _filled(stated: Any, defaults: dict[str, Any]) -> Any:
    if not isinstance(stated, dict):
        return stated
    filled = dict(stated)
    for key, default in defaults.items():
        if key == _EVERY:
            filled = {name: _filled(child, default) for name, child in filled.items()}
        elif key.startswith(_WHOLE) or not isinstance(default, dict):
            filled.setdefault(key.removeprefix(_WHOLE), default)
        elif key in filled:
            filled[key] = _filled(filled[key], default)
    return filled


@cache
def _defaults() -> dict[str, Any]:
    defaults: dict[str, Any] = json.loads((shipped.RULES / "defaults.json").read_bytes())
    return defaults
