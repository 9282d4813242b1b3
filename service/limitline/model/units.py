"""Units: their spellings, and what each is worth in its dimension's base unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    scale: float = 1.0
    """One of this unit, or 0 dB of it, in the base unit."""
    decibels: int = 0
    """10 for a power level or ratio, 20 for an amplitude level, 0 for a linear unit."""


_PREFIXES = {"p": 1e-12, "n": 1e-9, "µ": 1e-6, "m": 1e-3, "": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}


def _prefixed(base: str, dimension: str, *prefixes: str) -> list[Unit]:
    return [Unit(prefix + base, dimension, _PREFIXES[prefix]) for prefix in prefixes]


UNITS = {
    unit.name: unit
    for unit in [
        *_prefixed("Hz", "frequency", "", "k", "M", "G"),
        *_prefixed("W", "power", "p", "n", "µ", "m", "", "k"),
        *_prefixed("V", "voltage", "µ", "m", "", "k"),
        *_prefixed("V/m", "field", "µ", "m", ""),
        *_prefixed("A", "current", "µ", "m", ""),
        *_prefixed("Ω", "resistance", "m", "", "k", "M", "G"),
        *_prefixed("m", "length", "m", ""),
        *_prefixed("s", "time", "µ", "m", ""),
        Unit("cm", "length", 1e-2),
        Unit("min", "time", 60),
        Unit("h", "time", 3600),
        Unit("year", "period", 12),
        Unit("month", "period"),
        Unit("kg", "mass"),
        Unit("g", "mass", 1e-3),
        Unit("m²", "area"),
        Unit("°C", "temperature"),
        Unit("deg", "angle"),
        Unit("1", "ratio"),
        Unit("%", "ratio", 1e-2),
        Unit("ppm", "ratio", 1e-6),
        Unit("dBW", "power", 1, 10),
        Unit("dBm", "power", 1e-3, 10),
        Unit("dBpW", "power", 1e-12, 10),
        Unit("dBV", "voltage", 1, 20),
        Unit("dBmV", "voltage", 1e-3, 20),
        Unit("dBµV", "voltage", 1e-6, 20),
        Unit("dBµV/m", "field", 1e-6, 20),
        Unit("dBmV/m", "field", 1e-3, 20),
        Unit("dBµA", "current", 1e-6, 20),
        Unit("dBµA/m", "magnetic field", 1e-6, 20),
        Unit("dB", "relative level", 1, 10),
        Unit("dBc", "relative level", 1, 10),
        Unit("dBi", "antenna gain", 1, 10),
        Unit("dBd", "antenna gain", 10**0.215, 10),
        Unit("dBc/Hz", "phase noise", 1, 10),
        Unit("dBW/Hz", "power density", 1, 10),
        Unit("dBm/Hz", "power density", 1e-3, 10),
        Unit("dBm/kHz", "power density", 1e-6, 10),
        Unit("dBm/MHz", "power density", 1e-9, 10),
        Unit("dBΩ", "transfer impedance", 1, 20),
        Unit("dB/K", "figure of merit", 1, 10),
        Unit("dB/m", "antenna factor", 1, 20),
    ]
}

_ALIASES = {
    "dbmw": "dBm", "dbp-p": "dB", "dbpp": "dB", "db1/m": "dB/m", "dbm-1": "dB/m",
    "°": "deg", "degree": "deg", "degrees": "deg", "度": "deg", "degc": "°C",
    "years": "year", "yr": "year", "y": "year", "年": "year", "months": "month", "ヶ月": "month",
    "hour": "h", "hours": "h", "時間": "h", "分": "min", "sec": "s", "秒": "s",
    "ratio": "1", ":1": "1", "percent": "%", "kgf": "kg", "m^2": "m²", "megΩ": "MΩ",
}  # fmt: skip


def _plain(spelling: str) -> str:
    text = re.sub(r"[\s()\[\]_]", "", unicodedata.normalize("NFKC", spelling))
    return re.sub(r"(?i)ohms?", "Ω", text).replace("μ", "u").replace("Μ", "u")


_EXACT = {_plain(name): name for name in UNITS}
# Milli and mega differ by case alone, so "mohm" and "MW" are never matched without it.
_CASELESS = {key.casefold(): name for key, name in (_EXACT | _ALIASES).items()}
del _CASELESS["mω"]


@lru_cache(maxsize=512)
def _find(spelling: str) -> Unit | None:
    text = _plain(spelling)
    if text in ("MW", "MV", "MA", "mHz"):
        return None
    if text.casefold() == "mω":
        return UNITS["MΩ"] if text[0] == "M" else UNITS["mΩ"] if "Ω" in spelling else None
    name = _EXACT.get(text) or _CASELESS.get(text.casefold())
    return UNITS[name] if name else None


def find_unit(spelling: str) -> Unit | None:
    """The unit that `spelling` names: dBuV, dBµV, dBμV and dB(µV) are one unit."""
    return _find(spelling[:40])
