"""What a column is for, by its unit first and the words of its heading second."""

import re
from typing import Literal

from limitline.model.units import Unit
from limitline.readers.statements import OVERLOAD
from limitline.readers.vocabulary import Axis, axis_of

Role = Axis | Literal["index", "aside", "correction", "level"]


def _words(latin: str, japanese: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{latin})(?![a-z])|{japanese}", re.IGNORECASE)


AXIS_WORDS: dict[Axis, re.Pattern[str]] = {
    "frequency": _words(r"fr[eé]q\w*|frq|frecuencia|stimulus|^f$", "周波数|シュウハスウ|频率|頻率"),
    "angle": _words(
        "angles?|azimuth|az|azim|elevation|theta|phi|bearing", "角度|方位|仰角|回転角|離角|θ|φ"
    ),
    "time": _words("time|^t$", "時間|時刻"),
}
LEVEL = _words("level|ampl?|amplitude|reading|value|magnitude|power", "レベル|測定値|指示値|読み")
VSWR = _words("v?swr", "定在波比")
RAW = _words(
    r"raw|read(?:ing)?|rdg|meter|indicat\w+|uncorr\w*|(?:before|without|w/o|no) corr\w*",
    "読み|読取|指示|生値|補正(?:前|なし|無)|未補正",
)
CORRECTED = _words(
    r"(?<!un-)corrected|corr'?d|(?:corr\w*\.?|factors?) (?:applied|added|included)"
    r"|(?:after |with |w/ ?|incl\.? |including |(?:level|reading) ?\+ ?)(?:corr\w*|factors?|c\.?f)"
    r"|corr\.?[ _]*(?:level|ampl?|amplitude|reading|gain|loss|result|field|qp|avg?|pk|peak)"
    r"|(?:level|reading|gain)[ _(]*corr(?!ection)",
    "補正[込後済]|補正(?:を?含|レベル|利得)|(?:係数|ファクター?)込",
)
RESULT = _words("results?|net|total|actual|emission", "結果|最終|換算")
_INDEX = re.compile(
    r"(?i)(no|nr|num|number|n|i|id|idx|index|#|№|point|pt|row|ch|channel|marker|unnamed: 0"
    r"|番号|項番|連番|行|チャンネル)\.?"
)
# Beside its readings a report lists limits, margins and settings; none of them is a trace.
_LIMIT = _words(
    r"limits?|lim|margins?|delta|spec(?!\.? ?an)|uncertainty",
    "限度|規格|許容|基準値|上限|下限|リミット|マージン|余裕|不確かさ",
)
# "Level incl. uncertainty" and "QP (limit 60)" only mention a limit.
_MENTION = re.compile(
    r"(?<=\w)[ (]*(?:\b(?:vs|versus|against|incl|including|with|plus|over|above)\b|\+|w/).*"
    r"|(?<=\w) ?[(\[][^)\]]*[0-9][^)\]]*[)\]]|不確かさ[込を].*|規格外",
    re.IGNORECASE,
)
_SETTING = _words(
    r"phase|height|bandwidth|[rv]?bw|date|timestamp|start|stop|span|step|temp|temperature"
    r"|humidity|comments?|remarks?|notes?",
    "位相|高さ|帯域幅|日付|日時|測定日|開始|終了|温度|湿度|備考|判定",
)
CORRECTION = _words(r"corr|correction|factor|transd|transducer|c\.?f", "補正|係数|ファクタ")
_PLAIN_LEVEL = _words("level|amplitude", "レベル")


def is_received_level(unit: Unit | None) -> bool:
    """Whether `unit` is one that only a signal has, such as dBµV, dBm or mV/m, and not dB."""
    dimensions = ("power", "voltage", "field", "current", "magnetic field")
    return unit is not None and unit.dimension in dimensions


def role_of(name: str, unit: Unit | None) -> Role:
    if not unit and _INDEX.fullmatch(name):
        return "index"
    if _LIMIT.search(_MENTION.sub("", name)) or (not unit and OVERLOAD.fullmatch(name)):
        return "aside"
    if is_received_level(unit):
        return "level"
    if unit and unit.dimension == "antenna factor":
        return "correction"
    is_level = bool(unit.decibels) if unit else bool(_PLAIN_LEVEL.search(name))
    if _SETTING.search(name) and not is_level:
        return "aside"
    if axis := axis_of(unit):
        return axis
    for axis, words in AXIS_WORDS.items():
        if not unit and words.search(name) and not is_level:
            return axis
    is_staged = CORRECTED.search(name) or RAW.search(name)
    return "correction" if CORRECTION.search(name) and not is_staged else "level"
