"""The signal list of a Keysight EMI receiver: final readings, with a column for each detector."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import cell_at, split
from limitline.readers.contents import contents
from limitline.readers.dates import date_in
from limitline.readers.instruments.keysight_header import read_header
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.rows.exported import instrument_decimal
from limitline.readers.settings import with_bandwidths
from limitline.readers.source import Source
from limitline.readers.vocabulary import detector_name, unit_name

_HEADER = re.compile(
    r'^"?SIG[" ]*([,;\t]).{0,200}\bFREQ[" ]*\1.{0,200} AMPL\b.*', re.IGNORECASE | re.MULTILINE
)


def recognises(source: Source) -> bool:
    return _HEADER.search(source.head) is not None


def read(source: Source) -> FileContents:
    header = next(_HEADER.finditer(source.head))
    separator, start, end = header[1], source.next_line(header.start()), len(source.text)
    names = [cell.upper() for cell in split(header[0], separator)]
    if "FREQ" not in names:
        raise source.refusal(say("signal_list_without_frequency"), header.start())
    settings = read_header(source, separator, header.start())
    levels = [index for index, name in enumerate(names) if name.endswith(" AMPL")]
    others = [name for name in ("RBW", "COMPOSITE AMPCOR") if name in names]
    indices = [names.index("FREQ"), *levels, *map(names.index, others)]
    decimal = instrument_decimal(source.text, start, end, separator)
    block = Block(start, end, separator, [Column(i) for i in indices], len(names), decimal)
    rows = read_rows(source, block)
    if not len(rows):
        raise source.refusal(say("signal_list_empty"), start)
    stated = dict(zip(others, rows.T[1 + len(levels) :], strict=True))
    is_corrected = np.nan_to_num(stated.get("COMPOSITE AMPCOR", 0)).any()
    if "TIMESTAMP" in names:
        first_row = split(next(source.lines(start))[1], separator)
        source.measured_on = date_in(cell_at(first_row, names.index("TIMESTAMP")))
    source.frequency_units.add("Hz")
    source.reserve(0, len(levels))
    traces: list[Trace] = []
    for index, values in zip(levels, rows.T[1:], strict=False):
        name = names[index].removesuffix(" AMPL")
        # Two of the receiver's three detectors may be set alike.
        if any(t.name == name and np.array_equal(t.values, values, equal_nan=True) for t in traces):
            continue
        trace = Trace(
            name,
            rows[:, 0],
            values,
            unit=unit_name(settings.text("Y Axis Units", "Y Axis Unit")),
            detector=detector_name(name),
            impedance_ohm=settings.value("Input Z Correction"),
            listed=True,
            transducer="COMPOSITE AMPCOR" if is_corrected else None,
        )
        traces.append(with_bandwidths(source, trace, stated["RBW"]) if "RBW" in stated else trace)
    measured = [trace for trace in traces if not np.isnan(trace.values).all()]
    return contents(source, "keysight-signal-list", measured or traces)
