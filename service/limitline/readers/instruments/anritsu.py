"""Anritsu Spectrum Master and other handhelds: .spa files and their text export."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.model.traces import FileContents, Floats, Trace
from limitline.readers.cells import is_no_reading
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, sweep_traces
from limitline.readers.length import check_count
from limitline.readers.settings import Settings, setting_value
from limitline.readers.source import Source
from limitline.readers.vocabulary import known_unit, scaled

_DATA = re.compile(r"# Begin (TRACE \w) Data", re.IGNORECASE)
_ROW = re.compile(r"P_[0-9]+ ?[=,;\t] *([^\s,;]*) *[,;\t] *([^\s,;]+)[ ,;\t]*(\w+)[\s,;]*")


def recognises(source: Source) -> bool:
    return source.head.lstrip().startswith("<ANRITSU>") or _DATA.search(source.head) is not None


def read(source: Source) -> FileContents:
    traces: list[Trace] = []
    for data in _DATA.finditer(source.text):
        source.reserve(0, 1)
        start = source.next_line(data.start())
        end = source.text.find("# Data Done", start)
        if end < 0:
            raise source.refusal(say("file_cut_short"), len(source.text))
        rows, x_unit = _rows(source, start, source.text.rfind("\n", 0, end) + 1)
        if not len(rows):
            continue
        setup = _setup(source, data[1])
        check_count(source, len(rows), setup.value("UI_DATA_POINTS"), end)
        # The settings are in MHz. Unit and detector are codes, which are left unstated.
        rbw, centre = (setting_value(setup.text(key), "MHz") for key in ("RBW", "CENTER_FREQ"))
        zero_span = centre if setup.value("SPAN") == 0 else None
        sweep = Sweep(x_unit, names=[data[1].title()], rbw_hz=rbw, zero_span_hz=zero_span)
        traces += sweep_traces(source, rows, sweep, start)
    return contents(source, "anritsu", traces)


def _setup(source: Source, name: str) -> Settings:
    start = source.head.find(f"# Begin {name} Setup")
    end = source.head.find("# Setup Done", start) if start >= 0 else 0
    separator = (
        "=" if source.text.count("=", start, end) > source.text.count(",", start, end) else ","
    )
    return Settings(source, separator).read(max(start, 0), max(end, 0))


def _rows(source: Source, start: int, end: int) -> tuple[Floats, str]:
    """Rows of place and level, and the base unit of the places."""
    places, levels, units = [], [], set()
    for position, line in source.lines(start, end):
        if not line.strip(",;\t "):
            continue
        row = _ROW.fullmatch(line.strip()[:200])
        level, place, unit = row.groups() if row else ("", "", "")
        x, value, x_unit = setting_value(place), setting_value(level), known_unit(unit)
        if x is None or not x_unit or (value is None and not is_no_reading(level)):
            raise source.refusal(say("anritsu_row_not_a_point", text=clip(line)), position)
        source.reserve(1)
        places.append(scaled(np.array(x), x_unit.scale))
        levels.append(np.nan if value is None else value)
        units.add({"frequency": "Hz", "time": "s"}.get(x_unit.dimension, unit))
    return np.column_stack([np.array(places), np.array(levels)]), " and ".join(sorted(units))
