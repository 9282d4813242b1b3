"""What a PDF's pages hold: wrapped text, never read as markup, and drawings."""

from dataclasses import dataclass, replace

from reportlab.lib.colors import HexColor
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from limitline.reports.charts.shapes import INK, Drawing, Label, Path
from limitline.reports.font import Font
from limitline.reports.text import wrapped

_LEADING = 1.35


@dataclass(frozen=True)
class Run:
    text: str
    size: float
    ink: str = INK
    bold: bool = False
    unbroken: bool = False
    """Shrinks to fit, as a number that ran over two lines could be misread."""


def write(canvas: Canvas, font: Font, x: float, y: float, run: Run) -> None:
    text = canvas.beginText(x, y)
    text.setFillColor(HexColor(run.ink))
    if run.bold:  # The font has one weight, so bold is its outline stroked.
        canvas.setLineWidth(run.size / 30)
        text.setStrokeColor(HexColor(run.ink))
        text.setTextRenderMode(2)
    for name, piece in font.runs(run.text):
        text.setFont(name, run.size)
        text.textOut(piece)
    text.setTextRenderMode(0)
    canvas.drawText(text)


class Text(Flowable):
    """`shift` is 0 for lines that are flush left, 0.5 for centred and 1 for flush right."""

    def __init__(
        self,
        font: Font,
        *runs: Run,
        shift: float = 0,
        above: float = 0,
        ground: str | None = None,
    ) -> None:
        super().__init__()
        self._font, self._shift, self.spaceBefore = font, shift, above
        self.ground = ground
        self._runs = [replace(run, text=font.spell(run.text)) for run in runs if run.text]
        self._lines: list[Run] = []

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        if aW != self.width:
            self._lines = [line for run in self._runs for line in self._fitted(run, aW)]
            self.width, self.height = aW, sum(line.size for line in self._lines) * _LEADING
        return self.width, self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        return [] if aH < 30 else list(self.pieces(aW, aH))

    def pieces(self, width: float, most_height: float) -> list["Text"]:
        if self.wrap(width, most_height)[1] <= most_height:
            return [self]
        count = int(most_height / _LEADING / max(line.size for line in self._lines))
        parts = (self._lines[start : start + count] for start in range(0, len(self._lines), count))
        return [Text(self._font, *lines, shift=self._shift) for lines in parts]

    def draw(self) -> None:
        top = self.height
        for line in self._lines:
            x = self._shift * (self.width - self._font.ems(line.text) * line.size)
            write(self.canv, self._font, x, top - line.size * 1.05, line)
            top -= line.size * _LEADING

    def _fitted(self, run: Run, room: float) -> list[Run]:
        ems = self._font.ems(run.text)
        if ems * run.size <= room and "\n" not in run.text:
            return [run]
        if run.unbroken:
            return [replace(run, size=min(run.size, room / ems))]
        lines = wrapped(run.text, room / run.size, self._font.ems)
        return [replace(run, text=line) for line in lines]


class Shrunk(Flowable):
    """Parts one under another, made smaller if they would not fit in `height`."""

    def __init__(self, parts: list[Flowable], width: float, height: float) -> None:
        super().__init__()
        self._parts = [(p, p.getSpaceBefore() + p.wrap(width, height)[1]) for p in parts]
        natural = sum(room for _, room in self._parts)
        self.scale = min(1, (height - 1) / natural)
        self.width, self.height = width, natural * self.scale

    def draw(self) -> None:
        self.canv.translate(self.width * (1 - self.scale) / 2, self.height)
        self.canv.scale(self.scale, self.scale)
        for part, room in self._parts:
            self.canv.translate(0, -room)
            part.drawOn(self.canv, 0, 0)


class Figure(Flowable):
    def __init__(self, font: Font, drawing: Drawing, width: float) -> None:
        super().__init__()
        self._font, self._drawing, self._scale = font, drawing, width / drawing.width
        self.width, self.height = width, drawing.height * self._scale

    def draw(self) -> None:
        self.canv.translate(0, self.height)
        self.canv.scale(self._scale, self._scale)
        self.canv.setLineJoin(1)
        for shape in self._drawing.shapes:
            self.canv.saveState()
            if isinstance(shape, Path):
                self._path(shape)
            else:
                self._label(shape)
            self.canv.restoreState()

    def _path(self, path: Path) -> None:
        if path.stroke:
            self.canv.setStrokeColor(HexColor(path.stroke))
            self.canv.setLineWidth(path.width)
            self.canv.setDash(list(path.dash))
        if path.fill:
            self.canv.setFillColor(HexColor(path.fill))
        # The canvas's own path object spends ten times as long on formatting each number.
        steps = [
            " l ".join(f"{x:.1f} {-y:.1f}" for x, y in line).replace(" l ", " m ", 1)
            + (" l h" if path.closed else " l")
            for line in path.lines
        ]
        paint = "S" if not path.fill else "B" if path.stroke else "f"
        self.canv.addLiteral("\n".join([*steps, paint]))

    def _label(self, label: Label) -> None:
        text = self._font.spell(label.text)
        self.canv.translate(label.x, -label.y)
        self.canv.rotate(label.turn)
        shift = {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        x = -shift * self._font.ems(text) * label.size
        write(self.canv, self._font, x, 0, Run(text, label.size, label.ink))
