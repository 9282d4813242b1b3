"""Rigol DSA trace CSV, which writes the units in columns of their own on every row."""

import re
from dataclasses import replace

from limitline.model.traces import FileContents, Trace
from limitline.readers.contents import contents
from limitline.readers.source import Source
from limitline.readers.tables import instrument_table

_BLOCK = re.compile(
    r'^("?Trace ?[0-9]\b.*)\n\s*"?(?:Freq|Time)"?([,;\t]) *\2"?Amp', re.IGNORECASE | re.MULTILINE
)


def recognises(source: Source) -> bool:
    return _BLOCK.search(source.text, 0, 4096) is not None


def read(source: Source) -> FileContents:
    blocks = list(_BLOCK.finditer(source.text))
    source.reserve(0, len(blocks))
    ends = [block.start() for block in blocks[1:]] + [len(source.text)]
    traces: list[Trace] = []
    for block, end in zip(blocks, ends, strict=True):
        found = instrument_table(source, block.end(1), end)
        names = re.findall(r"(?i)Trace ?[0-9]", block[1])
        if len(names) == len(found):
            found = [replace(trace, name=name) for trace, name in zip(found, names, strict=True)]
        traces += found
    return contents(source, "rigol", traces)
