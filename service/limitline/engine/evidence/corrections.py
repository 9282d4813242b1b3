"""Antenna factors, cable losses and offsets, added to readings."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from limitline.engine.evidence.choice import choose_traces
from limitline.engine.evidence.conversion import convert, hertz_per, unit_named
from limitline.engine.evidence.kinds import (
    KIND_BY_UNIT,
    TRANSDUCERS,
    Link,
    doubts_about,
    is_level,
    kind_of,
)
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.numbers import hertz, snap, tidy
from limitline.messages import Message, say
from limitline.model.document import Correction
from limitline.model.refusal import Refusal
from limitline.model.traces import Flags, Floats, Trace
from limitline.model.units import UNITS, Unit
from limitline.model.verdict import AppliedCorrection, Assumption, Hold

_LEVEL_OF = {"power": "dBm", "voltage": "dBµV", "field": "dBµV/m", "current": "dBµA"}
_GIVES = {"antenna_factor": "dBµV/m", "probe_factor": "dBµA"}


@dataclass(frozen=True)
class Corrected:
    """A trace with its corrections added."""

    trace: Trace
    as_read: Trace
    applied: list[AppliedCorrection] = field(default_factory=list)
    beyond: Flags = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """The points past the end of a table. They hold its end value, and must not be judged."""
    short: Message | None = None
    """The range of the table that falls short, if one does."""
    holds: list[Hold] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    kinds: frozenset[str] = frozenset()

    def within_the_tables(self, searched: tuple[float, float]) -> tuple[float, float]:
        """The part of a searched range that every table reaches."""
        low = max([searched[0], *(c.from_hz for c in self.applied if c.from_hz is not None)])
        high = min([searched[1], *(c.to_hz for c in self.applied if c.to_hz is not None)])
        return min(low, high), high

    def of(self, trace: Trace) -> "Corrected":
        """The same for another trace on this grid, which already includes the corrections."""
        return replace(self, trace=trace, as_read=trace)


def corrected(
    trace: Trace, corrections: list[Correction], read_file: ReadFile, pointer: str
) -> Corrected:
    if not corrections:
        return Corrected(trace, trace)
    as_read, applied, short = trace, [], None
    beyond, chain = np.zeros(trace.x.size, dtype=bool), list[Link]()
    for index, correction in enumerate(corrections):
        where = f"{pointer}/corrections/{index}"
        name = correction.name or correction.file or f"correction {index + 1}"
        x, table, unit = table_of(correction, read_file, where)
        check_sign(correction, table, unit, where)
        kind = kind_of(correction, unit, where)
        sign = correction.sign or _usual_sign(kind, trace, where)
        if kind == "clamp_factor" and (trace.unit == "dBpW" or kind in [one.kind for one in chain]):
            raise Refusal(say("clamp_factor_included"), pointer=where)
        chain.append(
            Link(correction, name, kind, sign, -table if sign == "subtract" else table, unit.name)
        )
        amounts = table
        if x is not None:
            amounts = _interpolate(trace, x, table, _runs_on_log(correction, read_file), where)
        amounts = -amounts if sign == "subtract" else amounts
        known = amounts[~np.isnan(amounts)]
        if x is not None and known.size < amounts.size:
            span = {"name": name, "low": hertz(x[0]), "high": hertz(x[-1])}
            if not known.size:
                raise Refusal(say("correction_misses_readings", **span), pointer=where)
            short = short or say("correction_runs", **span)
            beyond |= np.isnan(amounts)
            ends = np.where(trace.x < x[0], table[0], table[-1]) * (-1 if sign == "subtract" else 1)
            amounts = np.where(np.isnan(amounts), ends, amounts)
        levels, level_unit = _as_levels(trace, kind, pointer, where)
        trace = replace(trace, values=levels + amounts, unit=level_unit)
        applied.append(
            AppliedCorrection(
                name=name,
                unit=unit.name,
                sign=sign,
                lowest=tidy(known.min()) if known.size else 0,
                highest=tidy(known.max()) if known.size else 0,
                from_hz=None if x is None else x[0],
                to_hz=None if x is None else x[-1],
            )
        )
    holds = list(doubts_about(chain, as_read.unit, pointer))
    kinds = frozenset(link.kind for link in chain if link.kind)
    return Corrected(trace, as_read, applied, beyond, short, holds, kinds=kinds)


def check_sign(c: Correction, table: Floats, unit: Unit, pointer: str) -> None:
    """A transducer's factor may be negative. Any other such correction could go either way."""
    if c.sign is None and np.median(table) < 0 and kind_of(c, unit, pointer) not in TRANSDUCERS:
        raise _ask_for_sign(say("negative_correction"), c.file, pointer)


def _usual_sign(kind: str | None, trace: Trace, pointer: str) -> Literal["add", "subtract"]:
    if kind == "gain" and not is_level(trace.unit):
        raise _ask_for_sign(say("gain_needs_sign"), None, pointer)
    return "subtract" if kind in ("gain", "probe_factor") else "add"


def _ask_for_sign(detail: str, file: str | None, pointer: str) -> Refusal:
    choices = "add", "subtract"
    return Refusal(detail, pointer=f"{pointer}/sign", file=file, field="sign", choices=choices)


def input_from_table(
    c: Correction, wanted_unit: str, trace: Trace, read_file: ReadFile, pointer: str
) -> Floats:
    """A method's input at each point of the trace. A table in plain dB serves any decibel input."""
    x, table, unit = table_of(c, read_file, pointer)
    if x is not None:
        check_sign(c, table, unit, pointer)
    if not wanted_unit.startswith("dB") or unit.name not in ("dB", wanted_unit):
        raise Refusal(say("input_table_unit", unit=unit.name, wanted=wanted_unit), pointer=pointer)
    on_log = _runs_on_log(c, read_file)
    if x is None:
        amounts = np.full(trace.x.size, table[0])
    elif np.isnan(amounts := _interpolate(trace, x, table, on_log, pointer)).any():
        detail = say("input_table_too_short", low=hertz(x[0]), high=hertz(x[-1]))
        raise Refusal(detail, pointer=pointer, file=c.file)
    return -amounts if c.sign == "subtract" else amounts


def table_of(
    c: Correction, read_file: ReadFile, pointer: str
) -> tuple[Floats | None, Floats, Unit]:
    if [c.offset, c.values, c.file].count(None) != 2:
        raise Refusal(say("correction_has_one_source"), pointer=pointer)
    unit = unit_named(c.unit, pointer) if c.unit else None
    x: Floats | None = None
    if c.file is not None:
        contents = read_file(c, pointer)
        for row in contents.unread[:1]:
            detail = say("correction_row_unread", cause=row.reason)
            raise Refusal(detail, pointer=pointer, file=c.file, line=row.line)
        two_port = contents.network is not None and contents.network.s.shape[1] == 2
        source = c.model_copy(update={"trace": "S21"}) if two_port and not c.trace else c
        trace, *others = choose_traces(source, contents, pointer)
        if others or trace.axis != "frequency":
            raise Refusal(say("correction_is_one_table"), pointer=pointer, file=c.file)
        read = ~np.isnan(trace.values)
        x, table = trace.x[read], trace.values[read]
        own = unit_named(trace.unit, pointer) if trace.unit else None
        # Antenna factors are often headed plain "dB", so the correction may say dB/m.
        unit = own if own and (unit is None or own.name != "dB") else unit
        if c.unit and unit != unit_named(c.unit, pointer):
            raise Refusal(
                say("file_states_unit", unit=trace.unit), pointer=f"{pointer}/unit", file=c.file
            )
    elif c.values is not None:
        table = np.array(c.values, dtype=np.float64)
        x = np.array(c.frequencies or [], dtype=np.float64).clip(0, 1e14)
        if x.size != table.size:
            raise Refusal(
                say("correction_lengths_differ", frequencies=x.size, values=table.size),
                pointer=pointer,
            )
        order = np.argsort(x, kind="stable")
        x, table = x[order] * hertz_per(c.frequency_unit, pointer), table[order]
    else:
        table = np.array([c.offset], dtype=np.float64)
    unit = unit or UNITS["dB"]
    if unit.name not in ("dB", *KIND_BY_UNIT):
        raise Refusal(say("correction_unit_wrong", unit=unit.name), pointer=f"{pointer}/unit")
    if not table.size or np.abs(table).max() > 1000:
        raise Refusal(say("correction_empty_or_huge"), pointer=pointer)
    return None if x is None else snap(x), table, unit


def _runs_on_log(c: Correction, read_file: ReadFile) -> bool:
    """As the correction says, or else as its file does."""
    if c.file is None or "interpolation" in c.model_fields_set:
        return c.interpolation == "log"
    return any(trace.interpolation == "log" for trace in read_file(c, "").traces)


def _interpolate(trace: Trace, x: Floats, table: Floats, on_log: bool, pointer: str) -> Floats:
    """NaN outside the table, which is never stretched past its range."""
    at = trace.x if trace.axis == "frequency" else np.full(trace.x.size, trace.frequency_hz, float)
    if np.isnan(at).any():
        raise Refusal(say("correction_needs_frequencies"), pointer=pointer)
    if on_log:
        at, x = np.log(np.maximum(at, 1e-3)), np.log(np.maximum(x, 1e-3))
    return np.asarray(np.interp(at, x, table, left=np.nan, right=np.nan))


def _as_levels(trace: Trace, kind: str | None, pointer: str, where: str) -> tuple[Floats, str]:
    """The readings in decibels, and the unit that they have once the correction is added."""
    unit = UNITS[trace.unit or "1"]
    target = unit if unit.decibels else UNITS.get(_LEVEL_OF.get(unit.dimension, ""))
    is_factor = kind in TRANSDUCERS
    if target is None or (is_factor and unit.dimension not in ("power", "voltage")):
        added = "dB/m" if kind == "antenna_factor" else kind if is_factor else "dB"
        raise Refusal(say("correction_unfit", added=added, unit=unit.name), pointer=where)
    target = UNITS["dBµV"] if is_factor else target
    levels = convert(trace.values, unit, target, trace.impedance_ohm, pointer)
    return levels, _GIVES.get(kind or "", target.name)
