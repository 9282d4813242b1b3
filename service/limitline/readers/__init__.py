"""Instrument files and plain tables in, traces out."""

from typing import Protocol

import numpy as np

from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge
from limitline.model.traces import FileContents, Hints
from limitline.readers import tables, touchstone
from limitline.readers.encoding import decode
from limitline.readers.instruments import rs_ascii
from limitline.readers.source import Source, tidy

__all__ = ["read"]


class Reader(Protocol):
    """What each format's module provides."""

    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source) -> FileContents: ...


_READERS: tuple[Reader, ...] = (touchstone, rs_ascii, tables)


def read(data: bytes, filename: str, hints: Hints = Hints()) -> FileContents:  # noqa: B008
    """The traces in a file, recognised by its content; a `Refusal` says why there are none."""
    if len(data) > MAX_BYTES:
        raise TooLarge(f"The file is over {MAX_BYTES >> 20} MB. Split it.", file=filename)
    source = Source(filename, tidy(decode(data, filename, hints.encoding)), hints)
    if source.text.isspace():
        raise Refusal("The file is empty. Export it again.", file=filename, line=1)
    with np.errstate(all="ignore"):
        return next(reader for reader in _READERS if reader.recognises(source)).read(source)
