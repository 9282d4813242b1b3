"""Tektronix RSA and SignalVu results CSV: Spectrum and EMC-EMI displays."""

import re

import numpy as np

from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import cell_at, split
from limitline.readers.contents import contents
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces
from limitline.readers.length import check_count, check_reaches
from limitline.readers.rows.exported import instrument_rows
from limitline.readers.settings import Settings, setting_value
from limitline.readers.source import Source

_TRACE = re.compile(r'\n"?\[Trace\].*\n(.*)\n((?:"?[A-Za-z].*\n){0,20})')
_SECTION = r'\n"?\[{}\].*\n{}(?:(?!"?\[).*\n){{0,400}}'


def recognises(source: Source) -> bool:
    return re.search(r'(?m)^"?\[(Global Parameters|Traces)\]', source.head) is not None


def read(source: Source) -> FileContents:
    separator = separator_after(source, "(?:NumberPoints|Reference Level)") or ","
    traces: list[Trace] = []
    for header in _TRACE.finditer(source.text):
        source.reserve(0, 1)
        title = split(header[1], separator)
        name = cell_at(title, 0)
        own = Settings(source, separator).read(header.start(2), header.end())
        if own.value("NumberPoints") == 0:
            continue
        rows, end = instrument_rows(source, header.end(), separator, most=2, least=1)
        check_count(source, len(rows), own.value("NumberPoints"), end)
        first, last = (setting_value(own.text(key)) for key in ("XStart", "XStop"))
        if rows.shape[1] == 1 and first is not None and last is not None:
            rows = np.column_stack([np.linspace(first, last, len(rows)), rows])
        elif first is not None and abs(rows[0, -1] - first) <= abs(rows[0, 0] - first):
            rows = rows[:, ::-1]  # A Spectrum display puts the level first.
        shown = _section(source, separator, "Trace Parameters", name)
        sweep = Sweep(
            own.text("XUnits") or cell_at(own.cells("XStart"), 1),
            cell_at(title, 2),
            [name],
            [shown.text("Detection") or _scan_detector(source, name)],
            [shown.text("Function", "Trace Processing Function")],
            _bandwidth(_section(source, separator, "Parameters")),
        )
        found = sweep_traces(source, rows, sweep, header.end())
        if not source.has_last_line_end:  # The cut may fall inside the last frequency.
            check_reaches(source, found, last, end)
        traces += found
    return contents(source, "tektronix", traces)


def _section(source: Source, separator: str, kind: str, name: str = "") -> Settings:
    opening = rf'"?{re.escape(name[:60])}[" ,;\t]*\n' if name else ""
    found = re.search(_SECTION.format(kind, opening), source.head)
    return Settings(source, separator).read(*(found.span() if found else (0, 0)))


def _scan_detector(source: Source, name: str) -> str:
    """Many lines say `Detector Type`; Scan1 has the one that follows `scandetector1`."""
    scan = re.fullmatch(r"Scan ?([0-9])", name)
    line = scan and re.search(
        rf"scandetector{scan[1]} Enabled.*\n\W*Detector Type\W+(\w+)", source.head
    )
    return line[1] if line else ""


def _bandwidth(parameters: Settings) -> float | None:
    """An EMC-EMI display lists one for each range; they count only if they agree."""
    cells = [cell for cell in parameters.cells("Resolution Bandwidth", "RBW") if cell]
    values = {setting_value(cell, cell_at(cells, i + 1)) for i, cell in enumerate(cells)} - {None}
    return values.pop() if len(values) == 1 else None
