"""Aim-TTi PSA series trace CSV: lines such as `RBW: 15kHz`, then rows with no header."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Floats
from limitline.readers.cells import marked_number
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, sweep_traces
from limitline.readers.length import check_reaches
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import setting_value
from limitline.readers.source import Source

_ROW = re.compile(r'^[ "]*[0-9][0-9.]*(?:,[0-9]+(?=[";\t]))?[ "]*([,;\t])', re.MULTILINE)
_OFFSET = re.compile(r'(?im)^"?Fixed Offset:[ ,;\t"]*On[ ,;\t"]+([-+0-9.,]{1,9} ?dB)')


def recognises(source: Source) -> bool:
    return re.search(r'(?im)^"?Model Type:[ ,;\t]*PSA ?[0-9]', source.text[:1000]) is not None


def read(source: Source) -> FileContents:
    first = _ROW.search(source.head)
    if not first:
        raise source.refusal(say("export_cut_before_trace"), len(source.text))
    header = source.text[: first.start()]
    rows, end = instrument_rows(source, first.start(), first[1], end=len(source.text))
    start_hz, stop_hz = (setting_value(_stated(header, f"{w} Freq\\w*")) for w in ("Start", "Stop"))
    # The rows are in the unit that the settings give their frequencies in.
    x_unit = re.search(r"(?i)(?:Start|Stop|Cent\w+) Freq.*?([kMG]Hz)", header)
    sweep = Sweep(
        x_unit[1] if x_unit else "MHz",
        _level_unit(header, rows),
        detectors=[_stated(header, "Detector(?: Type| Mode)?")],
        modes=[_stated(header, "Trace Mode")],
        rbw_hz=setting_value(_stated(header, "RBW")),
        zero_span_hz=start_hz if start_hz == stop_hz else None,
    )
    traces = sweep_traces(source, rows, sweep, first.start())
    if offset := _OFFSET.search(header):
        source.note(say("readings_include_offset", name="Fixed Offset", text=offset[1]))
    check_reaches(source, traces, stop_hz, end)
    return contents(source, "aim-tti", traces)


def _stated(header: str, label: str) -> str:
    line = re.search(rf'(?im)^"?{label}\.*:[ ,;\t"]*([^,;\t"\n]*)', header)
    return line[1].strip() if line else ""


def _level_unit(header: str, rows: Floats) -> str:
    """That of the reference level, unless the levels lie too far below it to be in that unit."""
    reference = marked_number(_stated(header, "Reference Level"))
    if not reference or not reference[1]:
        return ""
    is_below_zero = reference[1].name != "dBm" and np.all(rows[:, 1:] < 0)
    return "" if is_below_zero else reference[1].name
