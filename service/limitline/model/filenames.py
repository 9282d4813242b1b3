"""File names, which HTTP libraries and file systems spell in several ways."""

import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import TypeVar
from urllib.parse import unquote

T = TypeVar("T")


def as_meant(name: str) -> str:
    """Without the percent-encoding that aiohttp adds, and with the ガ that macOS splits in two."""
    with suppress(UnicodeDecodeError):
        name = unquote(name, errors="strict")
    return unicodedata.normalize("NFC", name)


def named(wanted: str, *names: Mapping[T, str]) -> list[T]:
    """What has this name: in the first of the lists that holds it, an exact spelling first."""
    for spelling in (str, as_meant):
        target = spelling(wanted)
        for listed in names:
            if found := [item for item, name in listed.items() if spelling(name) == target]:
                return found
    return []
