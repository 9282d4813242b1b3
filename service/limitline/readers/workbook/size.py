"""Measuring an xlsx workbook before the parser builds it."""

import io
import re
import zipfile

from limitline.messages import say
from limitline.model.refusal import MAX_BYTES, MAX_POINTS, TooLarge

_MAX_CELLS = 2 * MAX_POINTS
_MAX_PARTS = 2000
MAX_SHEETS = 100
_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""")
_COLUMN_LETTERS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)""")
_UNPLACED_CELL = re.compile(rb"<(?:\w+:)?c(?=[\s>/])(?![^>]{0,200}?\sr\s*=)")
_ROW = re.compile(rb"<(?:\w+:)?row[\s>/]")
_EMPTY = re.compile(rb"<(?:c|row)\s[^<>]{0,400}/>")
_DECLARED = re.compile(
    rb"""uniqueCount\s*=\s*["']([0-9]+)|dimension\s+ref\s*=\s*["'][^"':]*:([A-Za-z]+)([0-9]+)"""
)
_SHARED_USE = re.compile(rb"""\st\s*=\s*["']s["'][^>]{0,200}>\s*<(?:\w+:)?v>([0-9]{1,9})<""")


def check_size(data: bytes, filename: str) -> bool:
    """Refuse a workbook whose rectangles of cells are too large; False for ods and xlsb."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_BYTES:
            raise too_large(filename)
        names = {part.filename.lower() for part in parts}
        if names & {"xl/workbook.bin", "content.xml"}:
            return False
        if "xl/workbook.xml" not in names:
            raise zipfile.BadZipFile
        # Reading a part checks that it unpacks to the size that it declares, and no more.
        xmls = [archive.open(part).read(part.file_size + 1) for part in parts]
    strings = next((xml for xml in xmls if re.search(rb"<(\w+:)?sst\b", xml[:1000])), b"")
    lengths = [len(item) for item in re.split(rb"</(?:\w+:)?si>", strings)]
    cells = characters = 0
    for xml in xmls:
        for count, letters, rows in _DECLARED.findall(xml[:20_000]):
            if max(int(count or 0), _column(letters) * int(rows or 0) // 64) > _MAX_CELLS:
                raise too_large(filename)
        if b"sheetData" in xml:
            cells += _extent(xml)
            if max(lengths) * len(xml) > 20 * MAX_BYTES:  # One long text may fill every cell.
                used = (int(use[1]) for use in _SHARED_USE.finditer(xml))
                characters += sum(lengths[index] for index in used if index < len(lengths))
    if cells > _MAX_CELLS or characters > MAX_BYTES:
        raise too_large(filename)
    return True


def _extent(xml: bytes) -> int:
    """The most cells that the rectangle from A1 to a sheet's last value can have."""
    unplaced = sum(1 for _ in _UNPLACED_CELL.finditer(xml))
    if not unplaced:
        xml = _EMPTY.sub(b"", xml)  # Formatting alone often reaches far past the values.
    last_row = max((int(row[1][:12]) for row in _ROW_NUMBER.finditer(xml)), default=0)
    last_column = max(map(_column, {c[1] for c in _COLUMN_LETTERS.finditer(xml)}), default=0)
    if unplaced:
        rows = _ROW.split(xml)
        last_row += len(rows)
        last_column += max(len(_UNPLACED_CELL.findall(row)) for row in rows)
    return last_row * last_column


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


def too_large(filename: str) -> TooLarge:
    return TooLarge(
        say("workbook_too_large", megabytes=MAX_BYTES >> 20, cells=_MAX_CELLS, sheets=MAX_SHEETS),
        file=filename,
    )
