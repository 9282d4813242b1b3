"""A rule's outcome, written out as a result."""

from typing import Any

import numpy as np

from limitline.engine.conditions import fixed_by
from limitline.engine.lines.line import Cell
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import NOISE, tidy
from limitline.engine.sweeps.detectors import emissions
from limitline.engine.verdicts.groups import Bench, Spot
from limitline.engine.verdicts.outcome import Finding, Outcome
from limitline.engine.verdicts.sample import described
from limitline.model.verdict import BandResult, Point, Result
from limitline.rulebook.format.rules import Rule

_MOST_LISTED = 1000


def result_of(rule_id: str, rule: Rule, outcome: Outcome, bench: Bench) -> Result:
    subject = bench.subject
    spec = subject.ruleset.quantities[rule.quantity]
    judged = [one for group in outcome.groups for one in group.judged]
    own = [one for one in judged if not one.series.borrowed]
    covered = sum(int(np.count_nonzero(one.cell >= 0)) for one in own)
    notes = [note for one in judged for note in one.series.notes]
    result = Result(
        rule=rule_id,
        title=rule.title or spec.title,
        quantity=rule.quantity,
        group=rule.group,
        conditions=fixed_by(rule.when),
        status=outcome.status,
        reason=outcome.reason,
        unit=subject.unit_of(rule.quantity),
        clause=subject.version.cite(rule.clause),
        basis=rule.basis or "printed",
        bands=_bands(rule, outcome),
        missing=outcome.missing[:_MOST_LISTED],
        remeasure=_remeasure(outcome),
        points_judged=covered,
        points_unjudged=sum(_unjudged(one) for one in own if one.series.band is None),
        notes=list(dict.fromkeys(notes))[:50],
    )
    if outcome.findings:
        _add_worst_point(result, rule, outcome, bench)
    if rule.detector:
        result.conditions = result.conditions | {"detector": rule.detector}
    if spec.emission:
        _add_emissions(result, rule, outcome, bench, spec.emission.listed)
    for name, count in (
        ("peaks to remeasure", len(outcome.remeasure)),
        ("gaps", len(outcome.missing)),
    ):
        if count > _MOST_LISTED:
            result.notes.append(f"There are {count} {name}; {_MOST_LISTED} are listed.")
    if rule.not_held:
        mask = bench.masks.get(rule.quantity)
        declared = f"The lab declared this limit. Source: {(mask and mask.source) or 'not stated'}."
        result.notes.append(declared if mask else rule.not_held)
    return result


def _unjudged(judged: Judged) -> int:
    series = judged.series
    outside = (judged.cell < 0) & ~np.isnan(series.values)
    return int(np.count_nonzero(outside if series.claimed is None else outside & ~series.claimed))


def _add_worst_point(result: Result, rule: Rule, outcome: Outcome, bench: Bench) -> None:
    # A prescan peak may be further over the limit than the final reading that fails it.
    deciding = [f for f in outcome.findings if f.status == "fail"] or outcome.findings
    worst = min(deciding, key=lambda finding: finding.margin)
    judged, index = worst.spot
    point = _point(worst)
    if result.unit is None:
        result.attested, point.measured = bool(point.measured), None
    for name, value in point:
        setattr(result, name, value)
    result.conditions = fixed_by(rule.when) | (judged.series.posted_as or judged.series.conditions)
    cell = judged.line.cells[judged.cell[index]]
    result.basis = cell.basis
    if cell.band.note:
        result.notes.append(cell.band.note)
    if judged.line.held:
        tightest = min(deciding, key=lambda finding: finding.margin - finding.guard)
        result.decision_margin = tidy(_without_noise(tightest), 10)
        result.guard_band = tidy(tightest.guard)
    if judged.series.working:
        result.derivation = judged.series.working.at(index, float(judged.series.values[index]))
    if judged.values[index] != judged.series.values[index]:
        result.notes.append(
            f"The reading was raised from a bandwidth of {judged.series.rbw_hz:g} Hz to the "
            f"reference bandwidth of {cell.band.reference_bandwidth_hz:g} Hz."
        )
    elif cell.band.reference_bandwidth_hz and judged.series.rbw_hz is None:
        result.notes.append(
            f"The reading is taken as the power in {cell.band.reference_bandwidth_hz:g} Hz."
        )
    if spec := worst.bound and bench.subject.ruleset.statistics:
        assert worst.bound
        clause = bench.subject.version.cite(spec.clause)
        result.statistics = described(worst.bound, spec, bench.samples, clause)


def _without_noise(finding: Finding) -> float:
    room = finding.margin - finding.guard
    return 0.0 if abs(room) <= NOISE * finding.guard else room


def _point(finding: Finding) -> Point:
    judged, index = finding.spot
    point = judged.point(index)
    if finding.bound and point.limit is not None:
        sign = 1 if point.bound == "max" else -1
        point.margin, point.sample = tidy(finding.margin, 10), None
        point.measured = tidy(point.limit - sign * finding.margin)
    return point


def _bands(rule: Rule, outcome: Outcome) -> list[BandResult]:
    if not rule.bands:
        return []
    cells: dict[tuple[int, bool], Cell] = {}
    worst: dict[tuple[int, bool], tuple[Finding, Cell]] = {}

    def offer(finding: Finding, cell: Cell) -> None:
        key = cell.index, cell.mirrored
        if key not in worst or finding.margin < worst[key][0].margin:
            worst[key] = finding, cell

    bounds = [finding for finding in outcome.findings if finding.bound]
    for finding in bounds:
        judged, index = finding.spot
        offer(finding, judged.line.cells[judged.cell[index]])
    for judged in (one for group in outcome.groups for one in group.judged):
        for number, cell in enumerate(judged.line.cells):
            cells.setdefault((cell.index, cell.mirrored), cell)
            part = cell.span(judged.series.x)
            if bounds or not judged.series.located or part.start == part.stop:
                continue
            margins = np.where(judged.cell[part] == number, judged.standing[part], np.inf)
            at = int(margins.argmin())
            if margins[at] < np.inf:
                offer(Finding((judged, part.start + at), margins[at], 0, "pass", None), cell)
    is_angle = any(g.steps and g.steps.line.axis == "angle" for g in outcome.groups)
    bands = []
    for key, cell in cells.items():
        fields: dict[str, Any] = dict(_point(worst[key][0])) if key in worst else {}
        cell = worst[key][1] if key in worst else cell
        names = ("from_deg", "to_deg") if is_angle else ("from_hz", "to_hz")
        fields |= {
            n: x for n, x in zip(names, (cell.start, cell.stop), strict=True) if np.isfinite(x)
        }
        bands.append(
            (
                cell.start,
                BandResult(**fields, basis=cell.basis, alternatives=cell.band.alternatives),
            )
        )
    return [band for _, band in sorted(bands, key=lambda entry: entry[0])]


def _remeasure(outcome: Outcome) -> list[Point]:
    """Under the conditions that still lack a final, in order of frequency."""
    worst_first = sorted(outcome.remeasure, key=lambda spot: spot[0].margin[spot[1]])
    points = {}
    for judged, index in reversed(worst_first[:_MOST_LISTED]):
        point = judged.point(index)
        point.conditions = point.conditions | judged.series.conditions
        points[point.frequency_hz or 0, str(point.conditions), point.sample or ""] = point
    return [points[key] for key in sorted(points)]


def _add_emissions(result: Result, rule: Rule, outcome: Outcome, bench: Bench, count: int) -> None:
    unit = bench.unit_of(rule)
    found: list[tuple[Spot, float]] = []
    totals = []
    for group in outcome.groups:
        if group.steps is None:
            continue
        spots = emissions(group.judged, group.steps, unit, _MOST_LISTED if rule.total else count)
        if rule.total:
            spots, total = _totalled(spots, rule.total.above_fraction)
            totals += [(total, len(spots))] if total is not None else []
        spots.sort(key=lambda spot: spot[0].margin[spot[1]])
        for judged, index in spots if totals else spots[: 4 * count]:
            at = np.array([index])
            located = judged.series.located
            reach = group.steps.reach(judged.series, judged.cell[at], at)[0] if located else 0
            found.append(((judged, index), float(reach)))
    found.sort(key=lambda entry: entry[0][0].margin[entry[0][1]])
    count = max([count, *(number for _, number in totals)])
    taken: list[float] = []
    for (judged, index), reach in found:
        x = float(judged.series.x[index])
        if len(taken) < count and not any(abs(x - other) <= reach for other in taken):
            taken.append(x)
            result.emissions.append(judged.point(index))
    if totals:
        result.total = tidy(max(totals)[0])


def _totalled(spots: list[Spot], fraction: float) -> tuple[list[Spot], float | None]:
    """Once one emission is over the fraction of its limit: all that count, and their sum."""

    def is_over(spot: Spot) -> bool:
        judged, index = spot
        return bool(judged.values[index] > fraction * judged.limit_at(index)[0] * (1 + NOISE))

    if not any(map(is_over, spots)):
        return spots, None
    # The ripples of a sweep's noise floor are no emissions; whatever the lab listed is one.
    counted = [s for s in spots if is_over(s) or s[0].series.listed or s[0].series.x.size < 100]
    return counted, sum(float(judged.values[index]) for judged, index in counted)
