"""Makers' and users' words for units, detectors and axes."""

import re
from typing import Literal, TypeAlias

import numpy as np

from limitline.model.names import fold
from limitline.model.refusal import clip
from limitline.model.traces import Floats
from limitline.model.units import Unit, find_unit
from limitline.readers.cells import is_no_reading

Axis: TypeAlias = Literal["frequency", "angle", "time"]

_DETECTORS = {
    "peak": "peak pk pkmax maxpk maxpeak max+ pos positive pospeak positivepeak peak+ +peak pk+ "
    "+pk pluspeak autopeak cisprpk cisprpeak ピーク ピーク値 尖頭 尖頭値 せん頭値",
    "quasi_peak": "quasipeak qp qpk qpd qpeak quasipk quasi cisprqp cisprqpk cisprquasipeak "
    "準尖頭 準尖頭値 準せん頭値 準ピーク",
    "average": "average av avg ave aver cav cavg caverage cisprav cispravg cispraverage eavg "
    "emiaverage emiavg 平均 平均値 アベレージ",
    "rms": "rms 実効値",
    "sample": "sample samp smp サンプル",
}
_BY_WORD = {fold(word): name for name, words in _DETECTORS.items() for word in words.split()}
_UNIT_WORDS = {"watt": "W", "watts": "W", "volt": "V", "volts": "V", "second": "s", "seconds": "s"}


def known_detector(word: str) -> str | None:
    # A minus is all that tells the negative peak from the positive, and folding would lose it.
    return None if "-" in (word[:1], word[-1:]) else _BY_WORD.get(fold(word).replace(".", ""))


def detector_name(word: str | None) -> str | None:
    """Limitline's name for a detector, or the file's own word where it has none."""
    if not word or is_no_reading(word):
        return None
    return known_detector(word) or clip(word)


def known_unit(word: str) -> Unit | None:
    text = re.sub(r"(?i)\s*per\s*met(er|re)", "/m", word[:40].strip())
    # A micro sign that went through the wrong code page, and so is in the file as these.
    text = re.sub(r"(?i)(?<=dB)(\(?)(?:Âµ|Î¼|ｵ|オ|碌|\ufffd+|\?)(?=[VA])", r"\1µ", text)
    return find_unit(_UNIT_WORDS.get(text.lower(), text))


def unit_name(word: str | None) -> str | None:
    """Limitline's name for a unit, or the file's own word where it has none."""
    if not word or is_no_reading(word):
        return None
    unit = known_unit(word)
    return unit.name if unit else clip(word)


def axis_of(unit: Unit | None) -> Axis | None:
    axes: dict[str, Axis] = {"frequency": "frequency", "angle": "angle", "time": "time"}
    return axes.get(unit.dimension) if unit else None


def scaled(values: Floats, scale: float) -> Floats:
    """`values` times `scale`, without the float noise that makes 4.1 MHz 4099999.9999999995 Hz."""
    if scale == 1:
        return values
    product = values * scale
    whole = np.rint(product)
    return np.where(np.abs(product - whole) <= np.abs(product) * 1e-15, whole, product)
