"""Judging a sample of units together: mean + kS against the limit."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from limitline.engine.numbers import NOISE, position, tidy
from limitline.engine.series import key_of
from limitline.engine.verdicts.groups import Group, Spot
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.model.verdict import Clause, Missing, SampleStatistics, UnitLevel
from limitline.rulebook.format.ruleset import Statistics


@dataclass(frozen=True)
class Bound:
    """Mean + kS at one frequency, or over one band."""

    margin: float
    guard: float
    spots: list[Spot]
    """Each unit's reading; the worst unit first."""
    applied_to: Literal["each_frequency", "worst_gap"]

    @property
    def provable(self) -> bool:
        """No reading came from a detector that reads higher than the limit's."""
        return all(judged.height <= 0 for judged, _ in self.spots)


def check_size(spec: Statistics, units: int, reason: str | None) -> None:
    fewest = min(map(int, spec.k))
    if units < fewest:
        raise Refusal(
            f"A sample needs at least {fewest} units, each named by `sample`; this has {units}.",
            pointer="/statistics",
        )
    if units < spec.usual_minimum and not (reason or "").strip():
        raise Refusal(
            f"A sample of {units} units needs `small_sample_reason`: the standard asks for "
            f"{spec.usual_minimum} unless they cannot be had.",
            pointer="/small_sample_reason",
            field="small_sample_reason",
        )


def k_factor(spec: Statistics, units: int) -> tuple[float, Literal["printed", "computed"]]:
    if str(units) in spec.k:
        return spec.k[str(units)], "printed"
    from scipy.special import nctdtrit, ndtri  # Slow to import, and seldom needed.

    root = np.sqrt(units)
    return float(
        nctdtrit(units - 1, ndtri(spec.proportion) * root, spec.confidence) / root
    ), "computed"


def bounds_of(
    groups: list[Group], samples: list[str], k: float
) -> tuple[list[Bound], list[Missing]]:
    """The worst bound of each band under each set of conditions, and the units that lack one."""
    alike: dict[object, dict[str | None, Group]] = {}
    for group in groups:
        alike.setdefault(key_of(group.conditions), {})[group.sample] = group
    bounds: list[Bound] = []
    missing: list[Missing] = []
    for by_sample in alike.values():
        conditions = next(iter(by_sample.values())).conditions
        absent = [name for name in samples if name not in by_sample]
        detail = "This unit was not measured under these conditions, as the others were."
        missing += [
            Missing(kind="sample", detail=detail, conditions=conditions, sample=n) for n in absent
        ]
        if not absent:
            units = [_Unit(by_sample[name]) for name in samples]
            found, lacks = _band_by_band(units, k)
            bounds, missing = bounds + found, missing + lacks
    return bounds, missing


class _Unit:
    """One unit's standing readings, the worst at each frequency."""

    def __init__(self, group: Group) -> None:
        self.group = group
        rows = [np.empty((5, 0))]
        for number, judged in enumerate(group.judged):
            i = np.flatnonzero(judged.standing < np.inf)
            x = np.nan_to_num(judged.series.x[i], nan=-1)
            rows.append(
                np.array([x, judged.standing[i], judged.cell[i], np.full(i.size, number), i])
            )
        table = np.concatenate(rows, axis=1)
        table = table[:, np.lexsort((table[1], table[0]))]
        self.table = table[:, np.unique(table[0], return_index=True)[1]]

    def in_cell(self, number: int) -> Floats:
        return self.table[:, self.table[2] == number]

    def spot(self, column: Floats) -> Spot:
        return self.group.judged[int(column[3])], int(column[4])


def _band_by_band(units: list[_Unit], k: float) -> tuple[list[Bound], list[Missing]]:
    bounds, missing = [], []
    steps = units[0].group.steps
    same = all(np.array_equal(unit.table[0], units[0].table[0]) for unit in units)
    for number, cell in enumerate(steps.line.cells if steps else []):
        if same:
            inside = units[0].table[2] == number
            parts = [unit.table[:, inside] for unit in units]
        else:
            parts = [unit.in_cell(number) for unit in units]
            parts = [part[:, np.argsort(part[1], kind="stable")[:1]] for part in parts]
        empty = [unit.group for unit, part in zip(units, parts, strict=True) if not part.size]
        if len(empty) == len(units):
            continue
        span = " to ".join(position(x, "frequency") for x in (cell.start, cell.stop))
        missing += [
            Missing(
                kind="sample",
                detail=f"{span}: the other units have a level here, and this one needs one too.",
                conditions=group.conditions,
                sample=group.sample,
                from_hz=cell.start if np.isfinite(cell.start) else None,
                to_hz=cell.stop if np.isfinite(cell.stop) else None,
            )
            for group in empty
        ]
        if empty:
            continue
        margins = np.array([part[1] for part in parts])
        bound = margins.mean(axis=0) - k * margins.std(axis=0, ddof=1)
        bound[np.abs(bound) <= NOISE] = 0
        heights = [
            np.array([j.height for j in u.group.judged])[p[3].astype(int)]
            for u, p in zip(units, parts, strict=True)
        ]
        provable = np.max(heights, axis=0) <= 0
        # The worst point decides; the worst with the limit's own detector can fail for certain.
        for at in {int(np.argmin(bound)), int(np.argmin(np.where(provable, bound, np.inf)))}:
            spots = [unit.spot(part[:, at]) for unit, part in zip(units, parts, strict=True)]
            spots.sort(key=lambda spot: spot[0].margin[spot[1]])
            guard = max(judged.guard for judged, _ in spots)
            bounds.append(
                Bound(float(bound[at]), guard, spots, "each_frequency" if same else "worst_gap")
            )
    return bounds, missing


def described(
    bound: Bound, spec: Statistics, samples: list[str], clause: Clause
) -> SampleStatistics:
    """The figures behind a bound, as levels beside the limit at the worst unit's point."""
    worst, index = bound.spots[0]
    limit, is_upper = worst.limit_at(index)
    sign = 1 if is_upper else -1
    levels = {j.series.sample: limit - sign * float(j.margin[i]) for j, i in bound.spots}
    k, k_source = k_factor(spec, len(samples))
    return SampleStatistics(
        n=len(samples),
        mean=tidy(float(np.mean(list(levels.values())))),
        standard_deviation=tidy(round(float(np.std(list(levels.values()), ddof=1)), 12)),
        k=tidy(k),
        k_source=k_source,
        bound=tidy(limit - sign * bound.margin),
        margin=tidy(bound.margin, 10),
        applied_to=bound.applied_to,
        units=[UnitLevel(sample=name, level=tidy(levels[name])) for name in samples],
        clause=clause,
    )
