"""A PDF's tables."""

from itertools import zip_longest
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4

from limitline.reports.blocks import INKS, Banner, Cell, Column, Facts, Table
from limitline.reports.charts.shapes import FAINT, INK
from limitline.reports.font import Font
from limitline.reports.pdf_parts import Run, Text

MARGIN = 42
WIDTH = A4[0] - 2 * MARGIN
TALLEST = 200
BODY, SMALL = 7.8, 6.5
_PADDING = 3
_HEAD_GROUND = HexColor("#f1f3f5")
_GRID: list[Any] = [
    ("GRID", (0, 0), (-1, -1), 0.4, HexColor("#aab0b8")),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
]


def banner_table(banner: Banner, font: Font) -> platypus.Table:
    ink, ground = INKS[banner.status]
    lines = (Run(line, 8.5) for line in banner.lines)
    style: list[Any] = [
        ("BOX", (0, 0), (-1, -1), 1.5, HexColor(ink)),
        ("BACKGROUND", (0, 0), (-1, -1), HexColor(ground)),
        *((f"{side}PADDING", (0, 0), (-1, -1), 7) for side in ("TOP", "BOTTOM", "LEFT")),
    ]
    text = Text(font, Run(banner.text, 15, ink, bold=True), *lines)
    return _grid(font, [[text]], [1], style, heads=0)


def facts_table(facts: Facts, font: Font) -> platypus.Table:
    lines: list[tuple[str, ...]] = list(facts.rows)
    shares: list[float] = [24, 76]
    if facts.side_by_side:
        pairs = zip_longest(facts.rows[::2], facts.rows[1::2], fillvalue=("", ""))
        lines, shares = [left + right for left, right in pairs], [18, 32, 18, 32]
    rows = [[Text(font, Run(text, BODY)) for text in line] for line in lines]
    style = [("BACKGROUND", (x, 0), (x, -1), _HEAD_GROUND) for x in range(0, len(shares), 2)]
    return _grid(font, rows, shares, style, heads=0)


def plain_table(table: Table, font: Font) -> platypus.Table:
    def text(cell: Cell, column: Column) -> Text:
        ink, ground = INKS[cell.status] if cell.status else (INK, None)
        main = Run(cell.text, BODY, ink, bold=bool(ground), unbroken=bool(ground) or column.numeric)
        return Text(font, main, Run(cell.aside, SMALL, FAINT), shift=_shift(column), ground=ground)

    heads = [Text(font, Run(c.head, 7.2, bold=True), shift=_shift(c)) for c in table.columns]
    rows = [list(map(text, cells, table.columns)) for cells in table.rows]
    style = [("BACKGROUND", (0, 0), (-1, 0), _HEAD_GROUND)]
    return _grid(font, [heads, *rows], [column.share for column in table.columns], style, heads=1)


def _grid(
    font: Font, rows: list[list[Text]], shares: list[float], style: list[Any], heads: int
) -> platypus.Table:
    widths = [WIDTH * share / sum(shares) for share in shares]
    # A table would otherwise name Helvetica, which is not embedded.
    style = [("FONTNAME", (0, 0), (-1, -1), font.name), *_GRID, *style]
    short: list[list[Text | str]] = []
    for row in rows:
        # A page never breaks within a row, so a very tall one goes on in further rows.
        pieces = [
            text.pieces(w - 2 * _PADDING, TALLEST) for text, w in zip(row, widths, strict=True)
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


def _shift(column: Column) -> float:
    return 1 if column.numeric else 0.5 if column.centred else 0
