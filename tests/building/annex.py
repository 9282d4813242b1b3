"""The worked examples of the BLS TV:2023 annex: each item with its printed row.

A booster's row is its output level; any other item's is its loss. The figures are a model-made
transcription.
"""
# ruff: noqa: E501

from dataclasses import dataclass

from limitline.engine.level_diagram import work_out
from limitline.model.building import Building
from limitline.rulebook.files import shipped_rulebook

MHZ = [90, 470, 710, 1000, 1489, 2150, 2681, 3224]


def diagram_of(building, reading="held"):
    held = shipped_rulebook()
    system, parts = held.get("bls-tv-system", "2023.1"), held.get("bls-tv", "2023.1")
    return work_out(Building.model_validate(building), system, parts, reading)


def row(printed):
    return [float(cell) for cell in printed.split()]


@dataclass
class Example:
    satellite_dbuv: float
    items: list
    outlet: str
    cin: str

    def building(self):
        signals = {band: {"level_dbuv": 75} for band in ("fm", "uhf")}
        signals["satellite"] = {"level_dbuv": self.satellite_dbuv, "cin_db": -20}
        return {"signals": signals, "chain": [dict(link) for link, _ in self.items]}


def _booster(part, fm=(), uhf=(), satellite=()):
    controls = ["input_attenuation_db", "gain_reduction_db", "input_tilt_db", "tilt_db"]
    stated = {"fm": fm, "uhf": uhf, "satellite": satellite}
    settings = {band: dict(zip(controls, db, strict=False)) for band, db in stated.items()}
    return {"part": part, "settings": settings}


def _cable(kind, metres):
    return {"cable": kind, "length_m": metres}


_PATCH = (_cable("7C", 0.5), "0.0 0.1 0.1 0.1 0.1 0.1 0.2 0.2")
_D4 = ({"part": "SH-D4"}, "7.5 8.0 8.0 9.0 9.0 10.5 11.5 13.0")
_D6 = ({"part": "SH-D6"}, "10.0 11.0 11.0 12.0 12.0 14.0 16.0 18.0")
_C4 = ({"part": "SH-C4", "path": "through"}, "3.5 4.5 4.5 5.5 5.5 6.0 6.5 7.5")
_OUTLET = ({"part": "SH-77F"}, "4.0 4.5 4.5 5.0 5.0 6.0 7.0 8.0")
_RISER = (_cable("7C", 25), "1.1 2.6 3.3 4.1 5.3 6.6 7.6 8.5")
_HIGH_OUTPUT = (
    _booster("SH･UF-1H", (10, 3), (10, 3), (0, 3)),
    "92.0 102.0 102.0 104.0 106.2 109.2 111.6 114.0",
)
_SERIES = [
    ({"part": "SH-77F-7", "path": "through"}, "2.0 2.0 2.0 2.2 2.2 3.4 4.0 4.0"),
    (_cable("5C", 4), "0.2 0.6 0.9 0.9 1.1 1.4 1.6 1.8"),
]

# fmt: off
TABLE_6 = Example(68, [
    (_booster("SH･UF-1", (10, 3), (10, 3), (0, 3)), "92.0 102.0 102.0 100.0 102.2 105.2 107.6 110.0"),
    _PATCH, _C4,
    (_cable("7C", 14), "0.6 1.5 1.9 2.3 3.0 3.7 4.3 4.8"),
    _D6, _RISER,
    (_booster("SH･UF-1", (20,), (20, 0.4), (5, 1, 5, 3.9)), "86.8 102.0 100.8 96.1 100.6 104.6 107.4 110.0"),
    _PATCH, _D4, _RISER, _D4,
    (_cable("5C", 12), "0.7 1.7 2.2 2.7 3.4 4.3 4.9 5.4"),
    _OUTLET,
], "66.1 77.0 74.8 66.3 68.8 66.6 64.8 61.9", "-14.9 -14.9 -14.9 -14.9 -14.9")

TABLE_7 = Example(68, [
    (_booster("SH･UF-1", (10, 3), (10, 3), (0, 6)), "92.0 102.0 102.0 97.0 99.2 102.2 104.6 107.0"),
    (_cable("7C", 50), "2.1 5.3 6.7 8.2 10.6 13.3 15.2 17.1"),
    _D4,
    (_cable("7C", 30), "1.3 3.2 4.0 4.9 6.3 8.0 9.1 10.2"),
    (_booster("SH･UF-1", (20,), (20, 3.6), (5, 0, 5, 3.1)), "91.1 102.0 99.8 96.8 99.2 101.7 104.3 106.7"),
    _PATCH, _C4,
    (_cable("7C", 9), "0.4 0.9 1.2 1.5 1.9 2.4 2.7 3.1"),
    _D6,
    (_cable("7C", 13), "0.5 1.4 1.7 2.1 2.7 3.4 4.0 4.4"),
    (_booster("SH-P1"), "71.7 79.1 76.3 90.6 93.1 93.4 93.8 93.5"),
    (_cable("7C", 0.5), "0.0 0.1 0.1 0.1 0.1 0.2 0.2 0.2"),
    _D4,
    (_cable("5C", 12), "0.7 1.7 2.2 2.7 3.4 4.3 4.9 nan"),  # The last cell is blank.
    _OUTLET,
], "59.5 64.8 61.5 73.8 75.5 72.4 70.2 66.9", "-14.9 -14.9 -14.9 -14.9 -14.9")

TABLE_8 = Example(67, [
    _HIGH_OUTPUT,
    (_cable("7C", 50), "2.1 5.3 6.7 8.2 10.5 13.3 15.3 17.3"),
    _D4,
    (_cable("7C", 30), "1.3 3.2 4.0 4.9 6.3 8.0 9.2 10.4"),
    ({"loss_db": {"fm": 0, "uhf": 0, "satellite": 5}}, "0 0 0 5 5 5 5 5"),
    (_booster("SH･UF-1H", (20,), (20, 0.4), (2, 2.3, 10)), "91.1 105.1 102.9 102.6 105.5 108.5 111.5 114.0"),
    _PATCH,
    (_C4[0], "3.5 4.5 4.5 5.5 6.0 6.5 7.5 7.5"),
    (_cable("7C", 9), "0.4 0.9 1.2 1.5 1.9 2.4 2.8 3.1"),
    _D6,
    (_cable("7C", 13), "0.5 1.4 1.7 2.1 2.7 3.4 4.0 4.5"),
    _D4,
    (_cable("5C", 12), "0.7 1.7 2.2 2.7 3.4 4.3 4.9 5.5"),
    _OUTLET,
], "64.5 73.0 69.7 64.7 65.4 61.8 57.6 54.2", "-15.5 -15.2 -15.2 -15.0 -14.9")

TABLE_9 = Example(67, [
    _HIGH_OUTPUT, _PATCH, _D6,
    (_cable("7C", 75), "3.2 7.9 10.0 12.3 15.8 19.9 23.0 26.0"),
    (_booster("SH･UF-1H", (20,), (20, 0.4), (5, 1, 8, 3)), "88.8 102.6 100.5 102.6 106.0 109.1 111.3 113.8"),
    _PATCH, _D4,
    (_cable("5C", 15), "0.9 2.2 3.4 3.4 4.3 5.3 6.1 6.9"),
    *_SERIES * 4,
    ({"part": "SH-77F-R"}, "13.0 13.0 13.0 14.5 14.5 15.0 15.0 16.0"),
], "58.6 68.9 65.9 63.2 64.9 59.0 56.1 54.5", "-15.5 -15.0 -15.0 -15.0 -15.0")
# fmt: on
