"""What a column's heading says: its role, unit and detector."""

import re
from dataclasses import dataclass
from typing import Literal

from limitline.model.refusal import clip
from limitline.model.units import Unit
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
    r"(?i)(no|nr|num|number|n|i|id|idx|index|#|№|point|pt|row|ch|channel|marker|unnamed: 0|番号|項番|連番|行|チャンネル)\.?"
)
# Beside the readings a report lists limits, margins and settings; none of them is a trace.
_ASIDE = _words(
    r"limits?|lim|margins?|delta|spec|phase|height|bandwidth|[rv]?bw|date|timestamp|start|stop|span"
    r"|cent(?:er|re)|step|uncertainty|temp\w*|humidity|comments?|remarks?|notes?",
    "限度|規格|許容|基準値|上限|下限|マージン|余裕|位相|高さ|帯域幅|日付|日時|開始|終了|中心|不確かさ|温度|湿度|備考|判定",
)
_CORRECTION = _words(r"corr\w*|factor|transd\w*|c\.?f", "補正|係数|ファクタ")
_LEVEL = _words("level|ampl?|amplitude|reading|value|magnitude|power", "レベル|測定値|指示値|読み")
_BRACKETS = re.compile(
    r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|【([^】]*)】|〔([^〕]*)〕|<([^<>]*)>|\{([^{}]*)\}"
)
_BOUNDARY = re.compile(r"[\s/_,:\-]+|(?<=[^\x00-\x7fµμΩ°])(?=[A-Za-z])|(?<=[a-z])(?=dB|[kMG]Hz)")
_WORD = re.compile(r"[A-Za-z]+\+?|準?(?:尖頭|せん頭|ピーク)値?|平均値?|実効値|アベレージ")


@dataclass(frozen=True)
class Heading:
    name: str
    role: Role
    unit: Unit | None = None
    unit_text: str | None = None
    """The unit as written, where it is plainly a unit but not a known one."""
    detector: str | None = None

    @property
    def promises_readings(self) -> bool:
        return bool(self.unit or self.unit_text or self.detector or _LEVEL.search(self.name))


def read_heading(cell: str) -> Heading:
    text = " ".join(cell[:200].split())
    text = text.lstrip("#!% ") or text
    name, unit, unit_text = _split_unit(text)
    return Heading(clip(name or text, 60), _role(name, unit), unit, unit_text, _detector(name))


def _split_unit(text: str) -> tuple[str, Unit | None, str | None]:
    """A heading's name, and its unit: in brackets, after a slash or a space, or alone."""
    if len(text) > 1 and (unit := _unit(text)):
        return "", unit, None
    # The longest ending comes first, so that "E dBµV/m" is not in metres.
    for boundary in _BOUNDARY.finditer(text):
        ending = text[boundary.end() :]
        if len(ending) > 1 and (unit := _unit(ending)):
            return re.sub(r"\s+in$", "", text[: boundary.start()]), unit, None
        if re.fullmatch(r"(?i)dB\S{1,10}/\S+", ending):
            return text[: boundary.start()], None, ending
    for bracket in reversed(list(_BRACKETS.finditer(text))):
        inside = bracket[bracket.lastindex or 0].strip()
        before, after = text[: bracket.start()], text[bracket.end() :]
        name = " ".join(f"{before} {after}".split())
        parts = [inside, *re.split(r"[,;] *| ", inside)]
        if unit := next(filter(None, map(_unit, parts)), None):
            return (name if _unit(inside) else text), unit, None
        if inside.lower().startswith("db") or inside.lower() in ("rad", "thz"):
            return name, None, clip(inside)
    if (tail := re.fullmatch(r"(.+?) ?/ ?([sVW°%度])", text)) and (unit := _unit(tail[2])):
        return tail[1], unit, None
    return text, None, None


def _unit(text: str) -> Unit | None:
    unit = known_unit(text)
    # In a heading, (H), (V), (A), (1) and "min" tell traces apart far more often than units.
    bare = text.strip("()[] ")
    if unit and (unit.name in ("1", "h", "min", "year", "g") or bare in ("V", "A", "v", "a", "S")):
        return None
    return unit


def _role(name: str, unit: Unit | None) -> Role:
    if _INDEX.fullmatch(name) and not unit:
        return "index"
    if _ASIDE.search(name):
        return "aside"
    by_unit = axis_of(unit)
    for axis, words in _AXES.items():
        if words.search(name) and (not unit or by_unit == axis):
            return axis
    if by_unit:
        return by_unit
    if _CORRECTION.search(name) and not re.search(r"(?i)corrected|補正後|補正済", name):
        return "correction"
    return "level"


def _detector(name: str) -> str | None:
    text = re.sub(r"(?i)\b(quasi|q)[\s._-]*(?=peak|pk|p\b)", r"\1", name.replace("_", " "))
    if other := re.search(
        r"(?i)\b(min|neg)\w*[\s.-]*(peak|pk)|\b(peak|pk)-(?!\w)|rms[\s-]*av\w*", text
    ):
        return other[0]
    # "Sample 1" is a unit under test, not the sample detector.
    found = {known_detector(word) for word in _WORD.findall(text)} - {None, "sample"}
    return found.pop() if len(found) == 1 else None
