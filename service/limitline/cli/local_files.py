"""Reading JSON from disk, with the files that it names beside it."""

import json
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from limitline.judging.attachments import files_named
from limitline.judging.submission import Submission, Upload
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge, clip

STDIN = "-"


@dataclass(frozen=True)
class OnDisk:
    """What would be posted, and where each of its files lies."""

    submission: Submission
    paths: list[Path]


def on_disk(document: bytes, paths: Mapping[str, Path]) -> OnDisk:
    files = {name: Upload(clip(path.name, 200), read_bytes(path)) for name, path in paths.items()}
    return OnDisk(Submission(document, files), list(paths.values()))


def read_bytes(path: str | Path) -> bytes:
    try:
        if path == STDIN:
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif Path(path).is_dir():
            raise Refusal(say("folder_has_no_units"), file=str(path))
        else:
            with Path(path).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refusal(say("input_unreadable", cause=error.strerror), file=str(path)) from None
    if len(data) > MAX_BYTES:
        raise TooLarge(say("input_too_large", megabytes=MAX_BYTES >> 20), file=str(path))
    return data


def as_json(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False).encode(errors="backslashreplace")


def named_by(document: Document, folder: Path) -> dict[str, Path]:
    return beside(folder, (str(source.file) for _, source in files_named(document)))


def beside(folder: Path, names: Iterable[str]) -> dict[str, Path]:
    """A document written on Windows finds its files elsewhere too."""
    paths = {}
    for name in names:
        path = folder / name
        paths[name] = path if path.exists() else folder / PureWindowsPath(name).as_posix()
    return paths
