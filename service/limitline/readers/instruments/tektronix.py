"""Tektronix RSA and SignalVu results CSV: Spectrum and EMC-EMI displays."""

import re

import numpy as np

from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import cell_at, split
from limitline.readers.contents import contents
from limitline.readers.dates import date_in
from limitline.readers.instruments.sweep import Sweep, separator_after, sweep_traces
from limitline.readers.length import check_count, check_reaches
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.rows.exported import instrument_decimal, instrument_rows
from limitline.readers.settings import Settings, setting_value
from limitline.readers.source import Source
from limitline.readers.vocabulary import detector_name, unit_name

_TRACE = re.compile(r'\n"?\[Trace\].*\n(.*)\n((?:"?[A-Za-z].*\n){0,20})')
_RESULTS = re.compile(r'(?m)^(\W*Range\W+Freq Abs[,;\t].*)\n((?:"?[0-9].*\n)+)')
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
            [
                shown.text("Detection")
                or _detector(source, name.replace(" ", "").replace("Scan", "scandetector"))
            ],
            [shown.text("Function", "Trace Processing Function")],
            _bandwidth(_section(source, separator, "Parameters")),
        )
        found = sweep_traces(source, rows, sweep, header.end())
        if not source.has_last_line_end:  # The cut may fall inside the last frequency.
            check_reaches(source, found, last, end)
        traces += found
    source.measured_on = date_in(source.line_at(0))
    return contents(source, "tektronix", [*traces, *_spots(source, separator, traces)])


def _spots(source: Source, separator: str, scans: list[Trace]) -> list[Trace]:
    """The final readings of an EMC-EMI display, a list for each spot detector that was run."""
    table = _RESULTS.search(source.head)
    if not table or not scans:
        return []
    names = split(table[1], separator)
    spots = {
        index: spot[1]
        for index, name in enumerate(names)
        if (spot := re.fullmatch(r"Spot Detector ([0-9]) Ampl", name))
    }
    columns = [Column(index) for index in (names.index("Freq Abs"), *spots)]
    decimal = instrument_decimal(source.text, *table.span(2), separator)
    rows = read_rows(source, Block(*table.span(2), separator, columns, len(names) + 1, decimal))
    first_row = split(source.line_at(table.start(2)), separator)
    return [
        Trace(
            f"Spot{number}",
            rows[read, 0],
            values[read],
            unit=unit_name(cell_at(first_row, index + 1)),
            detector=detector_name(_detector(source, f"spotdetector{number}")),
            rbw_hz=scans[0].rbw_hz,
            listed=True,
        )
        for (index, number), values in zip(spots.items(), rows.T[1:], strict=True)
        if (read := ~np.isnan(values)).any()
    ]


def _section(source: Source, separator: str, kind: str, name: str = "") -> Settings:
    opening = rf'"?{re.escape(name[:60])}[" ,;\t]*\n' if name else ""
    found = re.search(_SECTION.format(kind, opening), source.head)
    return Settings(source, separator).read(*(found.span() if found else (0, 0)))


def _detector(source: Source, role: str) -> str:
    """Many lines say `Detector Type`; Scan1 has the one that follows `scandetector1`."""
    line = re.search(rf"{re.escape(role[:60])} Enabled.*\n\W*Detector Type\W+(\w+)", source.head)
    return line[1] if line else ""


def _bandwidth(parameters: Settings) -> float | None:
    """An EMC-EMI display lists one for each range; they count only if they agree."""
    cells = [cell for cell in parameters.cells("Resolution Bandwidth", "RBW") if cell]
    values = {setting_value(cell, cell_at(cells, i + 1)) for i, cell in enumerate(cells)} - {None}
    return values.pop() if len(values) == 1 else None
