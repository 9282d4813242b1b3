"""Gathering files from several posts, where two may have one name."""

from collections.abc import Mapping
from typing import TypeVar

from limitline.judging.attachments import Attachments, files_named
from limitline.judging.submission import Upload
from limitline.model.document import Correction, Document, FromFile, Measurement
from limitline.model.report import Figure

Source = TypeVar("Source", bound=FromFile | Figure)
Fields = TypeVar("Fields", bound=Measurement)


class Shelf:
    """A file keeps its name unless another has it. Then its origin is added: `a.csv (3)`."""

    def __init__(self, files: Mapping[str, Upload]) -> None:
        self._files = dict(files)

    def take(self, measurement: Fields, files: Mapping[str, Upload], origin: str = "") -> Fields:
        """The measurement, naming on this shelf the files that it named among `files`."""
        corrections = [self.take_file(c, files, origin) for c in measurement.corrections]
        tables = {
            name: self.take_file(value, files, origin)
            for name, value in measurement.inputs.items()
            if isinstance(value, Correction)
        }
        moved = self.take_file(measurement, files, origin)
        if not (corrections or tables):
            return moved
        return moved.model_copy(
            update={"corrections": corrections, "inputs": measurement.inputs | tables}
        )

    def take_file(self, source: Source, files: Mapping[str, Upload], origin: str = "") -> Source:
        if source.file is None:
            return source
        name = Attachments(files).part(source.file, "/measurements")
        upload = files[name]
        while self._files.setdefault(name, upload) != upload:
            name = f"{name} ({origin})"
        moved: Source = source.model_copy(update={"file": name})  # type: ignore[assignment]
        return moved

    def needed_by(self, document: Document) -> dict[str, Upload]:
        named = (str(source.file) for _, source in files_named(document))
        return {name: self._files[name] for name in named if name in self._files}
