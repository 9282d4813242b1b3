"""A folder of units: which of its files to judge, and the serial that each one's name gives."""

import codecs
import re
import unicodedata
from pathlib import Path

from limitline.messages import say
from limitline.model.refusal import Refusal, clip

SERIAL = "{serial}"
LOT_CSV_BEGINS = codecs.BOM_UTF8 + b"file,serial,"

# What systems and programs leave in a folder, and what cannot hold a trace.
_LITTER = re.compile(r"\..*|~\$.*|thumbs\.db|desktop\.ini", re.IGNORECASE)
_NO_TRACE = (".bmp", ".gif", ".htm", ".html", ".jpeg", ".jpg", ".md", ".pdf", ".png")


def documents_in(folder: Path, but: list[Path]) -> list[Path]:
    others = {path.resolve() for path in but}
    documents = (path for path in folder.iterdir() if path.suffix.lower() == ".json")
    return sorted(p for p in documents if not (_LITTER.fullmatch(p.name) or p.resolve() in others))


def all_in(folder: Path) -> list[Path]:
    """With what its subfolders hold, but for the hidden ones."""
    return [
        path
        for path in folder.rglob("*")
        if not any(_LITTER.fullmatch(part) for part in path.relative_to(folder).parts)
    ]


def instrument_files(paths: list[Path], but: list[Path]) -> list[Path]:
    """Those that may hold a trace."""
    others = {path.resolve() for path in but}
    files = [
        path
        for path in paths
        if not (_LITTER.fullmatch(path.name) or path.is_dir() or path.suffix.lower() in _NO_TRACE)
        and not (path.resolve() in others or is_lot_csv(path))
    ]
    return sorted(files, key=lambda path: _in_counting_order(str(path)))


def is_lot_csv(path: Path) -> bool:
    """Whether an earlier run wrote it."""
    if path.suffix.lower() != ".csv":
        return False
    try:
        with path.open("rb") as file:
            return file.read(len(LOT_CSV_BEGINS)) == LOT_CSV_BEGINS
    except OSError:
        return False


def serial_in(path: Path, pattern: str) -> str:
    """What stands for {serial} in the name, with or without its extension. * is any text."""
    # macOS stores パ as two characters.
    wanted, *names = (
        unicodedata.normalize("NFC", text) for text in (pattern, path.stem, path.name)
    )
    expression = re.escape(wanted).replace(r"\*", ".*").replace(re.escape(SERIAL), "(.+?)", 1)
    for name in names:
        if found := re.fullmatch(expression, name, re.IGNORECASE):
            return clip(found[1], 200)
    raise Refusal(say("name_gives_no_serial", text=clip(pattern)))


def _in_counting_order(name: str) -> list[str | int]:
    """unit9 before unit10, as drift is reckoned in this order."""
    parts = re.split(r"(\d+)", name)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]
