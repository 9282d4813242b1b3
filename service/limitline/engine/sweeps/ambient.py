"""A narrow range that an ambient signal fills takes the level between its neighbours."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitline.engine.conditions import is_worst
from limitline.engine.equipment import Equipment
from limitline.engine.holds import hold
from limitline.engine.lines.line import Line
from limitline.engine.numbers import hertz
from limitline.engine.series import Series, key_of
from limitline.engine.sweeps.claims import is_tagged
from limitline.engine.sweeps.skirts import Skirts
from limitline.engine.sweeps.steps import Steps
from limitline.messages import say
from limitline.model.refusal import TooLarge
from limitline.model.traces import Flags, Floats
from limitline.model.verdict import Assumption
from limitline.rulebook.format.emissions import Ambient

_MOST_RANGES = 1000
_MOST_PAIRS = 10_000
"""Of a range and a trace that is searched for it."""

Range = tuple[float, float]


def without_ambient(posted: list[Series], equipment: Equipment) -> list[Series]:
    """The evidence, with each tagged range interpolated. The quantity's unit is in decibels."""
    for quantity, spec in equipment.ruleset.quantities.items():
        policy = spec.emission and spec.emission.ambient
        if not policy or not equipment.rules_fed_by(quantity):
            continue
        own = [series for series in posted if series.quantity == quantity]
        tags = [series for series in own if _is_ambient(series, policy, equipment)]
        if not tags:
            continue
        plain = [series for series in own if not is_tagged(series, equipment)]
        switched_off = [series for series in posted if series.quantity == policy.equipment_off]
        signals = _Signals(tags, switched_off, policy, equipment)
        scans: dict[object, list[Series]] = {}
        for series in plain:
            if series.is_sweep or series.searched:
                key = series.sample, series.detector, key_of(series.conditions)
                scans.setdefault(key, []).append(series)
        fillers = [one for parts in scans.values() for one in signals.take_out_of(parts)]
        for tag in (tag for tag in tags if tag not in signals.placed):
            detail = say("ambient_needs_neighbours")
            tag.holds = [*tag.holds, hold("test_invalid", detail, tag.pointer, "test_invalid")]
        posted = [series for series in posted if series not in signals.placed] + fillers
    return posted


def _is_ambient(series: Series, policy: Ambient, equipment: Equipment) -> bool:
    return series.located and policy.tag in map(series.conditions.get, equipment.version.tags)


class _Signals:
    """The ranges that a document tags as ambient, and what it read with the equipment off."""

    def __init__(
        self, tags: list[Series], switched_off: list[Series], policy: Ambient, equipment: Equipment
    ) -> None:
        self.tags, self.switched_off, self.policy, self.equipment = (
            tags,
            switched_off,
            policy,
            equipment,
        )
        self.placed: set[Series] = set()
        """The tags that have a scan around them."""
        rule = equipment.rules_fed_by(tags[0].quantity)[0]
        self._steps = Steps(rule, Line([], "frequency", held=False), equipment)
        self._ranges_left, self._pairs_left = _MOST_RANGES, _MOST_PAIRS

    def take_out_of(self, parts: list[Series]) -> Iterator[Series]:
        """Interpolates one scan, and gives each tag as readings that fill a gap in it."""
        tags = [tag for tag in self.tags if tag.sample == parts[0].sample]
        tags = [tag for tag in tags if self._is_under(tag, parts[0])]
        sweeps = [series for series in parts if series.is_sweep]
        ranges = {tag: self._ranges(tag, sweeps) for tag in tags}
        every = [one for several in ranges.values() for one in several]
        self._ranges_left -= len(every) + len(tags)
        if self._ranges_left < 0:
            raise TooLarge(say("too_many_ambient", most=_MOST_RANGES), pointer="/measurements")
        self._pairs_left -= len(every) * (len(sweeps) + len(self.switched_off))
        if self._pairs_left < 0:
            raise TooLarge(say("too_many_ambient_pairs", most=_MOST_PAIRS), pointer="/measurements")
        filled = {sweep: self._filled(sweep, tags, every) for sweep in sweeps}
        x, levels = _pooled([(sweep, ~filled[sweep]) for sweep in sweeps])
        too_wide = [run for run in _runs(every, x) if run[1] - run[0] > self.policy.widest_hz]
        for tag in tags:
            self.placed.add(tag)
            filler = self._filler(tag, ranges[tag], parts, x, levels)
            for run in too_wide:
                if any(run[0] <= low <= run[1] for low, _ in ranges[tag]):
                    widest = hertz(self.policy.widest_hz)
                    detail = say("ambient_too_wide", place=_place(run), widest=widest)
                    filler.holds.append(hold("ambient_too_wide", detail, tag.pointer))
            yield filler
        for sweep in sweeps if x.size else []:
            sweep.values = np.where(filled[sweep], np.interp(sweep.x, x, levels), sweep.values)

    def _is_under(self, one: Series, scan: Series) -> bool:
        """An ambient signal is there under whatever conditions it leaves unstated."""
        return all(
            scan.conditions.get(name, value) == value
            or is_worst(name, value, self.equipment)
            or is_worst(name, scan.conditions[name], self.equipment)
            for name, value in one.conditions.items()
            if name not in self.equipment.version.tags
        )

    def _ranges(self, tag: Series, sweeps: list[Series]) -> list[Range]:
        """Two tagged frequencies are the ends of one range where the scan stays level between."""
        x = tag.read_x
        if not x.size:
            return [tag.searched] if tag.searched else []
        if x.size > _MOST_RANGES and tag.is_sweep:
            return [(x[0], x[-1])]
        assert self._steps.emission
        swept, levels = _pooled([(sweep, np.ones(sweep.x.size, bool)) for sweep in sweeps])
        own = tag.values[~np.isnan(tag.values)]
        ranges = [(x.item(0), x.item(0))]
        for number in range(1, min(x.size, _MOST_RANGES + 1)):
            low, high = x.item(number - 1), x.item(number)
            between = levels[swept.searchsorted(low, "right") : swept.searchsorted(high)]
            ends, ripple = own[number - 1 : number + 1], self._steps.emission.excursion_db
            level = np.all((between >= ends.min() - ripple) & (between <= ends.max() + ripple))
            if level and (between.size or high - low <= self.policy.widest_hz):
                ranges[-1] = ranges[-1][0], high
            else:
                ranges.append((high, high))
        return ranges

    def _filled(self, sweep: Series, tags: list[Series], ranges: list[Range]) -> Flags:
        """The sweep's points that show an ambient signal or its skirt."""
        filled = np.zeros(sweep.x.size, dtype=bool)
        for low, high in ranges:
            filled[sweep.x.searchsorted(low) : sweep.x.searchsorted(high, "right")] |= low < high
        skirts = Skirts(sweep, self._steps, None)
        for tag in (tag for tag in tags if tag.read_x.size):
            filled |= skirts.of(tag.read_x, tag.values[~np.isnan(tag.values)])[1]
        return filled & ~np.isnan(sweep.values)

    def _filler(
        self, tag: Series, ranges: list[Range], parts: list[Series], x: Floats, levels: Floats
    ) -> Series:
        scan = parts[0]
        filler = replace(
            tag.part(np.full(tag.x.size, bool(x.size))),
            conditions=scan.conditions,
            posted_as=scan.posted_as,
            detector=scan.detector,
            rbw_hz=scan.rbw_hz,
            uncertainty=scan.uncertainty,
            uncertainty_unit=scan.uncertainty_unit,
            u_cispr=scan.u_cispr,
            searched=None if tag.x.size else tag.searched,
            holds=list(tag.holds),
            assumptions=list(tag.assumptions),
            working=None,
            borrowed=True,
        )
        if x.size:
            filler.values = np.interp(filler.x, x, levels)
        tag.tallies[0].used[:] = True
        switched_off = [one for one in self.switched_off if self._is_under(one, filler)]
        on = self._highest([tag, *(one for one in parts if one.is_sweep)], ranges)
        off = self._highest(switched_off, ranges)
        for ends, with_it_on, with_it_off in zip(ranges, on, off, strict=True):
            self._check(filler, tag.pointer, ends, with_it_on, with_it_off)
            for one in switched_off:
                one.tallies[0].used |= (ends[0] <= one.x) & (one.x <= ends[1])
        return filler

    def _check(self, filler: Series, pointer: str, ends: Range, on: float, off: float) -> None:
        """`on` and `off` are the highest levels in the range, with the equipment on and off."""
        policy = self.policy
        place = _place(ends)
        detail = say("ambient_interpolated", place=place)
        filler.assumptions.append(Assumption(code="ambient", detail=detail, pointer=pointer))
        if off == -np.inf:
            filler.doubts = [*filler.doubts, say("ambient_unsupported", place=place)]
        elif on - off > policy.support_db:
            detail = say("ambient_not_supported", place=place, gap=on - off)
            filler.holds.append(hold("ambient_not_supported", detail, pointer))

    def _highest(self, traces: list[Series], ranges: list[Range]) -> list[float]:
        """The highest reading in each range, give or take half a step and a bandwidth."""
        highest = [-np.inf] * len(ranges)
        for series in (one for one in traces if one.read_x.size):
            step_hz = self._steps.step_at(series, np.full(series.gaps.size, series.is_sweep))
            near = self._steps.tolerance(series, None, step_hz)
            below, above = series.x - near, series.x + near
            for number, (low, high) in enumerate(ranges):
                inside = series.values[(low <= above) & (below <= high)]
                highest[number] = float(np.fmax.reduce(inside, initial=highest[number]))
        return highest


def _runs(ranges: list[Range], clear_hz: Floats) -> list[Range]:
    """Ranges with no clear point of the scan between them are one. A list has no such points."""
    runs: list[Range] = []
    for low, high in sorted(ranges):
        if runs and clear_hz.size and np.ptp(clear_hz.searchsorted([runs[-1][1], low])) == 0:
            runs[-1] = runs[-1][0], max(runs[-1][1], high)
        else:
            runs.append((low, high))
    return runs


def _place(ends: Range) -> str:
    return " - ".join(dict.fromkeys(map(hertz, ends)))


def _pooled(chosen: list[tuple[Series, Flags]]) -> tuple[Floats, Floats]:
    """The frequencies and levels of the flagged readings, ascending."""
    x = np.concatenate([[], *(series.x[flags] for series, flags in chosen)])
    levels = np.concatenate([[], *(series.values[flags] for series, flags in chosen)])
    order = np.argsort(x, kind="stable")
    order = order[~np.isnan(levels[order])]
    return x[order], levels[order]
