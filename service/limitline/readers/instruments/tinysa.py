"""tinySA and QtTinySA sweeps: no header, whole hertz, then a level for each sweep."""

import re
from itertools import islice

from limitline.messages import say
from limitline.model.traces import FileContents
from limitline.model.units import find_unit
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, sweep_traces
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.source import Source

_ROW = re.compile(r"([0-9]{1,11})(?:\.0+)?(?:, ?(?:-[0-9][0-9.e+-]*|nan))+[, ]*")
_FEWEST_POINTS = 51
# Read in any unit but hertz, a sweep that ends this high would end above 30 GHz.
_LOWEST_STOP = 30_000_000


def recognises(source: Source) -> bool:
    """With no header, only evenly spaced levels below 0 dBm tell these from any other table."""
    lines = [line for _, line in islice(source.lines(0, len(source.head)), _FEWEST_POINTS)]
    lines.append(source.text[-4096:].rstrip(", \n").rpartition("\n")[2])
    places = [int(row[1]) for row in map(_ROW.fullmatch, lines) if row]
    if len(places) <= _FEWEST_POINTS or places[-1] < _LOWEST_STOP:
        return False
    hint = find_unit(source.hints.frequency_unit or "Hz")
    if hint and hint.name != "Hz" and places[-1] * hint.scale < 3e11:
        return False
    step = places[1] - places[0]
    return step > 0 and abs(places[-2] - places[0] - step * (len(places) - 2)) < 2 * len(places)


def read(source: Source) -> FileContents:
    rows, _ = instrument_rows(source, 0, ",", end=len(source.text))
    source.note(say("read_as_tinysa"))
    names = [f"Sweep {number}" for number in range(1, rows.shape[1])]
    return contents(source, "tinysa", sweep_traces(source, rows, Sweep(names=names), 0))
