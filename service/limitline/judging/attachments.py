"""The files that came with a document."""

from collections.abc import Iterable, Mapping

from limitline import readers
from limitline.judging.pictures import opened
from limitline.judging.submission import Upload
from limitline.messages import say
from limitline.model import filenames
from limitline.model.document import Correction, Document, FromFile, Measurement
from limitline.model.names import listed
from limitline.model.refusal import Refusal, clip
from limitline.model.report import Figure
from limitline.model.traces import FileContents, Hints


class Attachments:
    """Reads each file once, however many measurements name it."""

    def __init__(self, files: Mapping[str, Upload]) -> None:
        self._files = files
        self._contents: dict[tuple[str, Hints], FileContents] = {}

    def read(self, source: FromFile, pointer: str) -> FileContents:
        name = self.part(source.file or "", pointer)
        hints = Hints(source.frequency_unit, source.decimal, source.encoding, source.sheet)
        if (name, hints) not in self._contents:
            upload = self._files[name]
            try:
                self._contents[name, hints] = readers.read(
                    upload.data, upload.filename or name, hints
                )
            except Refusal as refusal:
                refusal.faults = [fault.at(pointer) for fault in refusal.faults]
                raise
        return self._contents[name, hints]

    def check_named(self, sources: Iterable[tuple[str, FromFile | Figure]], pointer: str) -> None:
        """A file that nothing names would look judged in the record, and not be."""
        named = set()
        for at, source in sources:
            if source.file is not None:
                named.add(part := self.part(source.file, at))
                if isinstance(source, Figure):
                    opened(self._files[part], f"{at}/file")
        for name in self._files.keys() - named:
            detail = say("part_not_named", name=clip(name))
            raise Refusal(detail, pointer=pointer, file=self._files[name].filename)

    def part(self, name: str, pointer: str) -> str:
        """The part that `name` stands for: its own name, or else its filename."""
        if name in self._files:
            return name
        by_name = {part: part for part in self._files}
        by_filename = {part: upload.filename for part, upload in self._files.items()}
        if len(parts := filenames.named(name, by_name, by_filename)) == 1:
            return parts[0]
        if self._files:
            detail = say("no_such_part", name=clip(name), text=listed(self._files))
        else:
            detail = say("no_parts", name=clip(name))
        raise Refusal(detail, pointer=f"{pointer}/file")


def files_named(document: Document) -> list[tuple[str, FromFile | Figure]]:
    """Everything in the document that names a file, with a pointer to it."""
    named: list[tuple[str, FromFile | Figure]] = []
    for key in ("measurements", "defaults", "patterns"):
        for index, measurement in enumerate(getattr(document, key)):
            named += [(f"/{key}/{index}", source) for source in _sources_in(measurement)]
    for index, figure in enumerate(figures_in(document)):
        named.append((f"/report/figures/{index}", figure))
    return named


def figures_in(document: Document) -> list[Figure]:
    return document.report.figures if document.report else []


def _sources_in(measurement: Measurement) -> list[FromFile]:
    tables = [value for value in measurement.inputs.values() if isinstance(value, Correction)]
    sources = [measurement, *measurement.corrections, *tables]
    return [source for source in sources if source.file is not None]
