"""The files that came with a document."""

from collections.abc import Mapping

from limitline import readers
from limitline.judging.pictures import check_picture
from limitline.judging.submission import Upload
from limitline.model import filenames
from limitline.model.document import Document, FromFile
from limitline.model.names import listed
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import FileContents, Hints


class Attachments:
    """Reads each file once, however many measurements name it."""

    def __init__(self, files: Mapping[str, Upload]) -> None:
        self._files = files
        self._contents: dict[tuple[str, Hints], FileContents] = {}

    def read(self, source: FromFile, pointer: str) -> FileContents:
        name = self._part(source.file or "", pointer)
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

    def check_all_named(self, document: Document) -> None:
        """A file that nothing names would look judged in the record, and not be."""
        named = {
            self._part(source.file, f"/measurements/{index}")
            for index, m in enumerate(document.measurements)
            for source in (m, *m.corrections)
            if source.file is not None
        }
        for index, figure in enumerate(document.report.figures if document.report else []):
            named.add(part := self._part(figure.file, f"/report/figures/{index}"))
            check_picture(self._files[part], f"/report/figures/{index}/file")
        for name in self._files.keys() - named:
            raise Refusal(
                f"No measurement names the part '{clip(name)}' in `file`: it would go unjudged.",
                pointer="/measurements",
                file=self._files[name].filename,
            )

    def _part(self, name: str, pointer: str) -> str:
        if name in self._files:
            return name
        by_name = {part: part for part in self._files}
        by_filename = {part: upload.filename for part, upload in self._files.items()}
        if len(parts := filenames.named(name, by_name, by_filename)) == 1:
            return parts[0]
        has = f"Its files are: {listed(self._files)}." if self._files else "Post it as multipart."
        raise Refusal(f"The request has no file '{clip(name)}'. {has}", pointer=f"{pointer}/file")
