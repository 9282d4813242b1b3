"""A rule's outcome, written out as a result."""

import math
from typing import Any

import numpy as np

from limitline.engine.conditions import fixed_by
from limitline.engine.lines.line import Cell
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import NOISE, tidy
from limitline.engine.sweeps.detectors import emissions
from limitline.engine.sweeps.steps import Steps
from limitline.engine.verdicts.decision import show_uncertainty
from limitline.engine.verdicts.groups import Bench, Spot
from limitline.engine.verdicts.outcome import Finding, Outcome
from limitline.engine.verdicts.remeasure import add_finals
from limitline.engine.verdicts.sample import described
from limitline.messages import say
from limitline.model.verdict import BandResult, Result
from limitline.rulebook.format.rules import Rule

_MOST_LISTED = 1000


def result_of(rule_id: str, rule: Rule, outcome: Outcome, bench: Bench) -> Result:
    subject = bench.subject
    spec = subject.ruleset.quantities[rule.quantity]
    judged = [one for group in outcome.groups for one in group.judged]
    own = [one for one in judged if not one.series.borrowed]
    covered = sum(int(np.count_nonzero(one.cell >= 0)) for one in own)
    notes = [note for one in judged for note in (*one.series.notes, *one.notes)]
    worst = min(_deciding(outcome), key=lambda finding: finding.margin, default=None)
    point = _worst_point(worst, outcome) if worst else {}
    point.setdefault("basis", rule.basis or "printed")
    point["conditions"] = fixed_by(rule.when) | point.get("conditions", {})
    if rule.detector:
        point["conditions"]["detector"] = rule.detector
    unit = subject.unit_of(rule.quantity)
    if worst and unit is None:
        point["attested"] = bool(point.pop("measured"))
    result = Result(
        **point,
        rule=rule_id,
        title=rule.title or spec.title,
        quantity=rule.quantity,
        group=rule.group,
        status=outcome.status,
        reason=outcome.reason,
        unit=unit,
        clause=subject.remember(("clause", id(rule)), lambda: subject.version.cite(rule.clause)),
        bands=_bands(rule, outcome),
        missing=outcome.missing[:_MOST_LISTED],
        points_judged=covered,
        points_unjudged=sum(_unjudged(one) for one in own if one.series.band is None),
        notes=list(dict.fromkeys(notes))[:50],
    )
    if worst:
        _explain_worst_point(result, worst, rule, bench)
    if spec.emission:
        _add_emissions(result, rule, outcome, bench, spec.emission.listed)
    add_finals(result, rule, outcome.groups, bench)
    if len(outcome.missing) > _MOST_LISTED:
        result.notes.append(say("too_many_gaps", count=len(outcome.missing), listed=_MOST_LISTED))
    if rule.not_held:
        mask = bench.masks.get(rule.quantity)
        declared = say("limit_declared", source=(mask and mask.source) or say("not_stated"))
        result.notes.append(declared if mask else rule.not_held)
    return result


def _unjudged(judged: Judged) -> int:
    series, outside = judged.series, judged.cell < 0
    if series.read is not None:
        outside &= series.read
    return int(np.count_nonzero(outside if series.claimed is None else outside & ~series.claimed))


def _deciding(outcome: Outcome) -> list[Finding]:
    """A prescan peak may be further over the limit than the final reading that fails it."""
    return [finding for finding in outcome.findings if finding.status == "fail"] or outcome.findings


def _worst_point(worst: Finding, outcome: Outcome) -> dict[str, Any]:
    judged, index = worst.spot
    fields = _fields(worst)
    fields["conditions"] = judged.series.posted_as or judged.series.conditions
    fields["basis"] = judged.line.cells[judged.cell.item(index)].basis
    if judged.line.held:
        tightest = min(_deciding(outcome), key=lambda finding: finding.margin - finding.guard)
        fields["decision_margin"] = tidy(_without_noise(tightest), 10)
        fields["guard_band"] = tidy(tightest.guard)
    return fields


def _explain_worst_point(result: Result, worst: Finding, rule: Rule, bench: Bench) -> None:
    judged, index = worst.spot
    cell = judged.line.cells[judged.cell.item(index)]
    if cell.band.note:
        result.notes.append(cell.band.note)
    show_uncertainty(result, judged, rule, bench.decision, bench.subject)
    if judged.series.working:
        result.derivation = judged.series.working.at(index, float(judged.series.values[index]))
    if judged.values[index] != judged.series.values[index]:
        result.notes.append(
            say(
                "raised_to_reference_bandwidth",
                rbw_hz=judged.series.rbw_hz,
                reference_hz=cell.band.reference_bandwidth_hz,
            )
        )
    elif cell.band.reference_bandwidth_hz and judged.series.rbw_hz is None:
        result.notes.append(
            say("taken_in_reference_bandwidth", reference_hz=cell.band.reference_bandwidth_hz)
        )
    if worst.bound and (spec := bench.subject.ruleset.statistics):
        clause = bench.subject.version.cite(spec.clause)
        result.statistics = described(worst.bound, spec, bench.samples, clause)


def _without_noise(finding: Finding) -> float:
    room = finding.margin - finding.guard
    return 0.0 if abs(room) <= NOISE * finding.guard else room


def _fields(finding: Finding) -> dict[str, Any]:
    judged, index = finding.spot
    fields = judged.fields(index)
    if finding.bound and "limit" in fields:
        sign = 1 if fields["bound"] == "max" else -1
        fields["margin"], fields["sample"] = tidy(finding.margin, 10), None
        fields["measured"] = tidy(fields["limit"] - sign * finding.margin)
    return fields


def _bands(rule: Rule, outcome: Outcome) -> list[BandResult]:
    if not rule.bands:
        return []
    cells: dict[tuple[int, bool], Cell] = {}
    worst: dict[tuple[int, bool], Finding] = {}

    def offer(finding: Finding, cell: Cell) -> None:
        key = cell.index, cell.mirrored
        if key not in worst or finding.margin < worst[key].margin:
            worst[key], cells[key] = finding, cell

    all_judged = [one for group in outcome.groups for one in group.judged]
    for cell in (cell for judged in all_judged for cell in judged.line.cells):
        cells.setdefault((cell.index, cell.mirrored), cell)
    bounds = [finding for finding in outcome.findings if finding.bound]
    for finding in bounds:
        judged, index = finding.spot
        offer(finding, judged.line.cells[judged.cell[index]])
    for judged in (one for one in all_judged if one.series.located and not bounds):
        for number, part in judged.parts.items():
            margins = judged.standing[part]
            at = int(margins.argmin())
            if judged.cell.item(part.start + at) != number:  # An edge that another band governs.
                margins = np.where(judged.cell[part] == number, margins, np.inf)
                at = int(margins.argmin())
            if (margin := margins.item(at)) < np.inf:
                finding = Finding((judged, part.start + at), margin, 0, "pass", None)
                offer(finding, judged.line.cells[number])
    is_angle = any(judged.line.axis == "angle" for judged in all_judged)
    low, high = ("from_deg", "to_deg") if is_angle else ("from_hz", "to_hz")
    bands = []
    for key, cell in sorted(cells.items(), key=lambda item: item[1].start):
        fields = _fields(worst[key]) if key in worst else {}
        fields[low] = cell.start if math.isfinite(cell.start) else None
        fields[high] = cell.stop if math.isfinite(cell.stop) else None
        bands.append(BandResult(**fields, basis=cell.basis, alternatives=cell.band.alternatives))
    return bands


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
        spots.sort(key=_margin_at)
        found += _with_reach(spots if totals else spots[: 4 * count], group.steps)
    found.sort(key=lambda entry: _margin_at(entry[0]))
    count = max([count, *(number for _, number in totals)])
    taken: list[float] = []
    for (judged, index), reach in found:
        x = judged.series.x.item(index)
        for other in taken:
            if abs(x - other) <= reach:
                break
        else:
            taken.append(x)
            result.emissions.append(judged.point(index))
        if len(taken) == count:
            break
    if totals:
        result.total = tidy(max(totals)[0])


def _margin_at(spot: Spot) -> float:
    return spot[0].margin.item(spot[1])


def _with_reach(spots: list[Spot], steps: Steps) -> list[tuple[Spot, float]]:
    reaches: dict[Spot, float] = {}
    for judged in {judged for judged, _ in spots if judged.series.located}:
        own = [spot for spot in spots if spot[0] is judged]
        at = np.array([index for _, index in own])
        reach = steps.resolution(judged.series, judged.cell[at], at)
        reaches.update(zip(own, reach.tolist(), strict=True))
    return [(spot, reaches.get(spot, 0.0)) for spot in spots]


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
