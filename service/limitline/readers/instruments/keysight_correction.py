"""A Keysight X-series amplitude correction: an antenna factor, or a loss, against frequency."""

import re

from limitline.messages import say
from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.instruments.keysight_header import DATA, read_header
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.source import Source
from limitline.readers.tables.groups import agreed_frequency_unit
from limitline.readers.vocabulary import known_unit, scaled, unit_name

_FILE_TYPE = re.compile(
    r'^ *"?Amplitude Correction[,;\t "]*\n(?![^\n]*Freq[^\n]*\n[ "]*[0-9.]+[ "]*[,;\t])',
    re.I | re.M,
)
"""A plain table may have this title too; its header and its rows then follow at once."""
# The "Antenna Unit" is what the correction makes of a reading in dBµV.
_FACTOR_UNITS = {None: "dB", "dBµV": "dB", "dBµV/m": "dB/m"}


def recognises(source: Source) -> bool:
    return _FILE_TYPE.search(source.text, 0, 200) is not None


def read(source: Source) -> FileContents:
    data = DATA.search(source.head)
    if not data:
        raise source.refusal(say("file_ends_before_rows"), len(source.text))
    first = source.next_line(data.start())
    row = next(source.lines(first), (0, ""))[1]
    separator = next((mark for mark in "\t;" if mark in row), ",")
    settings = read_header(source, separator, first)
    # Keysight's manual: the frequencies are in hertz if the line is left out.
    written = settings.text("Frequency Unit") or source.hints.frequency_unit or "Hz"
    unit = agreed_frequency_unit(source, known_unit(written), source.hints.frequency_unit, 0)
    source.frequency_units.add(unit.name)
    rows, _ = instrument_rows(source, first, separator, end=len(source.text))
    if rows.shape[1] != 2:
        raise source.refusal(say("rows_differ_from_header"), first)
    level = unit_name(settings.text("Antenna Unit", "Transducer Unit"))
    is_log = settings.text("Frequency Interpolation").lower().startswith("log")
    trace = Trace(
        "Correction",
        scaled(rows[:, 0], unit.scale),
        rows[:, 1],
        unit=_FACTOR_UNITS.get(level, f"{level} per dBµV"),
        kind="correction",
        interpolation="log" if is_log else "linear",
    )
    return contents(source, "keysight-correction", [trace])
