"""Noting on each tally which readings a rule has judged or used."""

import numpy as np

from limitline.engine.lines.margins import Judged
from limitline.engine.verdicts.status import RuleStatus
from limitline.rulebook.format.rules import Rule


def mark_readings(rule: Rule, rule_status: RuleStatus) -> None:
    for group in (*rule_status.groups, *rule_status.left_out):
        for series in group.series:
            for tally in series.tallies:
                tally.taken |= not series.can_only_fail
                tally.waiting |= group.steps is None
    for group in rule_status.groups:
        for judged in group.judged:
            _mark(rule, judged, counted=True)
    for group in rule_status.left_out:
        for judged in group.judged:
            if not judged.series.can_only_fail:
                _mark(rule, judged, counted=False)


def _mark(rule: Rule, judged: Judged, counted: bool) -> None:
    """A comparison that no result counts accounts only for readings that met the limit."""
    series = judged.series
    compared = judged.cell >= 0
    if not counted:
        compared &= judged.margin >= judged.threshold
    x = series.x if series.read_at is None else series.read_at
    settled = None if judged.final_margin is judged.margin else np.isinf(judged.final_margin)
    for tally in series.tallies:
        if series.quantity != rule.quantity:
            tally.used |= tally.at(x, compared)
        elif settled is None:
            tally.judged |= tally.at(x, compared)
        else:
            tally.judged |= tally.at(x, compared & ~settled)
            tally.used |= tally.at(x, compared & settled)
    if series.borrowed or series.can_only_fail or series.band is not None:
        return
    for tally in series.minuend or series.tallies:
        for cell in judged.line.cells:
            if not cell.band.only_at and not judged.leaves_out(cell):
                tally.owed[cell.span(tally.x) if series.located else slice(None)] = True
