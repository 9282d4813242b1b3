"""A rule's status, written out as a result."""

import math
from typing import Any

import numpy as np

from limitline.engine.conditions import fixed_by
from limitline.engine.lines.line import Cell
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import NOISE, tidy
from limitline.engine.series import key_of
from limitline.engine.verdicts.decision import show_uncertainty
from limitline.engine.verdicts.emissions import add_emissions
from limitline.engine.verdicts.groups import Evidence
from limitline.engine.verdicts.remeasure import add_finals
from limitline.engine.verdicts.sample import described
from limitline.engine.verdicts.status import RuleStatus, WorstPoint
from limitline.messages import say
from limitline.model.verdict import BandResult, Conditions, Result
from limitline.rulebook.format.rules import Rule

_MOST_LISTED = 1000


def result_of(rule_id: str, rule: Rule, rule_status: RuleStatus, evidence: Evidence) -> Result:
    equipment = evidence.equipment
    spec = equipment.ruleset.quantities[rule.quantity]
    judged = [one for group in rule_status.groups for one in group.judged]
    own = [one for one in judged if not one.series.borrowed]
    covered = sum(int(np.count_nonzero(one.cell >= 0)) for one in own)
    notes = [note for one in judged for note in (*one.series.notes, *one.notes)]
    worst = min(_deciding(rule_status), key=lambda worst_point: worst_point.margin, default=None)
    point = _worst_point(worst, rule_status) if worst else {}
    point.setdefault("basis", rule.basis or "printed")
    point["conditions"] = fixed_by(rule.when) | point.get("conditions", {})
    if rule.detector:
        point["conditions"]["detector"] = rule.detector
    unit = equipment.unit_of(rule.quantity)
    if worst and unit is None:
        point["attested"] = bool(point.pop("measured"))
    result = Result(
        **point,
        rule=rule_id,
        title=rule.title or spec.title,
        quantity=rule.quantity,
        group=rule.group,
        status=rule_status.status,
        reason=rule_status.reason,
        unit=unit,
        clause=equipment.remember(
            ("clause", id(rule)), lambda: equipment.version.cite(rule.clause)
        ),
        bands=_bands(rule, rule_status),
        failing=_failing(rule_status),
        missing=rule_status.missing[:_MOST_LISTED],
        points_judged=covered,
        points_unjudged=sum(_unjudged(one) for one in own if one.series.band is None),
        notes=list(dict.fromkeys(notes))[:50],
    )
    if worst:
        _explain_worst_point(result, worst, rule, evidence)
    if spec.emission:
        add_emissions(result, rule, rule_status, evidence, spec.emission.listed)
    add_finals(result, rule, rule_status.groups, evidence)
    if len(rule_status.missing) > _MOST_LISTED:
        result.notes.append(
            say("too_many_gaps", count=len(rule_status.missing), listed=_MOST_LISTED)
        )
    if rule.not_held:
        mask = evidence.masks.get(rule.quantity)
        declared = say("limit_declared", source=(mask and mask.source) or say("not_stated"))
        result.notes.append(declared if mask else rule.not_held)
    return result


def _unjudged(judged: Judged) -> int:
    series, outside = judged.series, judged.cell < 0
    if series.read is not None:
        outside &= series.read
    return int(np.count_nonzero(outside if series.claimed is None else outside & ~series.claimed))


def _failing(rule_status: RuleStatus) -> list[Conditions]:
    failed = [point.judged.series for point in rule_status.worst_points if point.status == "fail"]
    conditions = (series.posted_as or series.conditions for series in failed)
    return list({key_of(one): one for one in conditions}.values())[:_MOST_LISTED]


def _deciding(rule_status: RuleStatus) -> list[WorstPoint]:
    """A prescan peak may be further over the limit than the final reading that fails it."""
    return [
        worst_point for worst_point in rule_status.worst_points if worst_point.status == "fail"
    ] or rule_status.worst_points


def _worst_point(worst: WorstPoint, rule_status: RuleStatus) -> dict[str, Any]:
    judged, index = worst.spot
    fields = _fields(worst)
    fields["conditions"] = judged.series.posted_as or judged.series.conditions
    fields["basis"] = judged.line.cells[judged.cell.item(index)].basis
    if judged.line.held:
        tightest = min(
            _deciding(rule_status), key=lambda worst_point: worst_point.margin - worst_point.guard
        )
        fields["decision_margin"] = tidy(_without_noise(tightest), 10)
        fields["guard_band"] = tidy(tightest.guard)
    return fields


def _explain_worst_point(result: Result, worst: WorstPoint, rule: Rule, evidence: Evidence) -> None:
    judged, index = worst.spot
    cell = judged.line.cells[judged.cell.item(index)]
    if cell.band.note:
        result.notes.append(cell.band.note)
    show_uncertainty(result, judged, rule, evidence.decision, evidence.equipment)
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
    if worst.bound and (spec := evidence.equipment.ruleset.statistics):
        clause = evidence.equipment.version.cite(spec.clause)
        result.statistics = described(worst.bound, spec, evidence.samples, clause)


def _without_noise(worst_point: WorstPoint) -> float:
    room = worst_point.margin - worst_point.guard
    return 0.0 if abs(room) <= NOISE * worst_point.guard else room


def _fields(worst_point: WorstPoint) -> dict[str, Any]:
    judged, index = worst_point.spot
    fields = judged.fields(index)
    if worst_point.bound and "limit" in fields:
        sign = 1 if fields["bound"] == "max" else -1
        fields["margin"], fields["sample"] = tidy(worst_point.margin, 10), None
        fields["measured"] = tidy(fields["limit"] - sign * worst_point.margin)
    return fields


def _bands(rule: Rule, rule_status: RuleStatus) -> list[BandResult]:
    if not rule.bands:
        return []
    cells: dict[tuple[int, bool], Cell] = {}
    worst: dict[tuple[int, bool], WorstPoint] = {}

    def offer(worst_point: WorstPoint, cell: Cell) -> None:
        key = cell.index, cell.mirrored
        if key not in worst or worst_point.margin < worst[key].margin:
            worst[key], cells[key] = worst_point, cell

    all_judged = [one for group in rule_status.groups for one in group.judged]
    for cell in (cell for judged in all_judged for cell in judged.line.cells):
        cells.setdefault((cell.index, cell.mirrored), cell)
    bounds = [worst_point for worst_point in rule_status.worst_points if worst_point.bound]
    for worst_point in bounds:
        judged, index = worst_point.spot
        offer(worst_point, judged.line.cells[judged.cell[index]])
    for judged in (one for one in all_judged if one.series.located and not bounds):
        for number, part in judged.parts.items():
            margins = judged.final_margin[part]
            at = int(margins.argmin())
            if judged.cell.item(part.start + at) != number:  # An edge that another band governs.
                margins = np.where(judged.cell[part] == number, margins, np.inf)
                at = int(margins.argmin())
            if (margin := margins.item(at)) < np.inf:
                worst_point = WorstPoint((judged, part.start + at), margin, 0, "pass", None)
                offer(worst_point, judged.line.cells[number])
    is_angle = any(judged.line.axis == "angle" for judged in all_judged)
    low, high = ("from_deg", "to_deg") if is_angle else ("from_hz", "to_hz")
    bands = []
    for key, cell in sorted(cells.items(), key=lambda item: item[1].start):
        fields = _fields(worst[key]) if key in worst else {}
        fields[low] = cell.start if math.isfinite(cell.start) else None
        fields[high] = cell.stop if math.isfinite(cell.stop) else None
        bands.append(BandResult(**fields, basis=cell.basis, alternatives=cell.band.alternatives))
    return bands
