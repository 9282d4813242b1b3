"""Rows as CSV, a piece at a time."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from limitline.lots.rows import Row, Value
from limitline.reports.csv_cells import csv_number, csv_text

MEDIA_TYPE = "text/csv; charset=utf-8"

_PIECE_BYTES = 256 * 1024
_repeated_text = lru_cache(maxsize=4096)(csv_text)


def as_csv(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[bytes]:
    # Without the byte-order mark, Japanese Excel reads the file as Shift_JIS.
    yield codecs.BOM_UTF8 + ",".join(columns).encode() + b"\r\n"
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow([_cell(row.get(column)) for column in columns])
        if text.tell() > _PIECE_BYTES:
            yield text.getvalue().encode()
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode()


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return _repeated_text(value)
    return str(value).lower() if isinstance(value, bool) else csv_number(value)
