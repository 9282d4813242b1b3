"""Instrument files and plain tables in, traces out."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from limitline.model.names import listed
from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge, clip
from limitline.model.traces import FileContents, Hints
from limitline.readers import tables, touchstone
from limitline.readers.encoding import decode
from limitline.readers.foreign import refuse_foreign_bytes, refuse_foreign_text
from limitline.readers.instruments import (
    agilent_esa,
    agilent_n9340,
    anritsu,
    fieldfox,
    keysight_signal_list,
    keysight_x,
    msi,
    rigol,
    rs_ascii,
    rs_handheld,
    rtl_power,
    tektronix,
    tinysa,
    trace_data,
    vna_csv,
)
from limitline.readers.source import Source, tidy
from limitline.readers.tables.layout import find_layout

__all__ = ["read"]


class Reader(Protocol):
    """What each format's module provides."""

    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source) -> FileContents: ...


# The first that recognises a file reads it, so the least telling signatures come last.
_READERS: tuple[Reader, ...] = (
    touchstone,
    rs_ascii,
    trace_data,
    fieldfox,
    anritsu,
    rigol,
    tektronix,
    keysight_x,
    keysight_signal_list,
    agilent_esa,
    agilent_n9340,
    rs_handheld,
    vna_csv,
    msi,
    rtl_power,
    tinysa,
    tables,
)
_NO_HINTS = Hints()


def read(data: bytes, filename: str, hints: Hints = _NO_HINTS) -> FileContents:
    """The traces in a file, recognised by its content; a `Refusal` says why there are none."""
    if len(data) > MAX_BYTES:
        raise TooLarge(f"The file is over {MAX_BYTES >> 20} MB. Split it.", file=filename)
    refuse_foreign_bytes(data, filename)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_workbook(data, filename, hints)
    return _read_text(Source(filename, tidy(decode(data, filename, hints.encoding)), hints))


def _read_text(source: Source) -> FileContents:
    refuse_foreign_text(source.text, source.name)
    # Overflow and logarithms of zero give infinities and NaN, which `contents` deals with.
    with np.errstate(all="ignore"):
        try:
            return next(reader for reader in _READERS if reader.recognises(source)).read(source)
        except (ValueError, LookupError, ArithmeticError) as error:
            raise Refusal(
                "The file is damaged in a way that could not be located. Export it again.",
                file=source.name,
            ) from error


def _read_workbook(data: bytes, filename: str, hints: Hints) -> FileContents:
    from limitline.readers.workbook import sheet_texts

    texts = sheet_texts(data, filename, hints)
    sheets = {name: Source(filename, tidy(text), hints) for name, text in texts.items()}
    names = [name for name, sheet in sheets.items() if not sheet.text.isspace()]
    if len(names) > 1:
        names = [name for name in names if find_layout(sheets[name])] or names
    if not names:
        raise Refusal("The workbook has no visible sheet with anything in it.", file=filename)
    if len(names) > 1:
        raise Refusal(
            f"Several sheets could hold the readings: {listed(map(clip, names))}. Give `sheet`.",
            file=filename,
            field="sheet",
            choices=names,
        )
    found = _read_text(sheets[names[0]])
    return replace(found, notes=(f"Read from the sheet '{clip(names[0])}'.", *found.notes))
