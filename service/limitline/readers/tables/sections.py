"""A table whose rows come in several sections, each a trace of its own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.readers.cells import cell_at, is_number, is_run_together, marked_number, split
from limitline.readers.source import Source
from limitline.readers.tables.header_rows import AXES
from limitline.readers.tables.headings import read_heading
from limitline.readers.tables.layout import Layout
from limitline.readers.tables.titles import stated_bandwidth, stated_labels

_WORDY_LINE = re.compile(r'\n[ \t,;"]*+[^-+0-9\n][^\n]*')
_PAGE = re.compile(r"(?i).*(?:\bpage\b|\bcontinued\b|ページ|頁|続き).*|\W*")
_MOST_WORDY_LINES = 20_000

Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Section:
    layout: Layout
    """Its `title` is the text that stands above this section alone."""
    name: str


def sections_of(source: Source, layout: Layout, axis: int) -> list[Section]:
    """A header or a title among the rows starts a section, unless the sweep only goes on."""
    header = source.text[layout.header_position : layout.start].split("\n")
    header_rows = [split(line, layout.separator) for line in header if line]
    above = [split(line, layout.separator) for line in layout.title.split("\n")]
    lone = [cells for cells in header_rows if len(cells) == 1]
    headings = [cells for cells in header_rows if len(cells) > 1]
    first = replace(layout, title="\n".join([layout.title, *(cells[0] for cells in lone)]))
    sections = [Section(first, _name(above + lone))]
    stated = stated_labels(first.title)
    for run, start in _runs_between_points(source, layout, axis):
        titles = [(at, cells) for at, cells in run if cells not in headings]
        _refuse_other_header(source, titles)
        title = "\n".join(source.line_at(at)[:300] for at, _ in titles[:50])
        for label in stated_labels(title).keys() - stated.keys():
            raise source.refusal(say("rows_of_another_label", label=label), run[0][0])
        last = sections[-1]
        name = _name([cells for _, cells in titles])
        begun, reached = (
            _place(source, layout, axis, last.layout.start),
            _place_before(source, layout, axis, run[0][0]),
        )
        place = _place(source, layout, axis, start)
        goes_on = (place - reached) * (reached - begun) >= 0 and place != begun
        if len(titles) < len(run):  # The header is repeated, as it also is on each printed page.
            is_new = not goes_on or (bool(name) and name != last.name)
        else:
            is_new = bool(name) and (place == begun or title.lstrip('"').startswith(("[", "【")))
        if is_new or _states_other_settings(title, last.layout.title):
            source.reserve(0, 1)
            end = _start_of_title(run, start)
            sections[-1] = replace(last, layout=replace(last.layout, end=end))
            sections.append(Section(replace(layout, start=start, title=title), name))
    return sections


def _runs_between_points(
    source: Source, layout: Layout, axis: int
) -> Iterator[tuple[list[Line], int]]:
    """Each run of lines that are no points, and the position of the point that follows it."""
    run: list[Line] = []
    wordy = _WORDY_LINE.finditer(source.text, layout.start, layout.end)
    for line in islice(wordy, _MOST_WORDY_LINES):
        cells = split(line[0][1:2000], layout.separator)
        if not cells or is_number(cell_at(cells, axis)):
            continue
        run.append((line.start() + 1, cells))
        position, following = next(source.lines(line.end() + 1, layout.end), (0, ""))
        if is_number(cell_at(split(following, layout.separator), axis)):
            yield run, position
            run = []


def _refuse_other_header(source: Source, lines: list[Line]) -> None:
    """Rows under another header are other readings, perhaps in other units."""
    for position, cells in lines:
        names_axis = any(read_heading(cell).role in AXES[:2] for cell in cells[:8])
        if len(cells) > 1 and names_axis and not any(map(is_number, cells)):
            raise source.refusal(say("second_table"), position)


def _states_other_settings(title: str, before: str) -> bool:
    other_labels = stated_labels(title).items() - stated_labels(before).items()
    return bool(other_labels) or stated_bandwidth(title) not in (None, stated_bandwidth(before))


def _name(lines: list[list[str]]) -> str:
    """The last line of a title that is neither a row of numbers nor a page's number."""
    for cells in reversed(lines):
        text = " ".join(filter(None, cells)).strip(" #![]【】<>■●*=-:")
        if not any(map(marked_number, cells[1:])) and not _PAGE.fullmatch(text[:200]):
            return clip(text)
    return ""


def _start_of_title(run: list[Line], end: int) -> int:
    """Rows with numbers, such as totals, stay with the section above and are accounted for."""
    for position, cells in reversed(run):
        if any(map(marked_number, cells)) or any(map(is_run_together, cells)):
            break
        end = position
    return end


def _place(source: Source, layout: Layout, axis: int, position: int) -> float:
    parsed = marked_number(cell_at(split(source.line_at(position), layout.separator), axis))
    return parsed[0] * (parsed[1].scale if parsed[1] else 1) if parsed else 0.0


def _place_before(source: Source, layout: Layout, axis: int, position: int) -> float:
    start = max(position - 2000, layout.start)
    above = source.text[start:position].rstrip('\n ,;\t"')
    return _place(source, layout, axis, start + above.rfind("\n") + 1)
