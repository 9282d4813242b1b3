"""A report as an A4 PDF with its font embedded."""

import io
import threading
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from limitline import __version__
from limitline.reports.blocks import (
    INKS,
    Banner,
    Block,
    Cell,
    Column,
    Facts,
    Heading,
    Outline,
    Remark,
    Table,
)
from limitline.reports.charts.shapes import FAINT, INK
from limitline.reports.font import Font, find_font
from limitline.reports.pdf_parts import Figure, Run, Text, write
from limitline.reports.text import printable, shortened

_MARGIN = 42
_WIDTH = A4[0] - 2 * _MARGIN
_FOOT = 26
_PADDING = 3
_TALLEST = 200
_BODY, _SMALL = 7.8, 6.5
_HEAD_GROUND = HexColor("#f1f3f5")
_GRID: list[Any] = [
    ("GRID", (0, 0), (-1, -1), 0.4, HexColor("#aab0b8")),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
]
# ReportLab cuts each document's subset of a font through one shared file position.
_ONE_AT_A_TIME = threading.Lock()


def as_pdf(outline: Outline) -> bytes:
    with _ONE_AT_A_TIME:
        return _build(outline, find_font())


def _build(outline: Outline, font: Font) -> bytes:
    class CountingCanvas(Canvas):
        def save(self) -> None:
            self.beginForm("pages")
            write(self, font, 0, _FOOT, Run(str(self.getPageNumber() - 1), _SMALL, FAINT))
            self.endForm()
            super().save()

    def foot(canvas: Canvas, _: object) -> None:
        canvas.saveState()
        subject = font.spell(shortened(outline.subject, 58))
        write(canvas, font, _MARGIN, _FOOT, Run(subject, _SMALL, FAINT))
        page = outline.page.format(page=canvas.getPageNumber())
        canvas.translate(_MARGIN + _WIDTH - 8, 0)
        write(canvas, font, -font.ems(page) * _SMALL, _FOOT, Run(page, _SMALL, FAINT))
        canvas.doForm("pages")
        canvas.restoreState()

    frame = platypus.Frame(_MARGIN, _MARGIN, _WIDTH, A4[1] - 2 * _MARGIN, 0, 0, 0, 0)
    out = io.BytesIO()
    document = platypus.BaseDocTemplate(
        out,
        pagesize=A4,
        pageTemplates=[platypus.PageTemplate(frames=[frame], onPage=foot)],
        title=outline.title,
        subject=printable(outline.subject),
        author="",
        creator=f"Limitline {__version__}",
        lang=outline.lang,
        initialFontName=font.name,
    )
    title = Text(font, Run(outline.title, 17, bold=True), Run(outline.subject, 9, FAINT))
    story = [title, *(part for block in outline.blocks for part in _parts(block, font))]
    document.build(story, canvasmaker=CountingCanvas)
    return out.getvalue()


def _parts(block: Block, font: Font) -> Iterator[platypus.Flowable]:
    match block:
        case Banner():
            yield _banner(block, font)
        case Heading(level=2):
            yield platypus.CondPageBreak(130)
            heading = Text(font, Run(block.text, 11, bold=True), above=13)
            rule = platypus.HRFlowable("100%", 1, color=HexColor(INK), spaceAfter=2)
            heading.keepWithNext = rule.keepWithNext = block.before_figure
            yield from (heading, rule)
        case Heading():
            if not block.before_figure:
                yield platypus.CondPageBreak(70)
            heading = Text(font, Run(block.text, 9, bold=True), above=11)
            heading.keepWithNext = block.before_figure
            yield heading
        case Remark():
            yield Text(font, Run(block.text, _BODY), above=3)
        case Facts() | Table():
            grid = _table(block, font) if isinstance(block, Table) else _facts(block, font)
            if block.caption:
                yield from _unbroken(
                    Text(font, Run(block.caption, _BODY, bold=True), above=5), grid
                )
            else:
                yield grid
        case _:
            yield Figure(font, block, _WIDTH)


def _banner(banner: Banner, font: Font) -> platypus.Table:
    ink, ground = INKS[banner.status]
    lines = (Run(line, 8.5) for line in banner.lines)
    style: list[Any] = [
        ("BOX", (0, 0), (-1, -1), 1.5, HexColor(ink)),
        ("BACKGROUND", (0, 0), (-1, -1), HexColor(ground)),
        *((f"{side}PADDING", (0, 0), (-1, -1), 7) for side in ("TOP", "BOTTOM", "LEFT")),
    ]
    text = Text(font, Run(banner.text, 15, ink, bold=True), *lines)
    return _grid(font, [[text]], [1], style, heads=0)


def _facts(facts: Facts, font: Font) -> platypus.Table:
    rows = [[Text(font, Run(text, _BODY)) for text in row] for row in facts.rows]
    return _grid(font, rows, [24, 76], [("BACKGROUND", (0, 0), (0, -1), _HEAD_GROUND)], heads=0)


def _table(table: Table, font: Font) -> platypus.Table:
    def text(cell: Cell, column: Column) -> Text:
        ink, ground = INKS[cell.status] if cell.status else (INK, None)
        main = Run(
            cell.text, _BODY, ink, bold=bool(ground), unbroken=bool(ground) or column.numeric
        )
        return Text(font, main, Run(cell.aside, _SMALL, FAINT), right=column.numeric, ground=ground)

    heads = [Text(font, Run(c.head, 7.2, bold=True), right=c.numeric) for c in table.columns]
    rows = [list(map(text, cells, table.columns)) for cells in table.rows]
    style = [("BACKGROUND", (0, 0), (-1, 0), _HEAD_GROUND)]
    return _grid(font, [heads, *rows], [column.share for column in table.columns], style, heads=1)


def _grid(
    font: Font, rows: list[list[Text]], shares: list[float], style: list[Any], heads: int
) -> platypus.Table:
    widths = [_WIDTH * share / sum(shares) for share in shares]
    # A table would otherwise name Helvetica, which is not embedded.
    style = [("FONTNAME", (0, 0), (-1, -1), font.name), *_GRID, *style]
    short: list[list[Text | str]] = []
    for row in rows:
        # A page never breaks within a row, so a very tall one goes on in further rows.
        pieces = [
            text.pieces(w - 2 * _PADDING, _TALLEST) for text, w in zip(row, widths, strict=True)
        ]
        for x, text in enumerate(row):
            if text.ground:
                style.append(
                    ("BACKGROUND", (x, len(short)), (x, len(short)), HexColor(text.ground))
                )
        first = len(short)
        short += ([piece or "" for piece in line] for line in zip_longest(*pieces))
        if len(short) > first + 1:
            style.append(("LINEBELOW", (0, first), (-1, len(short) - 2), 0.8, HexColor("#ffffff")))
    return platypus.LongTable(short, widths, style=style, repeatRows=heads, spaceBefore=4)


def _unbroken(*parts: platypus.Flowable) -> list[platypus.Flowable]:
    """A short table stays on one page; a long one at least begins on its caption's."""
    height = sum(part.wrap(_WIDTH, A4[1])[1] + 5 for part in parts)
    return [platypus.CondPageBreak(height if height < _TALLEST else 80), *parts]
