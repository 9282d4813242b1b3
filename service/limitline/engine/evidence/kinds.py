"""What a correction is for, which says which way it goes and how often it may be applied."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from limitline.engine.holds import hold
from limitline.messages import say
from limitline.model.document import Correction, CorrectionKind
from limitline.model.names import fold
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.model.units import UNITS, Unit
from limitline.model.verdict import Hold

TRANSDUCERS = ("antenna_factor", "clamp_factor", "probe_factor")
"""Each turns a receiver's voltage into another quantity, and may be negative."""
KIND_BY_UNIT: dict[str, CorrectionKind] = {"dB/m": "antenna_factor", "dBΩ": "probe_factor"}
_ANTENNA_FACTOR = re.compile(r"antenna[ _-]?factor|アンテナ(係数|ファクタ)")
_LOSS = re.compile(r"cable|loss|attenuator|ケーブル|損失|減衰器")
_AMPLIFIES = re.compile(r"gain|amp|lna|アンプ|増幅|利得")


@dataclass(frozen=True)
class Link:
    """One correction of the chain from the equipment to the receiver."""

    stated: Correction
    name: str
    kind: CorrectionKind | None
    sign: str
    added: Floats
    """Its table, with the sign applied."""
    unit: str

    @property
    def lowers(self) -> bool:
        return bool(np.median(self.added) < 0)


def kind_of(c: Correction, unit: Unit, pointer: str) -> CorrectionKind | None:
    implied = KIND_BY_UNIT.get(unit.name)
    if implied and c.kind not in (None, implied):
        detail = say("kind_against_unit", unit=unit.name, implied=implied, kind=c.kind)
        raise Refusal(detail, pointer=f"{pointer}/kind")
    if c.kind == "probe_factor" and not implied and c.sign is None:
        raise Refusal(say("probe_needs_unit"), pointer=f"{pointer}/unit", field="unit")
    return implied or c.kind


def is_level(unit: str | None) -> bool:
    """Of a loss or a gain, a correction's direction cannot be told from its kind."""
    return UNITS[unit or "1"].dimension in ("power", "voltage", "field", "current", "power density")


def doubts_about(chain: list[Link], unit: str | None, pointer: str) -> Iterator[Hold]:
    """`unit` is that of the readings before they were corrected."""
    for link in chain:
        kind = link.kind or _kind_by_name(link, chain, unit)
        if is_level(unit) and _is_turned_round(link, kind):
            detail = say("correction_direction", name=link.name, kind=kind)
            yield hold("correction_direction", detail, pointer)
    for first, second in combinations(chain, 2):
        if _is_repeated(first, second):
            detail = say("correction_twice", first=first.name, second=second.name)
            yield hold("correction_twice", detail, pointer)


def _kind_by_name(link: Link, chain: list[Link], unit: str | None) -> CorrectionKind | None:
    """What a correction of no stated kind is called. This only raises doubts, and changes nothing.

    A loss rightly comes off a generator's power, so it is known only on the way to a receiver.
    """
    name = link.name.casefold()
    if _AMPLIFIES.search(name):
        return None
    if _ANTENNA_FACTOR.search(name):
        return "antenna_factor"
    has_transducer = any(one.kind in TRANSDUCERS for one in chain)
    at_a_receiver = has_transducer or UNITS[unit or "1"].dimension != "power"
    return "loss" if at_a_receiver and _LOSS.search(name) else None


def _is_turned_round(link: Link, kind: CorrectionKind | None) -> bool:
    if kind == "probe_factor":  # In dBΩ it is subtracted; the same in dB(S) is added.
        return link.unit == "dBΩ" and link.sign == "add"
    if kind in TRANSDUCERS:
        return link.sign == "subtract"
    if kind == "gain":
        return bool(np.median(link.added) > 0)
    return kind == "loss" and link.lowers


def _is_repeated(first: Link, second: Link) -> bool:
    """Two like cables or pads are told apart by their names. Two like amplifiers are rare."""
    names = [fold(link.stated.name or "") for link in (first, second)]
    both_lower = first.lowers and second.lowers
    if np.array_equal(first.added, second.added) and first.added.any():
        return both_lower or not all(names) or names[0] == names[1]
    return both_lower and all(names) and names[0] == names[1]
