"""Agilent N9340 handheld CSV."""

import re
from dataclasses import replace

from limitline.model.traces import FileContents
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import separator_after
from limitline.readers.length import check_reaches
from limitline.readers.settings import Settings, setting_value
from limitline.readers.source import Source
from limitline.readers.tables import instrument_table
from limitline.readers.vocabulary import unit_name

# The "Default Unit" near the top is not the unit of the trace; this one is.
_DATA = re.compile(r"Trace Data: ?\(Unit: ?([^)\n]*)\)", re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _DATA.search(source.head) is not None


def read(source: Source) -> FileContents:
    data = next(_DATA.finditer(source.head))
    settings = Settings(source, separator_after(source, "VBW") or ",").read(0, data.start())
    traces = instrument_table(source, source.next_line(data.start()), len(source.text))
    # Two settings share each line.
    rbw = setting_value("".join(settings.repeated("VBW", "RBW")[1:2]))
    stop = setting_value("".join(settings.repeated("Start Freq", "Stop Freq")[1:2]))
    check_reaches(source, traces, stop, len(source.text))
    described = [
        replace(trace, name=trace.name.partition("(")[0], unit=unit_name(data[1]), rbw_hz=rbw)
        for trace in traces
        if "blank" not in trace.name.lower()
    ]
    return contents(source, "agilent-n9340", described)
