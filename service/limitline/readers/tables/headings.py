"""What a column's heading says: its role, unit and detector."""

import re
from dataclasses import dataclass
from functools import lru_cache

from limitline.model.refusal import clip
from limitline.model.units import UNITS, Unit
from limitline.readers.tables.roles import AXIS_WORDS, LEVEL, VSWR, Role, role_of
from limitline.readers.vocabulary import known_detector, known_unit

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
        return any(words.search(self.name) for words in AXIS_WORDS.values()) or self.is_bare_unit

    @property
    def is_bare_unit(self) -> bool:
        return _unit(self.name) is not None

    @property
    def promises_readings(self) -> bool:
        return bool(self.unit or self.unit_text or self.detector or LEVEL.search(self.name))


def read_heading(cell: str) -> Heading:
    return _heading(" ".join(cell[:120].split()))


@lru_cache(maxsize=1024)
def _heading(text: str) -> Heading:
    text = re.sub(r"(?i)^[#!% ]+|(?:単位|\bunits?) ?[:=] ?", "", text) or text
    name, unit, unit_text = _split_unit(text)
    if not unit and not unit_text and VSWR.search(name):
        unit = UNITS["1"]
    return Heading(clip(name or text, 60), role_of(name, unit), unit, unit_text, _detector(name))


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
            not unit.decibels and ending[0] not in "([" and re.search(r"(?:^|[\s@_])[0-9.]+$", name)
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
        ) and (not inside[0].isdigit() or AXIS_WORDS["frequency"].search(name)):
            return name, None, clip(inside)
    return text, None, None


def _unit(text: str) -> Unit | None:
    unit = known_unit(text)
    # In a heading, (H), (V), (A), (1) and "min" tell traces apart far more often than units.
    label = text.strip("()[] ") in ("V", "A", "v", "a", "S", "M") or text in ("m", "s", "w")
    return None if not unit or label or unit.name in ("1", "h", "min", "year", "g") else unit


def _detector(name: str) -> str | None:
    text = re.sub(r"(?i)\b(quasi|q)[\s._-]*(?=peak|pk|p\b)", r"\1", name.replace("_", " "))
    if other := _OTHER_DETECTOR.search(text):
        return other[0]
    # "Sample 1" is a unit under test, not the sample detector.
    found = {known_detector(word) for word in _WORD.findall(text)} - {None, "sample"}
    return found.pop() if len(found) == 1 else None
