"""The digest that names a rule version's content, however its JSON was spelt."""

import hashlib
import json
from typing import Any


def digest_of(content: dict[str, Any]) -> str:
    """SHA-256 of the content as compact JSON with sorted keys, 4.0 written as 4."""
    plain = json.loads(json.dumps(content), parse_float=_shortest)
    text = json.dumps(plain, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return "sha256:" + hashlib.sha256(text.encode()).hexdigest()


def _shortest(text: str) -> int | float:
    number = float(text)
    return int(number) if number.is_integer() else number
