"""A block of rows as an array: each stretch by the fastest of three ways that fits it."""

import numpy as np

from limitline.model.traces import Floats
from limitline.readers.rows.block import Block, Column
from limitline.readers.rows.careful import careful_rows
from limitline.readers.rows.clean import clean_rows
from limitline.readers.rows.mixed import mixed_rows
from limitline.readers.source import Source

__all__ = ["Block", "Column", "read_rows"]

_CHUNK = 131_072


def read_rows(source: Source, block: Block) -> Floats:
    """One row for each point, in file order; NaN where a cell has no reading."""
    parts = [np.empty((0, len(block.columns)))]
    start = block.start
    while start < block.end:
        end = min(source.next_line(start + _CHUNK), block.end)
        text = source.text[start:end]
        rows = clean_rows(text, block)
        if rows is None:
            rows = mixed_rows(text, block)
        if rows is None:
            rows = careful_rows(source, block, start, end)
        source.reserve(max(rows.size - len(rows), len(rows)))
        parts.append(rows)
        start = end
    return np.concatenate(parts)
