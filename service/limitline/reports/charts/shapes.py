"""Paths and labels, in points from the top left corner."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

INK = "#1b1f24"
FAINT = "#545b64"

XY: TypeAlias = Sequence[float]


@dataclass(frozen=True)
class Path:
    lines: Sequence[Sequence[XY]]
    """Separate polylines, each of two points or more."""
    stroke: str | None = None
    width: float = 1
    dash: tuple[float, ...] = ()
    fill: str | None = None
    closed: bool = False
    role: str = ""
    """What it stands for: its class in SVG."""


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    """Of the baseline."""
    text: str
    size: float = 11
    anchor: Literal["start", "middle", "end"] = "start"
    ink: str = INK
    turn: float = 0
    """Degrees anticlockwise."""


@dataclass(frozen=True)
class Drawing:
    title: str
    width: float
    height: float
    shapes: list[Path | Label]


_OUTLINES: dict[str, list[XY]] = {
    "dot": [(1, 0), (0.7, 0.7), (0, 1), (-0.7, 0.7), (-1, 0), (-0.7, -0.7), (0, -1), (0.7, -0.7)],
    "square": [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "up": [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
    "down": [(0, 1.3), (1.2, -0.9), (-1.2, -0.9)],
    "cross": [(0, 0), (-1, -1), (1, 1), (0, 0), (-1, 1), (1, -1)],
    "bar": [(-2.4, -1), (2.4, -1), (2.4, 1), (-2.4, 1)],
}


@dataclass(frozen=True)
class Pen:
    """How one thing in a plot, and its key in the legend, is drawn."""

    role: str
    ink: str
    width: float = 1.2
    dash: tuple[float, ...] = ()
    mark: str = "dot"
    size: float = 2.6
    fill: str | None = None

    def line(self, lines: Sequence[Sequence[XY]]) -> Path:
        return Path(lines, self.ink, self.width, self.dash, role=self.role)

    def marks(self, centres: Iterable[XY]) -> Path:
        corners = [(dx * self.size, dy * self.size) for dx, dy in _OUTLINES[self.mark]]
        outlines = [[(x + dx, y + dy) for dx, dy in corners] for x, y in centres]
        return Path(outlines, self.ink, self.width, fill=self.fill, closed=True, role=self.role)


LIMIT = Pen("limit", "#c01818", 2)
INFERRED_LIMIT = Pen("limit inferred", LIMIT.ink, 2, (7, 3))
WORST = Pen("worst", INK, 1.7, mark="diamond", size=5)
OTHER_TRACES = Pen("trace", "#9aa1ab", 0.7, size=1.8, fill="#9aa1ab")
# Colours that colour-blind readers can tell apart, each with its own dash and mark for print.
TRACES = [
    Pen("trace", ink, dash=dash, mark=mark, fill=ink)
    for ink, dash, mark in [
        ("#0b5fa5", (), "dot"),
        ("#00876c", (6, 2), "square"),
        ("#b06f00", (2, 2), "up"),
        ("#8e4a9e", (8, 2, 2, 2), "diamond"),
        ("#3a9bd1", (11, 3), "down"),
        ("#6b4a2b", (4, 4), "cross"),
    ]
]
