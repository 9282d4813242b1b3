"""The finals that a result asks for, and the sweeps that could take their place."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import tidy
from limitline.engine.sweeps.pool import nearest
from limitline.engine.sweeps.reach import Prescan
from limitline.engine.sweeps.straddles import where_to_tune
from limitline.engine.verdicts.groups import Evidence, Group
from limitline.messages import say
from limitline.model.traces import Flags, Indices
from limitline.model.verdict import Final, Result, SweepOffer
from limitline.rulebook.format.rules import Rule

_MOST_FINALS = 1000


def add_finals(result: Result, rule: Rule, groups: list[Group], evidence: Evidence) -> None:
    """Taking every final that is listed settles every point in `Judged.awaiting`."""
    finals: dict[tuple[float, str, str], Final] = {}
    for group in groups:
        for judged in group.judged:
            if group.steps is None or judged.awaiting is None or not judged.awaiting.any():
                continue
            prescan = Prescan(judged, group.steps, evidence.unit_of(rule))
            taken_hz = _finals_taken(group)
            peaks, unlisted = _peaks(prescan, judged.awaiting, _MOST_FINALS - len(finals))
            for final in (_final(prescan, peak, rule, taken_hz) for peak in peaks):
                conditions = str(sorted(judged.series.conditions.items()))
                finals.setdefault((final.frequency_hz or 0, conditions, final.sample or ""), final)
            result.sweep_instead += _sweeps(prescan, judged.awaiting, peaks, unlisted, rule)
            if unlisted.any():
                result.notes.append(say("too_many_finals", count=_MOST_FINALS))
    result.remeasure.extend(finals[key] for key in sorted(finals))
    del result.sweep_instead[_MOST_FINALS:]
    if any((final.within_hz or 0) > (final.rbw_hz or np.inf) for final in result.remeasure):
        result.notes.append(say("tune_to_the_maximum"))
    if finals:
        result.notes += _sidebands(result.remeasure, rule, evidence)
    result.notes[:] = dict.fromkeys(result.notes)


def _sidebands(finals: list[Final], rule: Rule, evidence: Evidence) -> Iterator[str]:
    """Finals in a tagged signal's own channel, which would be held to another limit untagged."""
    at_hz = np.array([final.frequency_hz or np.nan for final in finals])
    for name, condition in evidence.equipment.ruleset.conditions.items():
        for carrier in (one for one in condition.carriers if one.width_hz and not rule.listed):
            for series in evidence.series:
                is_it = series.conditions.get(name) == carrier.fundamental
                if is_it and series.quantity == rule.quantity and series.read_x.size:
                    away = np.abs(series.read_x[nearest(series.read_x, at_hz)] - at_hz)
                    if (away <= carrier.width_hz / 2).any():
                        yield say("may_be_a_sideband", name=name, source=carrier.fundamental)


def _peaks(prescan: Prescan, awaiting: Flags, most: int) -> tuple[list[int], Flags]:
    """The worst point of each stretch, worst first, and the points left when `most` are found."""
    left, points = awaiting.copy(), np.flatnonzero(awaiting)
    worst_first = points[np.argsort(-prescan.excess[points], kind="stable")]
    if not prescan.judged.series.located:
        return worst_first[:1].tolist(), np.zeros_like(left)
    peaks: list[int] = []
    for worst in worst_first.tolist():
        if len(peaks) >= most:
            break
        if not left[worst]:
            continue
        if half_width_hz := prescan.sum_half_width_hz(worst):
            window, reached = prescan.summed(prescan.sum_centre_hz[worst], half_width_hz)
            left[window] &= ~reached
            peaks.append(worst)
            continue
        peak = _middle_of_flat_top(prescan, worst, left)
        beside = prescan.within(prescan.x[peak], prescan.tolerance_hz[peak])
        counted = np.abs(prescan.x[beside] - prescan.x[peak]) <= prescan.tolerance_hz[beside]
        left[beside] &= ~(counted & (prescan.segment[beside] == prescan.segment[peak]))
        left[prescan.stretch(peak)] = False
        peaks.append(peak)
    return peaks, left


def _middle_of_flat_top(prescan: Prescan, first: int, left: Flags) -> int:
    """On a plateau, as far along as a final still reaches back to `first`."""
    ahead = slice(first, prescan.stretch(first).stop)
    flat = (prescan.excess[ahead] == prescan.excess[first]) & left[ahead]
    middle = ahead.stop - 1 if flat.all() else first + (int(flat.argmin()) - 1) // 2
    if flat.all() and not _goes_on(prescan, middle, left):
        middle = (first + middle) // 2
    return middle if prescan.stretch(middle).start <= first else first


def _goes_on(prescan: Prescan, last: int, left: Flags) -> bool:
    following = slice(last + 1, last + 2)
    return bool((left[following] & (prescan.excess[following] == prescan.excess[last])).any())


def _finals_taken(group: Group) -> list[float]:
    finals = (one for one in group.judged if not one.series.is_sweep and not one.rank.any())
    return [f for one in finals for f in one.series.read_x.tolist()]


def _final(prescan: Prescan, peak: int, rule: Rule, taken_hz: list[float]) -> Final:
    judged = prescan.judged
    fields = judged.fields(peak) | _how_to_measure(prescan, peak, rule)
    # A prescan that is the maximum over several conditions lacks a final under one of them.
    fields["conditions"] |= judged.series.conditions
    for name in prescan.steps.equipment.version.tags if rule.until_tagged else ():
        fields["conditions"].pop(name, None)  # A script must not name the source by copying it.
    if prescan.sum_half_width_hz(peak):
        methods = prescan.steps.equipment.ruleset.quantities[rule.quantity].methods
        fields["method"] = next((m.name for m in methods if m.operation == "power_sum"), None)
        fields["frequency_hz"], fields["detector"] = prescan.sum_centre_hz.item(peak), "peak"
    elif judged.series.located:
        half_step_hz = prescan.step_hz.item(peak) / 2
        at_hz, within_hz = where_to_tune(judged, peak, half_step_hz, prescan.steps, taken_hz)
        fields["frequency_hz"], fields["within_hz"] = at_hz, tidy(within_hz, 6) or None
    return Final(**fields)


def _how_to_measure(prescan: Prescan, index: int, rule: Rule) -> dict[str, Any]:
    judged = prescan.judged
    cell = judged.line.cells[judged.cell[index]]
    return {
        "detector": rule.detector,
        "rbw_hz": prescan.steps.bandwidth_to_use(cell, prescan.x.item(index)),
        "measurement": _measurement_of(judged),
    }


def _measurement_of(judged: Judged) -> int | None:
    place, _, index = judged.series.pointer.rpartition("/")
    return int(index) if place == "/measurements" else None


def _sweeps(
    prescan: Prescan, awaiting: Flags, peaks: list[int], unlisted: Flags, rule: Rule
) -> Iterator[SweepOffer]:
    """Each range whose waiting points lie within reach of each other and need many finals."""
    policy, series = prescan.steps.emission, prescan.judged.series
    if not policy or not policy.sweep_from_finals or series.listed or not series.located:
        return
    cells = prescan.judged.line.cells
    lowest, highest = min(cell.start for cell in cells), max(cell.stop for cell in cells)
    for hump in _humps(prescan, np.flatnonzero(awaiting)):
        first, last = int(hump[0]), int(hump[-1])
        count = sum(first <= peak <= last for peak in peaks)
        many = count >= policy.sweep_from_finals or unlisted[hump].any()
        if many and last > first and not prescan.sum_half_width_hz(first):
            yield SweepOffer(
                from_hz=tidy(max(prescan.x[first] - prescan.step_hz[first] / 2, lowest)),
                to_hz=tidy(min(prescan.x[last] + prescan.step_hz[last] / 2, highest)),
                conditions=series.conditions,
                sample=series.sample,
                **_how_to_measure(prescan, first, rule),
            )


def _humps(prescan: Prescan, points: Indices) -> list[Indices]:
    apart = np.diff(prescan.x[points]) > prescan.reach_hz[points[:-1]]
    other_bandwidth = np.diff(prescan.steps.usual_bandwidth(prescan.x[points])) != 0
    return np.split(points, np.flatnonzero(apart | other_bandwidth) + 1)
