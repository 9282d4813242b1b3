"""MSI (Planet) antenna patterns: a horizontal and a vertical cut, in dB below the peak."""

import re

from limitline.messages import say
from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import SPACES
from limitline.readers.contents import contents
from limitline.readers.length import check_count
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import setting_value
from limitline.readers.source import Source

_CUT = re.compile(
    r"^ *(HORIZONTAL|VERTICAL)[ \t]+([0-9]{1,6})[ \t]*$", re.IGNORECASE | re.MULTILINE
)


def recognises(source: Source) -> bool:
    cut = _CUT.search(source.head)
    return bool(cut and re.match(r"\s*[-+]?[0-9]", source.text[cut.end() : cut.end() + 80]))


def read(source: Source) -> FileContents:
    stated = re.search(r"(?im)^FREQUENCY[ \t]+([0-9.,]+) ?([kMG]Hz)?[ \t]*$", source.head)
    frequency = setting_value(stated[1], stated[2] or "MHz") if stated else None
    if gain := re.search(r"(?im)^GAIN[ \t]+(\S.{0,30})", source.head):
        source.note(say("pattern_relative_to_peak", text=gain[1].strip()))
    traces = []
    for cut in _CUT.finditer(source.text):
        source.reserve(0, 1)
        rows, end = instrument_rows(source, source.next_line(cut.start()), SPACES, most=2)
        check_count(source, len(rows), int(cut[2]), end)
        angles, attenuation = rows.T
        # Some makers write the level itself, negative, where the format has the attenuation.
        levels = attenuation if not (attenuation > 0).any() else 0.0 - attenuation
        traces.append(Trace(cut[1].upper(), angles, levels, "angle", "dB", frequency_hz=frequency))
    return contents(source, "msi", traces)
