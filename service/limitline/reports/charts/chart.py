"""The frame that every plot has: grid, scales, axis titles and a legend below."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from limitline.model.traces import Floats
from limitline.reports.charts.axis import Axis
from limitline.reports.charts.shapes import FAINT, XY, Drawing, Label, Path, Pen
from limitline.reports.text import ems, shortened

WIDTH = 720
LEFT, RIGHT, TOP = 66, 704, 10
_TEXT = 11
_KEY = 30
_ROW = 16

Ticks = Sequence[tuple[float, str]]


class Chart:
    def __init__(self, x: Axis, y: Axis, height: float = 215) -> None:
        self.x, self.y, self.bottom = x, y, TOP + height
        self._shapes: list[Path | Label] = []
        self._legend: dict[str, tuple[Pen, bool] | None] = {}
        self._below = self.bottom

    def across(self, x: ArrayLike) -> Floats:
        return LEFT + self.x.share(x) * (RIGHT - LEFT)

    def at(self, x: ArrayLike, y: ArrayLike) -> list[XY]:
        down = self.bottom - self.y.share(y) * (self.bottom - TOP)
        points: list[XY] = np.column_stack([self.across(x), down]).tolist()
        return points

    def add(self, *shapes: Path | Label) -> None:
        self._shapes += [shape for shape in shapes if isinstance(shape, Label) or shape.lines]

    def key(self, text: str, pen: Pen | None = None, *, marks: bool = False) -> None:
        self._legend.setdefault(text, (pen, marks) if pen else None)

    def level(self, value: float, pen: Pen, text: str) -> None:
        """A line right across the plot."""
        self.add(pen.line([self.at([self.x.low, self.x.high], [value, value])]))
        self.key(text, pen)

    def grid(
        self,
        x_ticks: Ticks,
        x_title: str,
        y_title: str,
        *,
        slanted: bool = False,
        y_ticks: Ticks = (),
    ) -> None:
        upright, level = [], []
        depth, taken_to = 16.0, 0.0
        for value, text in x_ticks:
            x = float(self.across(value))
            upright.append([(x, TOP), (x, self.bottom)])
            if text and slanted:
                text = shortened(text, min(16, (x - 2) / 8.2))
                depth = max(depth, 16 + ems(text) * 5.8)
                self.add(Label(x + 3, self.bottom + 11, text, 10, "end", FAINT, turn=35))
            elif text:
                half = ems(text) * _TEXT / 2
                x = min(max(x, taken_to + half), WIDTH - half)
                taken_to = x + half + 4
                self.add(Label(x, self.bottom + 15, text, _TEXT, "middle", FAINT))
        for value, text in y_ticks or self.y.ticks(8):
            y = self.at([self.x.low], [value])[0][1]
            level.append([(LEFT, y), (RIGHT, y)])
            if text:
                size = min(_TEXT, (LEFT - 22) / ems(text))
                self.add(Label(LEFT - 5, y + 4, text, size, "end", FAINT))
        self._below = self.bottom + depth + (16 if x_title else 0)
        height = self.bottom - TOP
        size = max(8.5, min(_TEXT, height / max(ems(y_title), 1)))
        self.add(
            Path(upright + level, "#dde1e6", 0.6, role="grid"),
            Label((LEFT + RIGHT) / 2, self._below, x_title, _TEXT, "middle"),
            Label(13, TOP + height / 2, shortened(y_title, height / 8), size, "middle", turn=90),
        )

    def drawing(self, title: str) -> Drawing:
        corners = [(LEFT, TOP), (RIGHT, TOP), (RIGHT, self.bottom), (LEFT, self.bottom)]
        self.add(Path([corners], FAINT, 0.8, closed=True, role="frame"))
        x, y = float(LEFT), self._below + _ROW + 2
        for text, key in self._legend.items():
            text = shortened(text, (RIGHT - LEFT - _KEY) / _TEXT)
            width = (_KEY if key else 0) + ems(text) * _TEXT
            if x + width > RIGHT and x > LEFT:
                x, y = LEFT, y + _ROW
            if key:
                pen, marks = replace(key[0], role="key"), key[1]
                line = [(x, y - 4), (x + _KEY - 6, y - 4)]
                self.add(pen.marks([(x + 12, y - 4)]) if marks else pen.line([line]))
            self.add(Label(x + (_KEY if key else 0), y, text, _TEXT))
            x += width + 16
        return Drawing(title, WIDTH, round(y + 8), self._shapes)
