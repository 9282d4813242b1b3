"""What a report is made of, whatever its format."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from limitline.model.base import Status
from limitline.reports.charts.shapes import Drawing

MARKS: dict[Status, str] = {"pass": "✓", "fail": "×", "inconclusive": "△", "incomplete": "□"}
INKS: dict[Status, tuple[str, str]] = {
    "pass": ("#14622f", "#e6f4ea"),
    "fail": ("#a51414", "#fde8e7"),
    "inconclusive": ("#7a4a00", "#fff3d6"),
    "incomplete": ("#33477a", "#e9eef9"),
}
"""The text and the ground of each status. Its word and its mark always stand there too."""


@dataclass(frozen=True)
class Cell:
    text: str
    aside: str = ""
    """Smaller lines below the text."""
    status: Status | None = None


@dataclass(frozen=True)
class Column:
    head: str
    share: float
    """Of the page's width, relative to the other columns."""
    numeric: bool = False
    centred: bool = False


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[list[Cell]]
    caption: str = ""


@dataclass(frozen=True)
class Facts:
    rows: list[tuple[str, str]]
    caption: str = ""
    side_by_side: bool = False
    """On paper, two to a line."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[2, 3] = 2
    before_figure: bool = False
    """A figure follows, which must stay on the heading's page."""


@dataclass(frozen=True)
class Remark:
    text: str
    strong: bool = False


@dataclass(frozen=True)
class Banner:
    status: Status
    text: str
    lines: list[str]


@dataclass(frozen=True)
class Picture:
    data: bytes
    media_type: str
    width: int
    height: int
    caption: str


@dataclass(frozen=True)
class NewPage:
    title: str = ""


@dataclass(frozen=True)
class Sheet:
    """One page of a standard's forms."""

    number: str
    titles: list[str]
    blocks: list["Block"]


Block: TypeAlias = Banner | Heading | Facts | Table | Remark | Drawing | Picture | NewPage | Sheet


@dataclass(frozen=True)
class Outline:
    lang: str
    title: str
    subject: str
    """Names the equipment and the record on every page."""
    verdict: str
    stamp: str
    """Stands over every page of a record that is void, superseded or in need of amendment."""
    page: str
    """A page's number, as a format that the count of pages follows."""
    blocks: list[Block]


def facts(*rows: tuple[str, str | None]) -> Facts:
    """The rows that have a value."""
    return Facts([(label, value) for label, value in rows if value])


def section(heading: str, *blocks: Block) -> list[Block]:
    """`blocks` under a heading, without empty tables; nothing if none is left."""
    filled = [block for block in blocks if not isinstance(block, Table | Facts) or block.rows]
    if not filled:
        return []
    first = filled[0]
    before_figure = isinstance(first, Drawing | Picture) or (
        isinstance(first, Heading) and first.before_figure
    )
    return [Heading(heading, 2, before_figure), *filled]
