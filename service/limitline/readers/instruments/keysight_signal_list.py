"""The signal list of a Keysight EMI receiver: final readings, with a column for each detector."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Trace
from limitline.readers.cells import split
from limitline.readers.contents import contents
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.rows.exported import instrument_decimal
from limitline.readers.source import Source
from limitline.readers.vocabulary import detector_name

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
    levels = [name for name in names if name.endswith(" AMPL")]
    wanted = ["FREQ", *levels, *(["RBW"] if "RBW" in names else [])]
    columns = [Column(names.index(name)) for name in wanted]
    decimal = instrument_decimal(source.text, start, end, separator)
    rows = read_rows(source, Block(start, end, separator, columns, len(names), decimal))
    if not len(rows):
        raise source.refusal(say("signal_list_empty"), start)
    bandwidths = np.unique(rows[:, -1]) if "RBW" in names else np.empty(0)
    traces = [
        Trace(
            name.removesuffix(" AMPL"),
            rows[:, 0],
            rows[:, index],
            detector=detector_name(name.removesuffix(" AMPL")),
            rbw_hz=float(bandwidths[0]) if len(bandwidths) == 1 else None,
            listed=True,
        )
        for index, name in enumerate(levels, 1)
    ]
    measured = [trace for trace in traces if not np.isnan(trace.values).all()]
    return contents(source, "keysight-signal-list", measured or traces)
