"""What the readings under one set of conditions leave unmeasured."""

from collections.abc import Iterator

import numpy as np

from limitline.engine.lines.line import Cell
from limitline.engine.lines.margins import bandwidth_range
from limitline.engine.numbers import hertz, position
from limitline.engine.series import Series
from limitline.engine.sweeps.required import has_reading_at
from limitline.engine.sweeps.steps import SLACK, Steps
from limitline.messages import say
from limitline.model.traces import Floats
from limitline.model.verdict import Missing

_MOST_GAPS = 5
"""A band with more gaps than this is reported as one range that needs a finer sweep."""

Range = tuple[float, float]


def lacking(group: list[Series], steps: Steps) -> list[Missing]:
    """Each gap, required frequency and empty point, for readings whose detector can count."""
    missing: list[Missing] = []
    for cell in (cell for cell in steps.line.cells if not cell.band.if_posted):
        own = [series for series in group if series.band in (None, cell.index)]
        faults = {series: _off_setting(series, cell, steps) for series in own}
        fit = [series for series in own if not faults[series]]
        found = list(_lacking_in(cell, fit, steps))
        blamed = [fault for series, fault in faults.items() if fault and _crosses(series, cell)]
        if found and blamed:
            found = [_span("settings", cell.start, cell.stop, steps, blamed[0])]
        missing += [*found, *_empty_points(cell, own, steps)]
    return missing


def _crosses(series: Series, cell: Cell) -> bool:
    low, high = series.searched or (np.inf, -np.inf)
    inside = series.x[cell.span(series.x)]
    return bool((low < cell.stop and cell.start < high) or inside.size > 1)


def _off_setting(series: Series, cell: Cell, steps: Steps) -> str | None:
    """Why the series cannot cover the band, if it was taken with the wrong settings."""
    fewest = cell.band.min_points
    if fault := _off_bandwidth(series, cell, steps):
        return fault
    if fewest and not series.searched and series.x.size < fewest:
        return say("sweep_needs_points", fewest=fewest, points=series.x.size)
    return None


def _off_bandwidth(series: Series, cell: Cell, steps: Steps) -> str | None:
    rbw_hz, prescribed = series.rbw_hz, bandwidth_range(cell)
    if prescribed and (rbw_hz or not series.searched):
        low, high = prescribed
        named = say("from_to", low=hertz(low), high=hertz(high)) if low < high else hertz(low)
        if rbw_hz is None:
            return say("bandwidth_must_be_stated", wanted=named)
        wider_passes = steps.emission and steps.emission.wider_bandwidth_passes
        wide_enough = wider_passes and rbw_hz < (cell.band.reference_bandwidth_hz or np.inf)
        if rbw_hz < low or (rbw_hz > high and not wide_enough):
            return say("bandwidth_must_be", wanted=named, rbw=hertz(rbw_hz))
    elif rbw_hz and (series.searched or series.read_x.size):
        top = min(series.searched[1] if series.searched else series.x[-1], cell.stop)
        allowed = steps.bandwidths_allowed(cell, np.array([top]))
        if allowed and rbw_hz < allowed[0][0]:
            usual = hertz(steps.bandwidth_to_use(cell, top) or 0)
            return say("bandwidth_must_be", wanted=usual, rbw=hertz(rbw_hz))
    return None


def _lacking_in(cell: Cell, group: list[Series], steps: Steps) -> Iterator[Missing]:
    searched = [series.searched for series in group if series.searched]
    if cell.at:
        for options in cell.at:
            within = any(low <= options[0] <= high for low, high in searched)
            if not within and not any(has_reading_at(series, options) for series in group):
                detail = say(
                    "no_reading_at",
                    places=" or ".join(position(f, steps.line.axis) for f in options),
                )
                yield Missing(kind="frequency", detail=detail, frequency_hz=options[0])
        return
    sweeps = [s for s in group if not s.listed and s.read_x.size]
    # A derived figure that is posted directly already speaks for its whole band.
    figures = [s for s in group if steps.rule.source and s.band is None and not s.origins]
    if not steps.is_swept(cell) or figures:
        alone = len(steps.line.cells) == 1
        for series in figures if steps.is_swept(cell) else group:
            placed = series.read_x[cell.span(series.read_x)].size
            if placed or (alone and not series.located and not np.isnan(series.values).all()):
                return
        sweeps = [s for s in sweeps if s not in figures] if steps.is_swept(cell) else []
    if not cell.bounded:
        yield Missing(kind="no_reading", detail=say("no_reading_at_all"))
        return
    gaps = _gaps(cell, sweeps, steps) if sweeps else [(cell.start, cell.stop)]
    for low, high in searched:
        gaps = [part for gap in gaps for part in _outside(gap, low, high)]
    cause = say("gap_without_readings")
    if sweeps and gaps:
        step = max(np.max(steps.largest(s, cell, np.array([gaps[0][0]]))) for s in sweeps)
        cause = say("gap_too_coarse", step=position(float(f"{step:.4g}"), steps.line.axis))
    for low, high in gaps if len(gaps) <= _MOST_GAPS else [(gaps[0][0], gaps[-1][1])]:
        yield _span("coverage", low, high, steps, cause)


def _gaps(cell: Cell, sweeps: list[Series], steps: Steps) -> list[Range]:
    """The parts of the band that the sweeps, taken together, step over or do not reach."""
    if any(_plainly_covers(series, cell, steps) for series in sweeps):
        return []
    parts = []
    for series in sweeps:
        read = series.read_x
        if steps.line.axis == "angle":  # A pattern closes on itself behind the antenna.
            read = np.concatenate((read[-1:] - 360, read, read[:1] + 360))
        inside = cell.span(read)
        near = read[max(inside.start - 1, 0) : inside.stop + 1]
        parts.append((near, near + steps.largest(series, cell, near) * SLACK))
    x, reach = parts[0]
    if len(parts) > 1:
        x, reach = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
        order = np.argsort(x, kind="stable")
        x, reach = x[order], np.maximum.accumulate(reach[order])
    wide = np.flatnonzero(x[1:] > reach[:-1])
    if not wide.size and x[0] <= cell.start < cell.stop <= x[-1]:
        return []
    if x[-1] < cell.start or x[0] > cell.stop:
        return [(cell.start, cell.stop)]
    lows = np.concatenate(([-np.inf], x[wide], x[-1:]))
    highs = np.concatenate((x[:1], x[wide + 1], [np.inf]))
    within = (highs > cell.start) & (lows < cell.stop)
    if cell.start == cell.stop and not (x == cell.start).any():
        return [(cell.start, cell.stop)]
    lows, highs = lows[within], highs[within]
    if lows.size > 1000:  # Far too coarse: only the outer ends matter.
        return [(max(lows[0], cell.start), min(highs[-1], cell.stop))]
    gaps = []
    for low, high in zip(lows.tolist(), highs.tolist(), strict=True):
        if low < cell.start and high <= cell.stop and _near_enough(high, 1, x, reach, cell):
            continue
        if high > cell.stop and low >= cell.start and _near_enough(low, -1, x, reach, cell):
            continue
        gaps.append((max(low, cell.start), min(high, cell.stop)))
    return gaps


def _plainly_covers(series: Series, cell: Cell, steps: Steps) -> bool:
    """The usual case, without a pass over each point."""
    x = series.x
    spans = series.read is None and x[0] <= cell.start < cell.stop <= x[-1]
    return bool(spans and series.widest_gap <= steps.least(series, cell))


def _near_enough(end: float, inward: int, x: Floats, reach: Floats, cell: Cell) -> bool:
    """A sweep spans an edge to within half its own spacing, or one step set by the standard."""
    short = end - cell.start if inward > 0 else cell.stop - end
    if cell.step is not None:
        return short <= cell.step * SLACK
    index = int(x.searchsorted(end, "right")) if inward > 0 else int(x.searchsorted(end)) - 1
    if not 0 <= index < x.size:
        return False
    spacing = abs(x[index] - end)
    return bool(short <= min(spacing, reach[index] - x[index]) / 2 * SLACK)


def _outside(gap: Range, low: float, high: float) -> list[Range]:
    if high < gap[0] or low > gap[1]:
        return [gap]
    return [(a, b) for a, b in ((gap[0], low), (high, gap[1])) if a < b]


def _empty_points(cell: Cell, group: list[Series], steps: Steps) -> Iterator[Missing]:
    """A point without a reading is a hole, however narrow, unless another sweep fills it."""
    for series in group:
        if series.read is None:
            continue
        empty = series.x[~series.read]
        if not series.located:
            yield Missing(kind="no_reading", detail=say("null_readings", count=empty.size))
            continue
        empty = empty[cell.span(empty)]
        if cell.band.only_at:
            empty = empty[np.isin(empty, [f for options in cell.at for f in options])]
        for other in group:
            empty = empty[~np.isin(empty, other.read_x)] if empty.size else empty
        if empty.size:
            cause = say("points_without_reading", count=empty.size)
            yield _span("no_reading", float(empty[0]), float(empty[-1]), steps, cause)


def _span(kind: str, low: float, high: float, steps: Steps, cause: str) -> Missing:
    axis = steps.line.axis
    ends = " to ".join(position(x, axis) for x in dict.fromkeys((low, high)))
    keys = ("from_deg", "to_deg") if axis == "angle" else ("from_hz", "to_hz")
    return Missing.model_validate(
        {"kind": kind, "detail": f"{ends}: {cause}.", keys[0]: low, keys[1]: high}
    )
