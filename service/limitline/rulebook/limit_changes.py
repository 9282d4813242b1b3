"""Comparing two limit lines by what they allow, however each is cut into bands."""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from limitline.model.units import UNITS
from limitline.rulebook.changes import Change, Kind
from limitline.rulebook.format.rules import Band, Rule
from limitline.rulebook.house.labels import limits_in
from limitline.rulebook.wording import circumstances, figure, span

_SETTINGS = (
    "strict", "only_at", "step", "rbw_hz", "reference_bandwidth_hz", "min_points", "reverse",
    "basis", "alternatives", "note",
)  # fmt: skip
_SAMPLES = 65


@dataclass(frozen=True)
class Line:
    """A rule with what its numbers are measured in."""

    rule: Rule
    unit: str | None
    angular: bool

    @property
    def identity(self) -> tuple[str | None, str]:
        """Equal for one rule's lines that are alike. `tighten` may move one type's alone."""
        moved = any(limit.basis == "policy" for limit in limits_in(self.rule))
        return self.unit, repr(limits_in(self.rule)) if moved else ""

    @property
    def x_unit(self) -> str:
        return "deg" if self.angular else self.rule.frequency_unit or "MHz"

    def scaled(self, x: float) -> float:
        """In hertz or degrees, so that a rule restated in another unit compares equal."""
        return _tidy(x * UNITS[self.x_unit].scale)


@dataclass(frozen=True)
class _Piece:
    band: Band
    low: float
    high: float
    settings: dict[str, Any]
    at: list[Any]

    def holds(self, low: float, high: float) -> bool:
        if low == high and (
            (low == self.low and self.band.above is not None)
            or (low == self.high and self.band.below is not None)
        ):
            return False
        return self.low <= low and high <= self.high


@dataclass(frozen=True)
class _Level:
    """One side of a limit over a stretch: a formula, or none, plus sampled numbers."""

    formula: str | None
    values: tuple[float, ...]

    @property
    def shown(self) -> Any:
        first, last = self.values[0], self.values[-1]
        if self.formula is None:
            return first if first == last else [first, last]
        sign = "+" if first > 0 else "-"
        return f"{self.formula} {sign} {figure(abs(first))}" if first else self.formula


@dataclass(frozen=True)
class _Move:
    field: str
    low: float
    high: float
    kind: Kind
    old: Any
    new: Any
    by: float | None = None


def limit_changes(rule_id: str, old: Line, new: Line) -> Iterator[Change]:
    """Each stretch where the limit or its settings differ."""
    before, after = _pieces(old), _pieces(new)
    for words in before | after:
        was, now = before.get(words, []), after.get(words, [])
        moves = _merged(_moves(was, now, comparable=old.unit == new.unit))
        yield from (_change(rule_id, move, words, new) for move in moves)
        # Coverage and ripple go band by band, so a cut counts even between equal limits.
        explained = {edge for move in moves for edge in (move.low, move.high)}
        whole: dict[str, list[Any]] = {"at": [_required(was), _required(now)]}
        if not (moves or (was and now)):
            kind: Kind = "added" if now else "removed"
            yield _change(rule_id, _Move("band", -math.inf, math.inf, kind, None, None), words, new)
        elif (_edges(was) ^ _edges(now)) - explained and was and now:
            whole["band_edges"] = [sorted(filter(math.isfinite, _edges(p))) for p in (was, now)]
        for field, (first, second) in whole.items():
            if first != second:
                name = f"{field}_{'deg' if new.angular else 'hz'}"
                move = _Move(name, -math.inf, math.inf, "changed", first, second)
                yield _change(rule_id, move, words, new)


def _pieces(line: Line) -> dict[str, list[_Piece]]:
    """The bands, by the circumstances in which they hold."""
    rule = line.rule
    cell = [Band.model_construct(**dict(rule.limit))] if rule.limit else []
    grouped: dict[str, list[_Piece]] = {}
    for band in [*cell, *rule.bands]:
        words = [circumstances(band.when, band.if_)]
        if isinstance(band.low, str) or isinstance(band.high, str):
            low, high = -math.inf, math.inf
            words.insert(0, span(band.low, band.high, line.x_unit))
            words += [f"not at {figure(x)}" for x in (band.above, band.below) if x is not None]
        else:
            low = -math.inf if band.low is None else line.scaled(band.low)
            high = math.inf if band.high is None else line.scaled(band.high)
        settings = {name: getattr(band, name) for name in _SETTINGS}
        settings |= {
            "basis": band.basis or rule.basis,
            "step": band.step and line.scaled(band.step),
        }
        if not math.isfinite(high - low):
            settings["slope"] = band.slope
        at = [sorted(map(line.scaled, x if isinstance(x, list) else [x])) for x in band.at]
        key = ", ".join(filter(None, words))
        grouped.setdefault(key, []).append(_Piece(band, low, high, settings, at))
    return grouped


def _edges(pieces: list[_Piece]) -> set[float]:
    return {edge for piece in pieces for edge in (piece.low, piece.high)}


def _required(pieces: list[_Piece]) -> list[Any]:
    choices = sorted({tuple(choice) for piece in pieces for choice in piece.at})
    return [choice[0] if len(choice) == 1 else list(choice) for choice in choices]


def _moves(was: list[_Piece], now: list[_Piece], *, comparable: bool) -> list[_Move]:
    def over(low: float, high: float) -> Iterator[_Move]:
        old, new = ([p for p in pieces if p.holds(low, high)] for pieces in (was, now))
        for bound in ("min", "max"):
            first, second = _strictest(old, bound, low, high), _strictest(new, bound, low, high)
            if first != second:
                kind, by = _direction(bound, first, second, comparable)
                shown = [level and level.shown for level in (first, second)]
                yield _Move(bound, low, high, kind, shown[0], shown[1], by)
        if old and new and (low < high or any(p.low == p.high for p in old + new)):
            for name in old[0].settings | new[0].settings:
                one, other = _setting(old, name), _setting(new, name)
                if one != other:
                    yield _Move(name, low, high, "changed", one, other)

    edges = sorted(_edges(was) | _edges(now))
    moves = [move for low, high in pairwise(edges) for move in over(low, high)]
    # An edge is listed alone only where no stretch beside it moved the same way.
    beside = {(move.field, move.kind, x) for move in moves for x in (move.low, move.high)}
    for edge in filter(math.isfinite, edges):
        for move in over(edge, edge):
            if not beside & {(move.field, move.kind, edge), (move.field, "changed", edge)}:
                moves.append(move)
    return moves


def _setting(pieces: list[_Piece], name: str) -> Any:
    values = [piece.settings.get(name) for piece in pieces]
    return values[0] if all(value == values[0] for value in values) else values


def _strictest(pieces: list[_Piece], bound: str, low: float, high: float) -> _Level | None:
    levels = [level for piece in pieces for level in _levels(piece, bound, low, high)]
    if not levels:
        return None
    pick = max if bound == "min" else min
    if len({level.formula for level in levels}) > 1:
        each = ", ".join(sorted(figure(level.shown) for level in levels))
        return _Level(f"{pick.__name__}({each})", (0.0,) * _SAMPLES)
    columns = zip(*(level.values for level in levels), strict=True)
    return _Level(levels[0].formula, tuple(pick(column) for column in columns))


def _levels(piece: _Piece, bound: str, low: float, high: float) -> Iterator[_Level]:
    band, sign = piece.band, -1 if bound == "min" else 1
    stated = getattr(band, bound)
    if isinstance(stated, tuple):
        along = _along(piece, low, high)
        yield _Level(None, tuple(_tidy(stated[0] + (stated[1] - stated[0]) * t) for t in along))
    elif stated is not None:
        yield _flat(stated)
    if band.within is not None:
        yield _flat(band.nominal, sign * band.within)
    if band.within_percent is not None:
        share = sign * band.within_percent / 100
        if isinstance(band.nominal, str):
            yield _flat(f"{band.nominal} + abs({band.nominal}) * {share}")
        else:
            yield _flat(band.nominal, abs(band.nominal) * share)


def _along(piece: _Piece, low: float, high: float) -> list[float]:
    """How far along its slope a band is, at even steps from `low` to `high`."""
    if not 0 < piece.high - piece.low < math.inf:
        return list(np.linspace(0, 1, _SAMPLES))
    x = np.linspace(low, high, _SAMPLES)
    if piece.band.slope == "log" and piece.low > 0:
        return list(np.log(x / piece.low) / np.log(piece.high / piece.low))
    return list((x - piece.low) / (piece.high - piece.low))


def _flat(amount: float | str, plus: float = 0) -> _Level:
    """A formula's last constants are set apart, so that `g - 25` to `g - 27` moves by 2."""
    if not isinstance(amount, str):
        return _Level(None, (_tidy(amount + plus),) * _SAMPLES)
    tree = ast.parse(amount.strip(), mode="eval").body
    while isinstance(tree, ast.BinOp) and isinstance(tree.op, ast.Add | ast.Sub):
        if not isinstance(tree.right, ast.Constant) or not isinstance(
            tree.right.value, int | float
        ):
            break
        plus += tree.right.value if isinstance(tree.op, ast.Add) else -tree.right.value
        tree = tree.left
    text = ast.unparse(tree)
    return _Level(f"({text})" if isinstance(tree, ast.IfExp) else text, (_tidy(plus),) * _SAMPLES)


def _direction(
    bound: str, old: _Level | None, new: _Level | None, comparable: bool
) -> tuple[Kind, float | None]:
    if old is None or new is None:
        return "added" if old is None else "removed", None
    if old.formula != new.formula or not comparable:
        return "changed", None
    room = (np.array(new.values) - old.values) * (1 if bound == "max" else -1)
    by = float(f"{np.abs(room).max():.9g}")
    return "tightened" if room.max() <= 0 else "loosened" if room.min() >= 0 else "changed", by


def _merged(moves: list[_Move]) -> list[_Move]:
    merged: list[_Move] = []
    for move in sorted(moves, key=lambda move: (move.field, move.low)):
        last = merged[-1] if merged else None
        sloped = move.field in ("min", "max") and list in (type(move.old), type(move.new))
        if last and not sloped and replace(last, low=last.high, high=move.high) == move:
            merged[-1] = replace(last, high=move.high)
        else:
            merged.append(move)
    return sorted(merged, key=lambda move: move.low)


def _change(rule_id: str, move: _Move, words: str, line: Line) -> Change:
    low, high = (x if math.isfinite(x) else None for x in (move.low, move.high))
    shown = [None if x is None else _tidy(x / UNITS[line.x_unit].scale) for x in (low, high)]
    is_limit = move.field in ("min", "max")
    return Change(
        kind=move.kind,
        subject="limit" if is_limit else "rule",
        name=rule_id,
        field="step_hz" if move.field == "step" and not line.angular else move.field,
        old=move.old,
        new=move.new,
        by=move.by,
        unit=line.unit if is_limit else None,
        from_hz=None if line.angular else low,
        to_hz=None if line.angular else high,
        from_deg=low if line.angular else None,
        to_deg=high if line.angular else None,
        where=", ".join(filter(None, [span(shown[0], shown[1], line.x_unit), words])) or None,
    )


def _tidy(number: float) -> float:
    return float(f"{number:.12g}")
