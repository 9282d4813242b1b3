"""Moving one limit inward, by a difference or by a factor."""

from dataclasses import dataclass
from typing import Any, TypeVar

from limitline.model.units import UNITS
from limitline.rulebook.format.rules import Limit
from limitline.rulebook.format.tightening import Tightening
from limitline.rulebook.wording import figure

_Limit = TypeVar("_Limit", bound=Limit)

_DECIBELS_PER_DECADE = {"power": 10, "voltage": 20, "field": 20, "current": 20}
_MOST_DECADES = 30


@dataclass(frozen=True)
class Shift:
    """A maximum becomes maximum / factor - difference, and a minimum the reverse."""

    difference: float = 0.0
    factor: float = 1.0


def shift_for(entry: Tightening, unit_name: str | None) -> Shift | None:
    """What the entry does to limits in that unit. None if it cannot move them."""
    if unit_name is None:
        return None
    given, unit = UNITS[entry.unit], UNITS[unit_name]
    if given == unit or (given.name == "dB" and unit.decibels):
        return Shift(difference=entry.by)
    if given.name == "dB" and entry.names_its_limits and unit.dimension in _DECIBELS_PER_DECADE:
        decades = min(entry.by / _DECIBELS_PER_DECADE[unit.dimension], _MOST_DECADES)
        return Shift(factor=10**decades)
    # 10 % off a VSWR could mean a tenth of it or 0.1, so ratios move in their own unit only.
    if given.dimension == unit.dimension != "ratio" and not (given.decibels or unit.decibels):
        return Shift(difference=entry.by * given.scale / unit.scale)
    return None


def shifted(limit: _Limit, shift: Shift, offset: str | None) -> _Limit:
    """`offset` is the rule's, which is added to each limit afterwards."""
    update: dict[str, Any] = {"basis": "policy"}
    if limit.within and shift.factor == 1 and limit.within > shift.difference:
        update["within"] = _tidy(limit.within - shift.difference)
        update["alternatives"] = [
            None if width is None else _tidy(width - shift.difference)
            for width in limit.alternatives
        ]
        return limit.model_copy(update=update)
    lowest, highest = _sides(limit)
    if limit.within or limit.within_percent:
        update |= {"within": None, "within_percent": None, "nominal": 0.0, "alternatives": []}
    else:
        inward = 1 if highest is None else -1
        update["alternatives"] = [_moved(n, shift, inward, None) for n in limit.alternatives]
    update["min"] = _moved(lowest, shift, 1, offset)
    update["max"] = _moved(highest, shift, -1, offset)
    return limit.model_copy(update=update)


def _sides(limit: Limit) -> tuple[Any, Any]:
    """The minimum and the maximum, however they are stated."""
    nominal, share = limit.nominal, (limit.within_percent or 0) / 100
    if not (limit.within or share):
        return limit.min, limit.max
    if isinstance(nominal, str):
        width = figure(limit.within) if limit.within else f"{figure(share)} * abs({nominal})"
        return f"({nominal}) - {width}", f"({nominal}) + {width}"
    half = limit.within or share * abs(nominal)
    return nominal - half, nominal + half


def _moved(level: Any, shift: Shift, inward: int, offset: str | None) -> Any:
    """`inward` is 1 for a minimum and -1 for a maximum."""
    if level is None:
        return None
    if isinstance(level, tuple):
        return tuple(_moved(end, shift, inward, offset) for end in level)
    factor = shift.factor**inward
    if factor != 1 and offset:
        return f"({figure(level)} + ({offset})) * {figure(factor)} - ({offset})"
    if not isinstance(level, str):
        return _tidy(level * factor + inward * shift.difference)
    if factor != 1:
        return f"({level}) * {figure(factor)}"
    return f"({level}) {'+' if inward > 0 else '-'} {figure(shift.difference)}"


def _tidy(number: float) -> float:
    return float(f"{number:.12g}")
