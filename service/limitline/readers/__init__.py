"""Instrument files and plain tables in, traces out."""

from limitline.messages import say
from limitline.model.refusal import MAX_BYTES, TooLarge
from limitline.model.traces import FileContents, Hints
from limitline.readers.encoding import decode
from limitline.readers.foreign import refuse_foreign_bytes
from limitline.readers.source import Source

__all__ = ["read"]

_NO_HINTS = Hints()


def read(data: bytes, filename: str, hints: Hints = _NO_HINTS) -> FileContents:
    """The traces in a file, recognised by its content; a `Refusal` says why there are none."""
    # A document with no file does not wait for every format to load.
    from limitline.readers.formats import read_text, read_workbook

    if len(data) > MAX_BYTES:
        raise TooLarge(say("file_too_large", megabytes=MAX_BYTES >> 20), file=filename)
    refuse_foreign_bytes(data, filename)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")):
        return read_workbook(data, filename, hints)
    return read_text(Source.of(filename, decode(data, filename, hints.encoding), hints))
