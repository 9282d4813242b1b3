"""Which decimal mark a plain table uses."""

from limitline.messages import say
from limitline.readers.cells import Decimal, cell_at, decimal_shown, split
from limitline.readers.source import Source
from limitline.readers.tables.layout import Layout


def decimal_mark(source: Source, layout: Layout, columns: list[int]) -> Decimal:
    """The mark that the first telling cell shows; a later cell that differs is refused."""
    has = {mark: source.text.find(mark, layout.start, layout.end) >= 0 for mark in '.,"'}
    if (layout.separator == "," and not has['"']) or not (has["."] or has[","]):
        return "."
    unsure: dict[int, tuple[str, int]] = {}
    hundreds = set()
    for position, line in source.lines(layout.start, layout.end):
        cells = split(line, layout.separator)
        for column in columns:
            cell = cell_at(cells, column)
            shown = decimal_shown(cell)
            if shown == "either":
                if column not in unsure or ("," in cell and "," not in unsure[column][0]):
                    unsure[column] = cell, position
            elif shown:
                return shown
            elif len(cell) == 3 and cell.isdigit():
                hundreds.add(column)
    for column, (cell, position) in unsure.items():
        # 1.234 may be a thousand only beside semicolons, or in a column with the likes of 950.
        if "," in cell or layout.separator == ";" or (column in hundreds and len(cell) < 7):
            raise source.refusal(
                say("decimal_mark_ambiguous", text=cell), position, "decimal", (".", ",")
            )
    return "."
