"""The known formats, and the choice of a reader for a text or a workbook."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import FileContents, Hints
from limitline.readers import tables, touchstone
from limitline.readers.cells import UNCALCULATED
from limitline.readers.foreign import refuse_foreign_text
from limitline.readers.instruments import (
    agilent_esa,
    agilent_n9340,
    aim_tti,
    anritsu,
    citi,
    fieldfox,
    keysight_correction,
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
from limitline.readers.length import check_last_row
from limitline.readers.source import Source
from limitline.readers.tables.layout import find_layout


class Reader(Protocol):
    """What each format's module provides."""

    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source) -> FileContents: ...


# The first that recognises a file reads it, so the least telling signatures come last.
_READERS: tuple[Reader, ...] = (
    citi,
    touchstone,
    rs_ascii,
    trace_data,
    fieldfox,
    anritsu,
    rigol,
    tektronix,
    keysight_correction,
    keysight_signal_list,
    keysight_x,
    aim_tti,
    agilent_esa,
    agilent_n9340,
    rs_handheld,
    vna_csv,
    msi,
    rtl_power,
    tinysa,
    tables,
)


def read_text(source: Source) -> FileContents:
    refuse_foreign_text(source.text, source.name)
    # Overflow and logarithms of zero give infinities and NaN, which `contents` deals with.
    with np.errstate(all="ignore"):
        try:
            reader = next(reader for reader in _READERS if reader.recognises(source))
            if reader is not tables:  # People type a table's rows to no one pattern.
                check_last_row(source)
            return reader.read(source)
        except (ValueError, LookupError, ArithmeticError) as error:
            raise Refusal(say("file_is_damaged"), file=source.name) from error


def read_workbook(data: bytes, filename: str, hints: Hints) -> FileContents:
    from limitline.readers.workbook import sheet_texts

    texts = sheet_texts(data, filename, hints)
    sheets = {name: Source.of(filename, text, hints) for name, text in texts.items()}
    names = [name for name, sheet in sheets.items() if not sheet.text.isspace()]
    if len(names) > 1:
        tables_in = [n for n in names if find_layout(sheets[n]) or UNCALCULATED in sheets[n].text]
        names = tables_in or names
    if not names:
        raise Refusal(say("workbook_is_empty"), file=filename)
    if len(names) > 1:
        raise Refusal(
            say("several_sheets", text=listed(map(clip, names))),
            file=filename,
            field="sheet",
            choices=names,
        )
    found = read_text(sheets[names[0]])
    return replace(found, notes=(say("read_from_sheet", sheet=clip(names[0])), *found.notes))
