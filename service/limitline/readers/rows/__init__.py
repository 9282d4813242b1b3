"""A block of rows as an array: each stretch by the fastest of three ways that fits it."""

import numpy as np

from limitline.model.traces import Floats
from limitline.readers.rows.block import Block, Column
from limitline.readers.rows.careful import careful_rows, is_over_range
from limitline.readers.rows.clean import clean_rows
from limitline.readers.rows.mixed import mixed_rows
from limitline.readers.rows.others import account_for_others
from limitline.readers.source import Source

__all__ = ["Block", "Column", "read_rows"]

_CHUNK = 131_072


def read_rows(source: Source, block: Block) -> Floats:
    """One row for each point, in file order; NaN where a cell has no reading.

    Every other line of the block is reported to `source`, or the file is refused.
    """
    source.blocks.append(block)
    parts = [np.empty((0, len(block.columns)))]
    others: list[int] = []
    start, last = block.start, block.footer or block.end
    while start < last:
        end = min(source.next_line(start + _CHUNK), last)
        text = source.text[start:end]
        rows = clean_rows(text, block)
        if rows is None:
            rows = mixed_rows(text, block)
        if rows is None or np.any(is_over_range(rows)):
            rows = careful_rows(source, block, start, end, others)
        source.reserve(max(rows.size - len(rows), len(rows)))
        parts.append(rows)
        start = end
    points = np.concatenate(parts)
    others += (position for position, _ in source.lines(last, block.end))
    account_for_others(source, block, others, points)
    return points
