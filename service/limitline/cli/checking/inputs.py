"""One input as a document with its files, whether it was written or comes from the options."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from limitline.cli.checking.options import Options, flag
from limitline.cli.checking.quantity import fitting_quantity
from limitline.cli.local_files import as_json, named_by, on_disk
from limitline.judging.submission import Submission, Upload
from limitline.judging.terms import as_partial_document
from limitline.judging.validation import as_document
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.names import fold
from limitline.model.refusal import Refusal, clip
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook

# What may stand before a document's brace: a byte-order mark, UTF-16's zeros, white space.
_LEAD_IN = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"


@dataclass(frozen=True)
class Job:
    document: Document
    """What it leaves to a set-up or a campaign is blank."""
    submission: Submission
    paths: list[Path]
    """The files that were read for it."""
    remarks: list[str] = field(default_factory=list)


def is_document(path: str, data: bytes) -> bool:
    return is_named_json(path) or data[:4096].lstrip(_LEAD_IN).startswith(b"{")


def is_named_json(path: str) -> bool:
    return path.lower().endswith(".json")


def document_in(data: bytes, options: Options) -> tuple[Document, bytes]:
    """With its bytes, which are as they were written unless the options change it."""
    content = parse_json(data)
    if isinstance(content, dict) and (overrides := options.overrides()):
        for name in overrides.keys() & {"setup", "campaign", "supersedes"}:
            _check_same(name, content.get(name), overrides[name])
        content |= overrides
        data = as_json(content)
    document = _as_document(content)
    if flags := options.typed_for_files():
        raise Refusal(say("document_takes_no_flags", flags=", ".join(flags)))
    for name, own in (("ruleset", document.ruleset), ("type", document.equipment.type)):
        if name in options.typed:
            _check_same(name, own, options.values[name])
    return document, data


def document_job(path: str, data: bytes, options: Options, others: list[Path]) -> Job:
    """`others` are the unit's files, which the document need not name."""
    document, data = document_in(data, options)
    paths = named_by(document, Path(path).parent)
    named = {file.resolve() for file in paths.values()}
    read = on_disk(data, _with_files(paths, [f for f in others if f.resolve() not in named]))
    return Job(document, read.submission, read.paths)


def files_job(files: list[Path], options: Options, scope: str | None) -> Job:
    """Several files of one unit, which patterns describe. The options hold for each of them."""
    paths = _with_files({}, files)
    fields = options.document(list(paths) if options.describes_files() else [], scope)
    paths |= _tables_in(fields, paths)
    document, read = _as_document(fields), on_disk(as_json(fields), paths)
    return Job(document, read.submission, read.paths)


def file_job(
    path: str, data: bytes, options: Options, scope: str | None, rulebook: Rulebook, today: date
) -> Job:
    name = clip(Path(path).name, 200)
    fields = options.document([name], scope)
    tables = on_disk(b"", _tables_in(fields, {name: Path(path)}))
    files = {name: Upload(name, data), **tables.submission.files}
    document = _as_document(fields)
    remarks: list[str] = []
    measurement = document.measurements[0]
    # A set-up's defaults may say what the file holds, and must not be overruled by a guess.
    may_guess = measurement.quantity is None and not (document.setup or document.campaign)
    if may_guess and (quantity := fitting_quantity(document, files[name], rulebook, today)):
        measurement.quantity = fields["measurements"][0]["quantity"] = quantity
        remarks.append(say("quantity_inferred", quantity=quantity))
    return Job(document, Submission(as_json(fields), files), tables.paths, remarks)


def _as_document(content: Any) -> Document:
    leans = isinstance(content, dict) and (content.get("setup") or content.get("campaign"))
    return as_partial_document(content) if leans else as_document(content)


def _check_same(name: str, own: object, typed: str) -> None:
    if own and fold(str(own)) != fold(typed):
        detail = say("document_and_flag_differ", name=name, own=clip(str(own)), flag=flag(name))
        raise Refusal(detail)


def _with_files(paths: dict[str, Path], files: list[Path]) -> dict[str, Path]:
    """Two files of one name are most likely those of two units."""
    paths = dict(paths)
    for file in files:
        if (first := paths.setdefault(clip(file.name, 200), file)) != file:
            raise Refusal(say("two_files_of_one_name", first=first, second=file))
    return paths


def _tables_in(fields: dict[str, Any], taken: dict[str, Path]) -> dict[str, Path]:
    """The correction tables. Each goes by its filename in `fields`, unless another file has it."""
    paths: dict[str, Path] = {}
    for measurement in fields["measurements"]:
        for correction in measurement["corrections"]:
            if "file" in correction:
                table = Path(correction["file"])
                unique = table.name not in taken and paths.get(table.name, table) == table
                correction["file"] = table.name if unique else str(table.absolute())
                paths[correction["file"]] = table
    return paths
