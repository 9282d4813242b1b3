"""Rows as an Excel workbook (ECMA-376), a piece at a time.

XlsxWriter and openpyxl write the whole workbook to disk before they give its first byte, which
for a large export is after a proxy has given up. A table of plain cells needs only what is here.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from xml.sax.saxutils import escape

from limitline.lots.rows import Row, Value
from limitline.reports.text import printable

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

ROWS_ON_A_SHEET = 1_048_575
"""Excel's limit, less the headings. Further rows go on further sheets."""

_PIECE_BYTES = 64 * 1024
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_PART_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_SHEET_BEGINS = (
    f'{_XML}<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>'
    '</sheetViews><sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/><sheetData>'
)
# Excel reads _x0041_ as the letter A, unless the first underscore is itself written that way.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class _Written(bytearray):
    """What the zip has written and the reader has yet to take."""

    def write(self, data: bytes) -> int:
        self.extend(data)
        return len(data)

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass

    def take(self) -> bytes:
        taken = bytes(self)
        self.clear()
        return taken


def as_xlsx(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[bytes]:
    written, sheets = _Written(), 0
    with zipfile.ZipFile(written, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as workbook:
        for sheet_rows in _sheets(iter(rows)):
            sheets += 1
            with workbook.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                sheet.write(_SHEET_BEGINS.encode() + _row(1, columns))
                for number, row in enumerate(sheet_rows, 2):
                    sheet.write(_row(number, [row.get(column) for column in columns]))
                    if len(written) > _PIECE_BYTES:
                        yield written.take()
                sheet.write(b"</sheetData></worksheet>")
        for name, content in _index(range(1, sheets + 1)).items():
            workbook.writestr(name, _XML + content)
    yield written.take()


def _sheets(rows: Iterator[Row]) -> Iterator[Iterable[Row]]:
    yield islice(rows, ROWS_ON_A_SHEET)
    for first in rows:
        yield chain([first], islice(rows, ROWS_ON_A_SHEET - 1))


def _row(number: int, values: Sequence[Value]) -> bytes:
    return f'<row r="{number}">{"".join(map(_cell, values))}</row>'.encode()


def _cell(value: Value) -> str:
    if value is None:
        return "<c/>"
    if isinstance(value, str):
        return _text_cell(value)
    return f'<c t="b"><v>{value:d}</v></c>' if isinstance(value, bool) else f"<c><v>{value}</v></c>"


@lru_cache(maxsize=4096)
def _text_cell(text: str) -> str:
    """An inline string is never a formula or a number, whatever it looks like."""
    text = _LIKE_AN_ESCAPE.sub("_x005F_", escape(printable(text)))
    return f'<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _index(sheets: range) -> dict[str, str]:
    """The parts that say which sheets there are."""

    def each_sheet(template: str) -> str:
        return "".join(template.format(n=n) for n in sheets)

    def relations(listed: str) -> str:
        return (
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
        )

    types = each_sheet(
        f'<Override PartName="/xl/worksheets/sheet{{n}}.xml" '
        f'ContentType="{_PART_TYPE}.worksheet+xml"/>'
    )
    names = each_sheet('<sheet name="Results {n}" sheetId="{n}" r:id="rId{n}"/>')
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_PART_TYPE}.sheet.main+xml"/>'
        f"{types}</Types>",
        "_rels/.rels": relations(
            f'<Relationship Id="rId1" Type="{_RELATION}/officeDocument" Target="xl/workbook.xml"/>'
        ),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATION}">'
        f"<bookViews><workbookView/></bookViews><sheets>{names}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": relations(
            each_sheet(
                f'<Relationship Id="rId{{n}}" Type="{_RELATION}/worksheet" '
                'Target="worksheets/sheet{n}.xml"/>'
            )
        ),
    }
