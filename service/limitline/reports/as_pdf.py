"""A report as an A4 PDF with its font embedded."""

import io
import threading
from collections.abc import Iterator, Mapping

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from limitline import __version__
from limitline.reports.blocks import (
    INKS,
    Banner,
    Block,
    Facts,
    Heading,
    NewPage,
    Outline,
    Picture,
    Remark,
    Sheet,
    Table,
)
from limitline.reports.charts.shapes import FAINT, INK
from limitline.reports.font import Font, find_font
from limitline.reports.pdf_files import attach
from limitline.reports.pdf_parts import Figure, Run, Shrunk, Text, write
from limitline.reports.pdf_tables import (
    BODY,
    MARGIN,
    SMALL,
    TALLEST,
    WIDTH,
    banner_table,
    facts_table,
    plain_table,
)
from limitline.reports.text import printable, shortened

_HEIGHT = A4[1] - 2 * MARGIN
_FOOT = 26
# A sheet that would have to shrink more than this runs on to a second page.
_SMALLEST_SHEET = 0.65
# ReportLab cuts each document's subset of a font through one shared file position.
_ONE_AT_A_TIME = threading.Lock()


def as_pdf(outline: Outline, attached: Mapping[str, bytes]) -> bytes:
    with _ONE_AT_A_TIME:
        return _build(outline, attached, find_font())


def _build(outline: Outline, attached: Mapping[str, bytes], font: Font) -> bytes:
    class CountingCanvas(Canvas):
        def save(self) -> None:
            self.beginForm("pages")
            write(self, font, 0, _FOOT, Run(str(self.getPageNumber() - 1), SMALL, FAINT))
            self.endForm()
            attach(self, attached)
            super().save()

    def furniture(canvas: Canvas, _: object) -> None:
        canvas.saveState()
        write(canvas, font, MARGIN, _FOOT - 9, Run(font.spell(outline.verdict), SMALL, FAINT))
        if outline.stamp:
            stamp = Run(font.spell(outline.stamp), 12, INKS["fail"][0], bold=True)
            left = (A4[0] - font.ems(stamp.text) * stamp.size) / 2
            write(canvas, font, left, A4[1] - MARGIN + 12, stamp)
        subject = font.spell(shortened(outline.subject, 70))
        write(canvas, font, MARGIN, _FOOT, Run(subject, SMALL, FAINT))
        page = outline.page.format(page=canvas.getPageNumber())
        canvas.translate(MARGIN + WIDTH - 8, 0)
        write(canvas, font, -font.ems(page) * SMALL, _FOOT, Run(page, SMALL, FAINT))
        canvas.doForm("pages")
        canvas.restoreState()

    frame = platypus.Frame(MARGIN, MARGIN, WIDTH, _HEIGHT, 0, 0, 0, 0)
    out = io.BytesIO()
    document = platypus.BaseDocTemplate(
        out,
        pagesize=A4,
        pageTemplates=[platypus.PageTemplate(frames=[frame], onPage=furniture)],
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
            yield banner_table(block, font)
        case Heading(level=2):
            yield platypus.CondPageBreak(90)
            heading = Text(font, Run(block.text, 11, bold=True), above=13)
            rule = platypus.HRFlowable("100%", 1, color=HexColor(INK), spaceAfter=2)
            heading.keepWithNext = rule.keepWithNext = block.before_figure
            yield from (heading, rule)
        case Heading():
            if not block.before_figure:
                yield platypus.CondPageBreak(TALLEST + 25)  # Room for a table that is kept whole.
            heading = Text(font, Run(block.text, 9, bold=True), above=11)
            heading.keepWithNext = block.before_figure
            yield heading
        case Remark():
            yield Text(
                font, Run(block.text, BODY, bold=block.strong), above=6 if block.strong else 3
            )
        case NewPage():
            yield from (platypus.PageBreak(), Text(font, Run(block.title, 14, bold=True)))
        case Sheet():
            yield from _sheet(block, font)
        case Picture():
            yield _picture(block, font)
        case Facts() | Table():
            grid = (
                plain_table(block, font) if isinstance(block, Table) else facts_table(block, font)
            )
            if block.caption:
                yield from _unbroken(Text(font, Run(block.caption, BODY, bold=True), above=5), grid)
            else:
                yield grid
        case _:
            yield Figure(font, block, WIDTH)


def _sheet(sheet: Sheet, font: Font) -> list[platypus.Flowable]:
    first, *others = sheet.titles
    titles = [Run(first, 13, bold=True), *(Run(title, 9.5) for title in others)]
    parts = [
        Text(font, Run(sheet.number, 10, bold=True)),
        Text(font, *titles, shift=0.5),
        *(part for block in sheet.blocks for part in _parts(block, font)),
    ]
    page = Shrunk([part for part in parts if not isinstance(part, platypus.Spacer)], WIDTH, _HEIGHT)
    return [platypus.PageBreak(), *([page] if page.scale >= _SMALLEST_SHEET else parts)]


def _picture(picture: Picture, font: Font) -> platypus.Flowable:
    """Two fit on a page."""
    scale = min(WIDTH / picture.width, 0.42 * _HEIGHT / picture.height)
    image = platypus.Image(io.BytesIO(picture.data), picture.width * scale, picture.height * scale)
    image.spaceBefore = 8
    return platypus.KeepTogether(
        [image, Text(font, Run(picture.caption, BODY), shift=0.5, above=3)]
    )


def _unbroken(*parts: platypus.Flowable) -> list[platypus.Flowable]:
    """A short table stays on one page; a long one at least begins on its caption's."""
    height = sum(part.wrap(WIDTH, A4[1])[1] + 5 for part in parts)
    return [platypus.CondPageBreak(height if height < TALLEST else 80), *parts]
