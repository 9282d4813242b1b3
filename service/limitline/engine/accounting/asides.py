"""Readings that were kept from the rules, and are still compared with their limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from limitline.engine.accounting.fates import Fate, Share
from limitline.engine.evidence.limited import in_a_band
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import hertz, position
from limitline.engine.series import Series
from limitline.engine.verdicts.drafts import Scope, in_scope
from limitline.engine.verdicts.groups import Evidence, grouped, judged_group
from limitline.engine.verdicts.selection import select
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import Flags


@dataclass(frozen=True)
class Breach:
    """A reading that the lab set aside, and that breaks a limit."""

    rule_id: str
    pointer: str
    detail: str


def breaches(asides: list[Series], evidence: Evidence, scope: Scope) -> list[Breach]:
    """The worst reading of each informative or cut-off series that breaks a rule's limit."""
    chosen = [series for series in asides if series.aside and series.aside.is_compared]
    pointers = {series.tallies[0]: series.pointer for series in chosen}
    found: dict[tuple[str, str], tuple[float, Breach]] = {}
    for rule_id, judged in _compared(chosen, evidence, scope):
        if not judged.margin.size:
            continue
        index = int(judged.margin.argmin())
        margin = judged.margin.item(index)
        pointer = next(pointers[tally] for tally in judged.series.tallies if tally in pointers)
        worst_yet, _ = found.get((rule_id, pointer), (judged.threshold, None))
        if margin < worst_yet and (judged.line.held or not judged.line.cells[0].bounded):
            detail = _breach(judged, index, rule_id, evidence)
            found[rule_id, pointer] = margin, Breach(rule_id, pointer, detail)
    return [breach for _, breach in found.values()]


def _breach(judged: Judged, index: int, rule_id: str, evidence: Evidence) -> str:
    rule = evidence.equipment.rules[rule_id]
    unit = evidence.equipment.unit_of(rule.quantity)
    if unit is None:
        return say("aside_attestation_fails", quantity=rule.quantity)
    suffix = "" if unit == "1" else f" {unit}"
    reading = f"{judged.values[index]:.6g}{suffix}"
    if judged.series.located:
        where = position(judged.series.x[index], judged.line.axis)
        reading = say("reading_at", reading=reading, position=where)
    limit = f"{judged.limit_at(index)[0]:.6g}{suffix}"
    return say("aside_breaks_limit", quantity=rule.quantity, reading=reading, limit=limit)


def _compared(
    asides: list[Series], evidence: Evidence, scope: Scope
) -> Iterator[tuple[str, Judged]]:
    """Each comparison that one of `asides` has a part in, were it not set aside."""
    if not asides:
        return
    equipment, plain = evidence.equipment, replace(evidence, decision="simple")
    tallies = {series.tallies[0] for series in asides}
    for rule_id, rule in equipment.rules.items():
        names = (rule.quantity, rule.source and rule.source.quantity)
        own = [replace(series, impossible=[]) for series in asides if series.quantity in names]
        if not own or rule.alternative_of or rule.need == "optional" or not in_scope(rule, scope):
            continue
        others = [series for series in evidence.series if rule.source and series.quantity in names]
        # One series that no limit can be worked out for must not hide the rest.
        for posted in [own + others] if rule.source else [[series] for series in own]:
            try:
                taken = select(rule, posted, equipment).series
                taken = [series for series in taken if not tallies.isdisjoint(series.tallies)]
                for group in grouped(rule, taken, plain):
                    for judged in judged_group(rule, group, plain, "held").judged:
                        yield rule_id, judged
            except Refusal:
                continue


def shares_of_aside(series: Series, evidence: Evidence, scope: Scope) -> list[Share]:
    assert series.aside
    every = np.ones(series.x.size, dtype=bool)
    if not series.aside.uncorrected:
        return [Share(Fate.SET_ASIDE, every, series.aside.why)]
    limited = _uncorrected_in_a_band(series, evidence, scope)
    shares = [Share(Fate.SET_ASIDE, ~limited, series.aside.why)]
    if limited.any():
        why = say(
            "past_the_correction",
            table=series.aside.why,
            frequency=hertz(series.x[limited][0]) if series.located else "",
        )
        shares.append(Share(Fate.UNACCOUNTED, limited, why))
    return shares


def _uncorrected_in_a_band(series: Series, evidence: Evidence, scope: Scope) -> Flags:
    """The readings past a correction's table that a limit covers and no other sweep speaks for."""
    equipment = evidence.equipment
    if not any(in_scope(rule, scope) for rule in equipment.rules_fed_by(series.quantity)):
        return np.zeros(series.x.size, dtype=bool)
    limited = in_a_band(series.x, series.quantity, equipment) & ~np.isnan(series.values)
    if not series.is_sweep:
        return limited
    met, broken = np.zeros(series.x.size, dtype=bool), np.zeros(series.x.size, dtype=bool)
    for _, judged in _compared([series], evidence, scope):
        tally = series.tallies[0]
        met |= tally.at(judged.series.x, judged.cell >= 0)
        broken |= tally.at(judged.series.x, judged.margin < 0)
    return limited & ~(met & ~broken & _swept_by_another(series, evidence))


def _swept_by_another(series: Series, evidence: Evidence) -> Flags:
    covered = np.zeros(series.x.size, dtype=bool)
    for other in evidence.series:
        alike = (other.quantity, other.conditions, other.sample, other.detector) == (
            series.quantity,
            series.conditions,
            series.sample,
            series.detector,
        )
        if alike and other.is_sweep and other.read_x.size and not other.borrowed:
            covered |= (other.read_x[0] <= series.x) & (series.x <= other.read_x[-1])
    return covered
