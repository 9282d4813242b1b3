"""What a column's heading says: its role, unit and detector."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from limitline.model.refusal import clip
from limitline.model.units import UNITS, Unit
from limitline.readers.vocabulary import Axis, axis_of, known_detector, known_unit

Role = Axis | Literal["index", "aside", "correction", "level"]


def _words(latin: str, japanese: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{latin})(?![a-z])|{japanese}", re.IGNORECASE)


_AXES: dict[Axis, re.Pattern[str]] = {
    "frequency": _words(r"fr[eé]q\w*|frq|frecuencia|stimulus|^f$", "周波数|シュウハスウ|频率|頻率"),
    "angle": _words(
        "angles?|azimuth|az|azim|elevation|theta|phi|bearing", "角度|方位|仰角|回転角|離角|θ|φ"
    ),
    "time": _words("time|^t$", "時間|時刻"),
}
_INDEX = re.compile(
    r"(?i)(no|nr|num|number|n|i|id|idx|index|#|№|point|pt|row|ch|channel|marker|unnamed: 0"
    r"|番号|項番|連番|行|チャンネル)\.?"
)
# Beside its readings a report lists limits, margins and settings; none of them is a trace.
_LIMIT = _words(
    "limits?|lim|margins?|delta|spec|uncertainty",
    "限度|規格|許容|基準値|上限|下限|リミット|マージン|余裕|不確かさ",
)
_SETTING = _words(
    r"phase|height|bandwidth|[rv]?bw|date|timestamp|start|stop|span|step|temp|temperature"
    r"|humidity|comments?|remarks?|notes?",
    "位相|高さ|帯域幅|日付|日時|測定日|開始|終了|温度|湿度|備考|判定",
)
_CORRECTION = _words(
    r"corr|correction|factor|transd|transducer|c\.?f", "補正(?![後済])|係数|ファクタ"
)
_LEVEL = _words("level|ampl?|amplitude|reading|value|magnitude|power", "レベル|測定値|指示値|読み")
_VSWR = _words("v?swr", "定在波比")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|[【〔<{]([^】〕>}]*)[】〕>}]")
_BOUNDARY = re.compile(r"[\s/_,:\-]+|(?<=[\u3040-\u9fff])(?=[A-Za-z])|(?<=[a-z])(?=dB|[kMG]Hz)")
_WORD = re.compile(r"[A-Za-z]+\+?|準?(?:尖頭|せん頭|ピーク)値?|平均値?|実効値|アベレージ")
_OTHER_DETECTOR = re.compile(
    r"(?i)\b(min|neg)\w*[\s.-]*(peak|pk)|\b(peak|pk)-(?!\w)|rms[\s-]*av\w*"
)


@dataclass(frozen=True)
class Heading:
    name: str
    role: Role
    unit: Unit | None = None
    unit_text: str | None = None
    """The unit as written, where it is plainly a unit but not a known one."""
    detector: str | None = None

    @property
    def names_an_axis(self) -> bool:
        """False for the likes of "Offset (kHz)", which only has an axis's unit."""
        return any(words.search(self.name) for words in _AXES.values()) or self.is_bare_unit

    @property
    def is_bare_unit(self) -> bool:
        return _unit(self.name) is not None

    @property
    def promises_readings(self) -> bool:
        return bool(self.unit or self.unit_text or self.detector or _LEVEL.search(self.name))


def read_heading(cell: str) -> Heading:
    return _heading(" ".join(cell[:120].split()))


@lru_cache(maxsize=1024)
def _heading(text: str) -> Heading:
    text = re.sub(r"(?i)^[#!% ]+|(?:単位|\bunits?) ?[:=] ?", "", text) or text
    name, unit, unit_text = _split_unit(text)
    if not unit and not unit_text and _VSWR.search(name):
        unit = UNITS["1"]
    return Heading(clip(name or text, 60), _role(name, unit), unit, unit_text, _detector(name))


def _split_unit(text: str) -> tuple[str, Unit | None, str | None]:
    """A heading's name, and its unit: alone, after a slash or a space, or in brackets."""
    if unit := _unit(text):
        return "", unit, None
    brackets = list(_BRACKETS.finditer(text))
    # The longest ending comes first, so that "E dBµV/m" is not in metres.
    for boundary in _BOUNDARY.finditer(text):
        name, ending = text[: boundary.start()], text[boundary.end() :]
        if any(b.start() < boundary.end() < b.end() for b in brackets):
            continue
        unit = (
            _unit(ending) if len(ending) > 1 or "/" in boundary[0] or not ending.isascii() else None
        )
        # "Gain at 600 MHz" is not in MHz.
        if unit and not (
            axis_of(unit) and ending[0] not in "([" and re.search(r"(?:^|[\s@_])[0-9.]+$", name)
        ):
            return re.sub(r"\s+in$", "", name), unit, None
        if re.fullmatch(r"(?i)dB\S{1,10}/\S+", ending):
            return name, None, ending
    for bracket in reversed(brackets):
        inside = bracket[bracket.lastindex or 0].strip()
        name = " ".join(f"{text[: bracket.start()]} {text[bracket.end() :]}".split())
        if unit := _unit(inside):
            return name, unit, None
        parts = re.split(r"[,;] *" if re.search(r"[0-9]", inside) else r"[,; ] *", inside)
        if unit := next(filter(None, map(_unit, parts)), None):
            return text, unit, None
        if re.fullmatch(
            r"(?i)db.*|rad|[a-z]hz|(?:[x×*] ?)?10+(?:\^?[0-9])? ?[kmg]?hz", inside
        ) and (not inside[0].isdigit() or _AXES["frequency"].search(name)):
            return name, None, clip(inside)
    return text, None, None


def _unit(text: str) -> Unit | None:
    unit = known_unit(text)
    # In a heading, (H), (V), (A), (1) and "min" tell traces apart far more often than units.
    label = text.strip("()[] ") in ("V", "A", "v", "a", "S", "M") or text in ("m", "s", "w")
    return None if not unit or label or unit.name in ("1", "h", "min", "year", "g") else unit


def _role(name: str, unit: Unit | None) -> Role:
    if _INDEX.fullmatch(name) and not unit:
        return "index"
    if _LIMIT.search(name) or (_SETTING.search(name) and not (unit and unit.decibels)):
        return "aside"
    if unit:
        if axis := axis_of(unit):
            return axis
    else:
        for axis, words in _AXES.items():
            if words.search(name):
                return axis
    return "correction" if _CORRECTION.search(name) else "level"


def _detector(name: str) -> str | None:
    text = re.sub(r"(?i)\b(quasi|q)[\s._-]*(?=peak|pk|p\b)", r"\1", name.replace("_", " "))
    if other := _OTHER_DETECTOR.search(text):
        return other[0]
    # "Sample 1" is a unit under test, not the sample detector.
    found = {known_detector(word) for word in _WORD.findall(text)} - {None, "sample"}
    return found.pop() if len(found) == 1 else None
