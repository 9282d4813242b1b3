"""Which columns become traces, and which of them are raw readings or corrections."""

from dataclasses import replace

from limitline.readers.cells import cell_at, is_no_reading, marked_number
from limitline.readers.tables.layout import Layout
from limitline.readers.tables.named import Named
from limitline.readers.tables.roles import (
    CORRECTED,
    CORRECTION,
    LEVEL,
    RAW,
    RESULT,
    is_received_level,
)

# Three numbers, each rounded to a tenth of a decibel, may miss their sum by this much.
_ROUNDING_DB = 0.151


def trace_columns(layout: Layout, others: list[Named], axis: Named) -> list[Named]:
    """The columns of `others` that hold readings or a correction, each with its `kind`."""
    filled = [named for named in others if _holds_numbers(named, axis)]
    levels = [named for named in filled if named.heading.role == "level"]
    factors = [named for named in filled if named.heading.role == "correction"]
    applied = [factor for factor in factors if any(factor.values)]
    levels = [_staged(layout, level, levels, applied) for level in levels]
    # Beside a finished level a factor is only a record. Elsewhere it may be what is wanted.
    if any(level.kind == "reading" and _is_received(level) for level in levels):
        return levels
    traces = levels + [replace(factor, kind="correction") for factor in factors]
    return sorted(traces, key=lambda named: named.column.index)


def _holds_numbers(named: Named, axis: Named) -> bool:
    if named.column.index < axis.column.index and named.counts_rows and not named.column.unit:
        return False
    # A column of readings that is empty or damaged stays, or its neighbour would stand in.
    placeholders = bool(named.cells) and all(map(is_no_reading, named.cells))
    return named.is_numeric or named.heading.promises_readings or placeholders


def _is_received(level: Named) -> bool:
    if level.column.unit:
        return is_received_level(level.column.unit)
    return bool(level.heading.detector or LEVEL.search(level.heading.name))


def _staged(layout: Layout, level: Named, levels: list[Named], factors: list[Named]) -> Named:
    """`level`, marked as raw or as already corrected where the table shows that it is."""
    name = level.heading.name
    rivals = [
        other
        for other in levels[:20]
        if other is not level and len({other.heading.detector, level.heading.detector} - {None}) < 2
    ]
    if _is_corrected(level) or any(_adds_up(layout, other, factors, level) for other in rivals):
        return replace(level, transducer=factors[0].heading.name if factors else name)
    if not name and any(layout.header):
        return replace(level, kind="unheaded")
    is_raw = bool(RAW.search(name) and factors) or any(
        _is_corrected(other)
        or _adds_up(layout, level, factors, other)
        or (RAW.search(name) and not RAW.search(other.heading.name))
        or (RESULT.search(other.heading.name) and not RESULT.search(name))
        for other in rivals
    )
    return replace(level, kind="raw") if is_raw else level


def _is_corrected(level: Named) -> bool:
    name = level.heading.name
    # "Corr. (dBµV)" is in a level's unit, so it is not the correction itself.
    is_short_for_it = is_received_level(level.column.unit) and not RAW.search(name)
    return bool(CORRECTED.search(name) or (is_short_for_it and CORRECTION.search(name)))


def _adds_up(layout: Layout, raw: Named, factors: list[Named], corrected: Named) -> bool:
    """Whether the first rows show `corrected` to be `raw` plus the factors."""
    indices = [named.column.index for named in (corrected, raw, *factors[:8])]
    rows = ([marked_number(cell_at(row, i)) for i in indices] for row in layout.sample[:5])
    misses = [
        abs(total - sum(parts))
        for total, *parts in ([cell[0] for cell in row if cell] for row in rows if all(row))
    ]
    return bool(factors and misses) and max(misses) < _ROUNDING_DB < max(
        map(abs, factors[0].values)
    )
