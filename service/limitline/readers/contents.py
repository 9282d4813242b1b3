"""What every reader's traces go through: no filler, finite, in order, and no row left over."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.names import fold
from limitline.model.refusal import clip
from limitline.model.traces import FileContents, Floats, Network, Trace
from limitline.model.units import UNITS
from limitline.readers.rows.others import report_strays
from limitline.readers.source import Source
from limitline.readers.statements import statements

_NOT_EXPORTS = ("table", "touchstone", "citi", "msi")
# SCPI writes 9.9E37 for infinity and 9.91E37 for "not a number".
_SCPI_INFINITY = 9.8e37
_SENTINEL_DB = -500.0
FILLER_DB = -199.0
"""No analyser reads this low: thermal noise is -174 dBm in one hertz."""


def contents(
    source: Source, format: str, traces: Sequence[Trace], network: Network | None = None
) -> FileContents:
    if not network:
        source.reserve(0, len(traces))
    kept = []
    for trace in traces:
        if not network and _is_filler(trace):
            source.note(say("trace_is_filler", name=clip(trace.name)))
        elif len(trace.x):
            kept.append(_checked(source, trace))
    if not kept:
        raise source.refusal(say("file_has_no_trace"))
    report_strays(source)
    stated = statements(source, names_its_model=format not in _NOT_EXPORTS)
    kept = [
        replace(
            trace,
            transducer=trace.transducer or stated.transducer,
            overloaded=trace.overloaded or stated.overloaded,
        )
        for trace in kept
    ]
    units = source.frequency_units
    return FileContents(
        format,
        _named_apart(kept),
        network,
        skipped=source.first_few(source.skipped),
        skipped_count=len(source.skipped),
        notes=tuple(source.notes),
        unread=source.first_few(source.unread),
        unread_count=len(source.unread),
        summary_count=len(source.summaries - source.unread.keys()),
        measured_on=stated.measured_on,
        instrument=stated.instrument,
        frequency_unit=next(iter(units)) if len(units) == 1 else None,
    )


def ascending(source: Source, x: Floats) -> slice | np.ndarray:
    """The index that puts `x` in order, keeping points that share a place."""
    steps = np.diff(x)
    if (steps > 0).all():
        return slice(None)
    order = np.argsort(x, kind="stable")
    if (steps < 0).any():
        source.note(say("rows_sorted"))
    if (np.diff(x[order]) == 0).any():
        source.note(say("points_share_place"))
    return order


def _floor(trace: Trace) -> float:
    """The level at and below which a value marks a point that was never swept."""
    unit = UNITS.get(trace.unit or "dB")
    if not unit or not unit.decibels:
        return -np.inf
    return FILLER_DB if unit.dimension in ("power", "voltage", "field") else _SENTINEL_DB


def _is_filler(trace: Trace) -> bool:
    values = trace.values
    if len(values) < 2 or (values != values[0]).any():
        return False
    # A floor of -200 dBm shows as -93 dBµV, or as next to nothing in watts or volts.
    if trace.unit in ("W", "V"):
        return bool(0 <= values[0] < 1e-20)
    if trace.unit in ("dBµV", "dBµV/m"):
        return bool(values[0] <= -90)
    return bool(values[0] <= FILLER_DB and (trace.unit or "dB").startswith("dB"))


def _checked(source: Source, trace: Trace) -> Trace:
    if not np.isfinite(trace.x).all() or np.abs(trace.x).max() > 1e15:
        raise source.refusal(say("point_impossibly_far", name=clip(trace.name), axis=trace.axis))
    order = ascending(source, trace.x)
    values = trace.values[order]
    return replace(
        trace,
        name=clip(trace.name, 60),
        x=np.ascontiguousarray(trace.x[order]),
        values=np.where(
            (np.abs(values) < _SCPI_INFINITY) & (values > _floor(trace)), values, np.nan
        ),
        rbw_hz=_positive(trace.rbw_hz),
        impedance_ohm=_positive(trace.impedance_ohm),
        frequency_hz=_positive(trace.frequency_hz),
    )


def _positive(setting: float | None) -> float | None:
    return setting if setting and 0 < setting < 1e15 else None


def _named_apart(traces: list[Trace]) -> tuple[Trace, ...]:
    seen: Counter[str] = Counter()
    named = []
    for trace in traces:
        # S1_11 and S11_1 differ by their separator alone.
        key = trace.name if "_" in trace.name else fold(trace.name)
        seen[key] += 1
        named.append(replace(trace, name=f"{trace.name} #{seen[key]}") if seen[key] > 1 else trace)
    return tuple(named)
