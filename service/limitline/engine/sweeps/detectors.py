"""Whether a reading may be too high or too low for a limit, by its detector and its bandwidth.

A reading that may be too high meets the limit or asks for a final. One that may be too low
fails the limit or shows nothing.
"""

from collections.abc import Iterator

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.lines.line import Cell
from limitline.engine.lines.margins import Judged, bandwidth_range
from limitline.engine.numbers import hertz
from limitline.engine.series import Series
from limitline.engine.sweeps.peaks import excess_db, highest
from limitline.engine.sweeps.steps import Steps, is_long
from limitline.messages import say
from limitline.model.units import Unit
from limitline.rulebook.format.rules import Rule

_SEARCH = 100
"""The rank of a reading that only a power sum can settle."""


def detector_rank(series: Series, rule: Rule, equipment: Equipment) -> int:
    """By how many ranks the series' detector reads higher than the limit's; negative if lower."""
    detectors = equipment.ruleset.quantities[rule.quantity].detectors
    if detectors is None or rule.detector is None:
        return 0
    rank = detectors.rank_of
    if series.detector is None:  # A sweep is then a search, and a list holds measured values.
        return rank[rule.detector] if is_long(series) else 0
    return rank[rule.detector] - rank.get(series.detector, len(detectors.ranks))


def rank_readings(judged: Judged, steps: Steps) -> None:
    """Sets `rank` and `reads_low` for each point. Bandwidth counts for half a detector."""
    series, detector = judged.series, judged.detector_rank
    judged.rank[:], judged.reads_low[:] = 2 * max(detector, 0), detector < 0
    for number, part in judged.parts.items():
        cell = judged.line.cells[number]
        if is_power_sum(series, cell):
            continue
        inside = judged.cell[part] == number
        if series.rbw_hz and (allowed := steps.bandwidths_allowed(cell, series.x[part])):
            narrow = inside & (series.rbw_hz < allowed[0])
            judged.reads_low[part] |= narrow
            judged.rank[part] += inside & (series.rbw_hz > allowed[1])
            if narrow.any():
                judged.notes.append(say("bandwidth_reads_low", rbw=hertz(series.rbw_hz)))
        if cell.band.reference_bandwidth_hz:
            judged.rank[part][inside] = _SEARCH


def is_power_sum(series: Series, cell: Cell) -> bool:
    """Summed from a trace, or the analyser's own RMS value in the reference bandwidth."""
    reference = cell.band.reference_bandwidth_hz
    direct = series.detector == "rms" and series.rbw_hz == reference and not is_long(series)
    return bool(series.reach_hz or (reference and direct))


def unstated_bandwidths(judged: Judged, unit: Unit | None) -> Iterator[str]:
    """Readings that would be over the limit if they were raised from the prescribed bandwidth."""
    series = judged.series
    if series.rbw_hz or series.reach_hz:
        return
    for number in judged.parts:
        cell = judged.line.cells[number]
        prescribed, reference = bandwidth_range(cell), cell.band.reference_bandwidth_hz
        if prescribed and reference:
            raised = excess_db(judged, unit) + 10 * np.log10(reference / prescribed[0])
            for f in series.x[(judged.cell == number) & (raised > 0)][:1]:
                yield say("state_bandwidth_to_raise", frequency=hertz(f), rbw=hertz(reference))


def emissions(
    group: list[Judged], steps: Steps, unit: Unit | None, count: int
) -> list[tuple[Judged, int]]:
    """Up to `count` of each series' separate emissions that still stand."""
    assert steps.emission
    found = []
    for judged in group:
        stands = judged.final_margin < np.inf
        if not np.count_nonzero(stands):
            continue
        if steps.is_curve(judged.series, judged.cell):
            tops = highest(excess_db(judged, unit), stands, count, steps.emission.excursion_db)
        else:
            tops = [
                i for i in judged.final_margin.argsort(kind="stable")[:count].tolist() if stands[i]
            ]
        found += [(judged, top) for top in tops]
    return found
