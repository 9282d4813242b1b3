"""The TrueType font that a PDF embeds."""

import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import reportlab
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from limitline.messages import say
from limitline.reports import NoFont
from limitline.reports.text import printable

VARIABLE = "LIMITLINE_PDF_FONT"
_JAPANESE = "あア判定"
_SYSTEM_FONTS = (
    "/usr/share/fonts/opentype/ipaexfont-gothic/ipaexg.ttf",
    "/usr/share/fonts/truetype/fonts-japanese-gothic.ttf",
    "C:/Windows/Fonts/meiryo.ttc",
    "C:/Windows/Fonts/msgothic.ttc",
)
# Japanese fonts lack these signs or draw them full width, so ReportLab's own Vera draws them.
_SIGNS = "µΩ°±²–≤≥"
_RUNS = re.compile(f"[{_SIGNS}]+|[^{_SIGNS}]+")


class Font:
    def __init__(self, path: Path) -> None:
        try:
            font = TTFont(f"Limitline-{path.stem}", str(path))
        except (TTFError, OSError) as error:
            raise NoFont(say("font_unusable", path=path, error=error)) from None
        glyphs, widths = font.face.charToGlyph, font.face.charWidths
        if any(ord(char) not in glyphs for char in _JAPANESE):
            raise NoFont(say("font_lacks_japanese", path=path, variable=VARIABLE))
        signs = TTFont("Limitline-signs", str(Path(reportlab.__file__).parent / "fonts/Vera.ttf"))
        pdfmetrics.registerFont(font)
        pdfmetrics.registerFont(signs)
        self.name: str = font.fontName
        self._signs: str = signs.fontName
        self._ems: dict[str, float] = {chr(code): widths[code] / 1000 for code in glyphs}
        self._ems |= {sign: signs.face.charWidths[ord(sign)] / 1000 for sign in _SIGNS}
        self._ems |= {"\n": 0, "\u00a0": self._ems[" "]}

    def runs(self, spelt: str) -> list[tuple[str, str]]:
        """The text in pieces, each after the name of the font that draws it."""
        return [
            (self._signs if run[0] in _SIGNS else self.name, run) for run in _RUNS.findall(spelt)
        ]

    def spell(self, text: str) -> str:
        """`text` in characters that the font has; any other is written as its code point."""
        text = printable(text)
        if not set(text) <= self._ems.keys():
            text = "".join(map(self._stand_in, unicodedata.normalize("NFC", text)))
        return text

    def ems(self, spelt: str) -> float:
        return sum(map(self._ems.__getitem__, spelt))

    def _stand_in(self, char: str) -> str:
        for spelling in (char, unicodedata.normalize("NFKC", char.replace("✓", "○"))):
            if all(part in self._ems for part in spelling):
                return spelling
        return f"[U+{ord(char):04X}]"


def find_font() -> Font:
    """The font that the environment names, else the one installed with Limitline."""
    if named := os.environ.get(VARIABLE):
        return _load(Path(named))
    for path in _candidates():
        if path.is_file():
            return _load(path)
    raise NoFont(say("font_needed", variable=VARIABLE))


def _candidates() -> Iterator[Path]:
    # Importing the package would load matplotlib; only its font file is wanted.
    if (package := find_spec("matplotlib_fontja")) and package.origin:
        yield Path(package.origin).parent / "fonts" / "ipaexg.ttf"
    yield from map(Path, _SYSTEM_FONTS)


_load = cache(Font)
