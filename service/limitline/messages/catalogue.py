"""The gettext files in `en/` and `ja/`: one for each part of the service, keyed by code."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Literal, TypeAlias

Language: TypeAlias = Literal["en", "ja"]

_FOLDER = Path(__file__).parent
# Files whose names start so hold the headings and labels of reports and of the page.
_LABEL_FILES = ("report", "page")
_QUOTED_LINES = r'((?:".*"\n?)+)'
_ENTRY = re.compile(f"^msgid {_QUOTED_LINES}msgstr {_QUOTED_LINES}", re.MULTILINE)


@cache
def templates(language: Language) -> dict[str, str]:
    """Every template by its code."""
    return sentences(language) | labels(language)


@cache
def sentences(language: Language) -> dict[str, str]:
    """What refusals, verdicts and commands say."""
    return _gathered(language, of_labels=False)


@cache
def labels(language: Language) -> dict[str, str]:
    """What reports and the page say."""
    return _gathered(language, of_labels=True)


@cache
def rule_notes() -> dict[str, str]:
    """The Japanese of the notes in shipped rule files, by their English."""
    return read(_FOLDER / "rule_notes.ja.po")


def read(path: Path) -> dict[str, str]:
    """A file's entries. Babel takes most of a second over the catalogue, too long for start-up."""
    entries = _ENTRY.findall(path.read_text(encoding="utf-8"))
    found = {_unquoted(code): _unquoted(text) for code, text in entries}
    return {code: text for code, text in found.items() if code}


def _gathered(language: Language, *, of_labels: bool) -> dict[str, str]:
    found: dict[str, str] = {}
    for path in sorted((_FOLDER / language).glob("*.po")):
        if path.name.startswith(_LABEL_FILES) == of_labels:
            found |= read(path)
    return found


def _unquoted(lines: str) -> str:
    text = "".join(line[1:-1] for line in lines.split("\n"))
    return str(json.loads(f'"{text}"')) if "\\" in text else text
