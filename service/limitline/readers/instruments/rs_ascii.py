"""Rohde & Schwarz ASCII export (DAT or CSV) of receivers and spectrum analysers."""

import re

from limitline.model.refusal import clip
from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import cell_at, split
from limitline.readers.contents import contents
from limitline.readers.rows import check_count, instrument_rows
from limitline.readers.settings import Settings, setting_value
from limitline.readers.source import Source
from limitline.readers.vocabulary import axis_of, detector_name, known_unit, scaled, unit_name

_SIGNATURE = re.compile(r'\A(?:sep=.\n)?\s*"?Type"?([;,\t]).*\n"?Version"?\1', re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _SIGNATURE.match(source.head) is not None


def read(source: Source) -> FileContents:
    signature = _SIGNATURE.match(source.head)
    assert signature
    separator = signature[1]
    settings = Settings(source, separator)
    traces, start = [], 0
    while (values := source.text.find(f"\nValues{separator}", start)) >= 0:
        first = source.next_line(values + 1)
        settings.read(start, first)
        if source.text.startswith("Data Start", first):
            first = source.next_line(first)
        from limitline.readers.rows import end_of_rows

        start = end_of_rows(source, first)
        rows = instrument_rows(source, first, separator, start)
        check_count(source, len(rows), settings.value("Values"), start)
        unit = known_unit(settings.text("x-Unit"))
        traces.append(
            Trace(
                f"Trace {len(traces) + 1}",
                rows[:, 0],
                rows[:, 1],
                axis_of(unit) or "frequency",
                unit_name(settings.text("y-Unit")),
                detector_name(settings.text("Detector")),
                settings.value("RBW"),
            )
        )
    return contents(source, "rs-ascii", traces)
