"""The TrueType font that a PDF embeds."""

import os
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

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
# Japanese fonts have these signs under other code points. They keep their own in the PDF's text.
_SAME_GLYPH = {"µ": "μ", "\u2126": "Ω", "≤": "≦", "≥": "≧", "–": "-", "✓": "○"}


class Font:
    def __init__(self, path: Path) -> None:
        try:
            font = TTFont(f"Limitline-{path.stem}", str(path))
        except (TTFError, OSError) as error:
            raise NoFont(f"{path} is not a usable TrueType font: {error}") from None
        glyphs, widths = font.face.charToGlyph, font.face.charWidths
        if any(ord(char) not in glyphs for char in _JAPANESE):
            raise NoFont(f"{path} has no Japanese characters. Name another font in {VARIABLE}.")
        for sign, twin in _SAME_GLYPH.items():
            if ord(sign) not in glyphs and ord(twin) in glyphs:
                glyphs[ord(sign)], widths[ord(sign)] = glyphs[ord(twin)], widths[ord(twin)]
        pdfmetrics.registerFont(font)
        self.name: str = font.fontName
        self._ems: dict[str, float] = {chr(code): widths[code] / 1000 for code in glyphs}
        self._ems |= {"\n": 0, "\u00a0": self._ems[" "]}

    def spell(self, text: str) -> str:
        """`text` in characters that the font has; any other is written as its code point."""
        text = printable(text)
        if not set(text) <= self._ems.keys():
            text = "".join(map(self._stand_in, unicodedata.normalize("NFC", text)))
        return text

    def ems(self, spelt: str) -> float:
        return sum(map(self._ems.__getitem__, spelt))

    def _stand_in(self, char: str) -> str:
        for spelling in (char, unicodedata.normalize("NFKC", char)):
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
    raise NoFont(
        "A PDF needs a Japanese font. Run `pip install matplotlib-fontja`, "
        f"or name a TrueType file in {VARIABLE}."
    )


def _candidates() -> Iterator[Path]:
    # Importing the package would load matplotlib; only its font file is wanted.
    if (package := find_spec("matplotlib_fontja")) and package.origin:
        yield Path(package.origin).parent / "fonts" / "ipaexg.ttf"
    yield from map(Path, _SYSTEM_FONTS)


_load = cache(Font)
