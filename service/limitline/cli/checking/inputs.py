"""From the paths on the command line to documents and the files that they name."""

import glob
import sys
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path, PureWindowsPath

from limitline.cli.checking.folders import is_lot_csv, units_in
from limitline.cli.checking.options import Options, flag
from limitline.cli.checking.quantity import fitting_quantity
from limitline.judging.documents import as_document, read_document
from limitline.judging.submission import Upload
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.names import fold
from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge, clip
from limitline.rulebook.catalogue import Rulebook

STDIN = "-"
# What may stand before a document's brace: a byte-order mark, UTF-16's zeros, white space.
_LEAD_IN = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"


@dataclass(frozen=True)
class Job:
    document: Document
    files: dict[str, Upload]
    paths: list[Path]
    """The files that the document names."""
    remarks: list[str] = field(default_factory=list)
    posted: bytes | None = None
    """The document as it was written, unless options made or changed it."""


def expand(arguments: list[str], options: Options) -> list[str]:
    """Wildcards, which Windows leaves to each program, and folders. One with no match stays."""
    paths: list[str] = []
    for argument in arguments:
        if Path(argument).is_dir():
            found = units_in(Path(argument), options.correction_files())
        elif Path(argument).exists():
            found = []
        else:
            # Brackets are part of the name: a missing unit[1].json is not unit1.json.
            pattern = argument.replace("[", "[[]")
            matches = glob.glob(pattern, recursive=True)  # noqa: PTH207 - Path.glob needs a base.
            found = sorted(path for path in matches if not is_lot_csv(Path(path)))
        paths += found or [argument]
    return list(dict.fromkeys(paths))


def is_document(path: str, data: bytes) -> bool:
    return _named_json(path) or data[:4096].lstrip(_LEAD_IN).startswith(b"{")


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


def document_job(path: str, data: bytes, options: Options) -> Job:
    document = read_document(data)
    if flags := options.typed_for_files():
        raise Refusal(say("document_takes_no_flags", flags=", ".join(flags)))
    for name, own in (("ruleset", document.ruleset), ("type", document.equipment.type)):
        if name in options.typed and fold(options.values[name]) != fold(own):
            raise Refusal(
                say("document_and_flag_differ", name=name, own=clip(own), flag=flag(name))
            )
    if overrides := options.overrides():
        stated = as_document({"ruleset": "", "equipment": {"type": ""}, **overrides})
        document = document.model_copy(update={name: getattr(stated, name) for name in overrides})
    paths = {name: _beside(Path(path).parent, name) for name in _named_files(document)}
    return Job(document, _uploads(paths), list(paths.values()), posted=None if overrides else data)


def file_job(path: str, data: bytes, options: Options, rulebook: Rulebook, today: date) -> Job:
    name = clip(Path(path).name, 200)
    fields = options.document(name)
    paths: dict[str, Path] = {}
    for correction in fields["measurements"][0]["corrections"]:
        if "file" in correction:
            table = Path(correction["file"])
            unique = table.name != name and paths.get(table.name, table) == table
            correction["file"] = table.name if unique else str(table.absolute())
            paths[correction["file"]] = table
    files = {name: Upload(name, data), **_uploads(paths)}
    document = as_document(fields)
    measurement, remarks = document.measurements[0], []
    if measurement.quantity is None and (
        quantity := fitting_quantity(document, files[name], rulebook, today)
    ):
        measurement.quantity = quantity
        remarks.append(say("quantity_inferred", quantity=quantity))
    return Job(document, files, list(paths.values()), remarks)


def _named_json(path: str) -> bool:
    return path.lower().endswith(".json")


def _named_files(document: Document) -> list[str]:
    parts = (part for item in document.measurements for part in (item, *item.corrections))
    figures = document.report.figures if document.report else []
    return [part.file for part in parts if part.file] + [figure.file for figure in figures]


def _beside(folder: Path, name: str) -> Path:
    """A document written on Windows finds its files elsewhere too."""
    path = folder / name
    return path if path.exists() else folder / PureWindowsPath(name).as_posix()


def _uploads(paths: dict[str, Path]) -> dict[str, Upload]:
    return {name: Upload(clip(path.name, 200), read_bytes(path)) for name, path in paths.items()}
