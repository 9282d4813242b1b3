"""Rows that are no points: remarks, totals, and rows that may hold a reading all the same."""

import re
from itertools import islice

import numpy as np

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.model.traces import Floats
from limitline.readers.cells import (
    UNCALCULATED,
    cell_at,
    is_no_reading,
    is_number,
    is_run_together,
    marked_number,
    may_be_level,
    number,
    split,
)
from limitline.readers.rows.block import Block
from limitline.readers.rows.careful import not_a_number
from limitline.readers.source import MAX_OTHER_ROWS, Source
from limitline.readers.tidying import DAMAGE

SUMMARY = re.compile(
    r"(?:(?P<max>max(?:imum)?|highest|peak|最大|最高)|(?P<min>min(?:imum)?|lowest|最小|最低)"
    r"|(?P<worst>worst(?: case)?|最悪)|(?P<mean>average|avg|ave|mean|median|平均|中央)"
    r"|(?:grand |sub-? ?)?totals?|sum|summe|gesamt|count|st(?:andar)?d\.? ?dev\w*|[合総小]?計|件数"
    r"|標準偏差)(?:値| value| level)?(?!\w)",
    re.IGNORECASE,
)
# The whole label must be a setting's name: "over limit" may well head a reading.
_SETTING = re.compile(
    r"\W*(?:(?:room|ambient|rel\w*\.?|upper|lower|qp|avg?|peak|class \w|sweep|dwell|meas\w*\.?|test"
    r"|res\w*\.?|video|antenna|data|scan|number of|rf|input|supply|mains)[ _]){0,2}"
    r"(?:temp(?:erature)?|humidity|pressure|date|time|[rv]?bw|bandwidth|points|distance|height"
    r"|limits?|margin|uncertainty|serial|s/n|lot|model|page|version|rev|att(?:enuation)?|span"
    r"|voltage|impedance|ref(?:erence)?\.? level|(?:start|stop|cent(?:er|re)) freq\w*"
    r"|[室気]温|(?:周囲)?温度|湿度|気圧|限度|規格|許容|マージン|製造番号|ロット|型[式名番]"
    r"|測定(?:日|距離)|電源電圧)(?: ?(?:line|no|number|値|番号|[0-9]))?\W*(?:[(\[].*)?",
    re.IGNORECASE,
)
# A number that overflowed its cell, that has a control character in it, or that is a range.
_DAMAGED = re.compile(
    rf"##+|[-+0-9.,]*[{DAMAGE}\x01-\x1f\x7f][-+0-9.,]*[0-9]|[0-9]+\.[0-9]+ ?[-~〜] ?[0-9]+\.[0-9]+"
)
_REMARK = ("#", "!", "//", "%", "※")


def account_for_others(source: Source, block: Block, positions: list[int], points: Floats) -> None:
    """Report each row of `block` that gave no point, and refuse one that is a damaged point."""
    figures = _Figures(block, points) if positions else None
    for position in positions:
        cells = split(source.line_at(position), block.separator)
        text = clip(" ".join(filter(None, cells)))
        label = next(filter(None, cells), "")
        has_reading = _has_reading(block, cells) and not _SETTING.fullmatch(label[:80])
        source.skip(position, say("row_is_no_point", text=text))
        if has_reading and figures and figures.are_given_by(label, cells):
            source.summaries.add(position)
            continue
        _refuse_damaged_point(source, block, cells, has_reading, position)
        if has_reading:
            source.leave_unread(position, say("row_has_level_but_no_place", text=text))


def _has_reading(block: Block, cells: list[str]) -> bool:
    levels = [cell_at(cells, index) for index in block.level_indices]
    return any(map(may_be_level, levels + cells[block.width :])) or (
        len(cells) == 1 and is_run_together(cells[0])
    )


def _refuse_damaged_point(
    source: Source, block: Block, cells: list[str], has_reading: bool, position: int
) -> None:
    axis = block.columns[0]
    x = cell_at(cells, axis.index)
    is_remark = cell_at(cells, 0).startswith(_REMARK) and not is_no_reading(x)
    is_labelled = cell_at(cells, 0)[:1].isalpha() and axis.index > 0 and (not x or is_number(x))
    is_damaged = has_reading and (is_no_reading(x) or x == UNCALCULATED or re.search("[0-9]", x))
    if not is_remark and not is_labelled and (is_damaged or re.match(r"[-+]?[0-9]+\S*$", x[:80])):
        raise not_a_number(source, block, axis, x, position)


class _Figures:
    """What a row under a table may say of each column of levels without adding a reading."""

    def __init__(self, block: Block, points: Floats) -> None:
        self._decimal = block.decimal
        self._columns: dict[int, dict[str, list[float]]] = {}
        for column, values in zip(block.columns, points.T, strict=True):
            if column.index in block.level_indices:
                self._columns[column.index] = _figures_of(values[~np.isnan(values)])

    def are_given_by(self, label: str, cells: list[str]) -> bool:
        summary = SUMMARY.match(label.lstrip("#!※*[(【 "))
        if not summary or not summary.lastgroup:
            return summary is not None  # A sum or a count is no level, whatever its value.
        return all(
            self._is_one_of(cell, figures.get(summary.lastgroup, []))
            for index, figures in self._columns.items()
            if may_be_level(cell := cell_at(cells, index))
        )

    def _is_one_of(self, cell: str, figures: list[float]) -> bool:
        """Whether `cell` is one of `figures`, rounded to as many digits as it has."""
        if not (parsed := number(cell, self._decimal)):
            return False
        fraction = re.search(f"[{self._decimal}]([0-9]+)", cell)
        last_digit = 10.0 ** -len(fraction[1] if fraction else "")
        return any(abs(parsed[0] - figure) <= last_digit / 2 + 1e-9 for figure in figures)


def _figures_of(values: Floats) -> dict[str, list[float]]:
    if not values.size:
        return {}
    highest, lowest = float(values.max()), float(values.min())
    # Levels in decibels are also averaged as powers or as voltages.
    means = [n * np.log10(np.mean(10 ** (values / n))) for n in (10, 20)]
    means += [values.mean(), np.median(values)]
    return {"max": [highest], "min": [lowest], "worst": [highest, lowest], "mean": means}


def report_strays(source: Source) -> None:
    """Report rows outside the blocks that look like the rows inside, as above a header."""
    covered = [(block.start, block.end) for block in source.blocks] + source.understood
    for start, end in source.outside(covered) if source.blocks else ():
        distances = [min(abs(b.start - end), abs(b.end - start)) for b in source.blocks]
        nearest = source.blocks[distances.index(min(distances))]
        first_row = split(next(source.lines(nearest.start), (0, ""))[1], nearest.separator)
        lines = list(islice(source.lines(start, end), MAX_OTHER_ROWS + 1))
        if len(lines) > MAX_OTHER_ROWS:
            raise source.refusal(say("too_many_other_rows"), lines[-1][0])
        # With no header, the file's first line may be a point whose frequency is a word.
        is_first_point = start == 0 and end == nearest.start and len(lines) == 1
        for position, line in lines:
            cells = split(line, nearest.separator)
            if _is_like_a_point(nearest, cells, first_row, is_first_point):
                reason = say("row_outside_table", text=clip(line))
                source.skip(position, reason)
                source.leave_unread(position, reason)


def _is_like_a_point(block: Block, cells: list[str], point: list[str], worded: bool) -> bool:
    if _SETTING.fullmatch(cell_at(cells, 0)[:80]):
        return False
    if _is_a_displaced_point(cells, point):
        return True
    x = cell_at(cells, block.columns[0].index)
    is_place = not any(cells[: block.columns[0].index + 1]) or _is_figure(x)
    if len(cells) > max(block.width, len(point)) or not (worded or is_place):
        return False
    # "Temperature,23,50" is no row of a table whose first column numbers its rows.
    if block.columns[0].index and cell_at(cells, 0)[:1].isalpha() and is_number(cell_at(point, 0)):
        return False
    levels = [cell_at(cells, index) for index in block.level_indices]
    return any(may_be_level(cell) or (x and _DAMAGED.fullmatch(cell)) for cell in levels)


def _is_figure(cell: str) -> bool:
    return bool(marked_number(cell) or _DAMAGED.fullmatch(cell[:80]))


def _is_a_displaced_point(cells: list[str], point: list[str]) -> bool:
    """Whether `cells` are a row like `point`, moved to the right or with another separator."""
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and is_run_together(filled[0]):
        filled = re.split(r"[ \t;,|]+", filled[0])
        if len(filled) == 2 and all(piece.isdigit() for piece in filled):
            return False  # It may be one number with a decimal comma.
    return len(filled) == len(point) > 1 and all(map(is_number, filled))
