"""A tagged source, such as a local oscillator, claims its peak from an untagged sweep."""

from dataclasses import replace

import numpy as np

from limitline.engine.conditions import selects
from limitline.engine.lines.line import line_for
from limitline.engine.lines.margins import compare
from limitline.engine.series import Series
from limitline.engine.subject import Subject
from limitline.engine.sweeps.peaks import skirts
from limitline.engine.sweeps.steps import Steps
from limitline.model.verdict import Conditions
from limitline.rulebook.format.rules import Rule

_WIDEST = 5
"""A claim ends this many bandwidths or steps out, so that it cannot swallow a broad hump."""


def is_tagged(series: Series, subject: Subject) -> bool:
    tags = subject.version.tags
    return any(series.conditions.get(name, plain) != plain for name, plain in tags.items())


def untagged(conditions: Conditions, subject: Subject) -> Conditions:
    """The conditions that a tagged reading and the sweep around it have in common."""
    known, tags = subject.ruleset.conditions, subject.version.tags
    return {n: v for n, v in conditions.items() if n not in tags and not known[n].of_source}


def claim(evidence: list[Series], subject: Subject) -> list[Series]:
    """Marks the claimed points, and returns them as readings of the source that claimed them.

    They are judged against that source's limit, so a sweep that reads higher than the tagged
    reading is not waved through. A source with no limit at its frequency claims nothing.
    """
    borrowed = []
    for tagged in evidence:
        if not tagged.located or not is_tagged(tagged, subject):
            continue
        rules = [r for r in subject.rules_fed_by(tagged.quantity) if r.listed]
        rules = [rule for rule in rules if selects(rule.when, tagged, subject)]
        shared = untagged(tagged.conditions, subject)
        for sweep in evidence:
            alike = (sweep.quantity, sweep.sample) == (tagged.quantity, tagged.sample)
            if not alike or not sweep.read_x.size or is_tagged(sweep, subject):
                continue
            own = untagged(sweep.conditions, subject)
            clash = any(
                tagged.conditions.get(name, value) != value
                for name, value in sweep.conditions.items()
                if name not in subject.version.tags
            )
            if own == shared and not clash:
                borrowed += _take(tagged, rules, sweep, subject)
    return borrowed


def _take(tagged: Series, rules: list[Rule], sweep: Series, subject: Subject) -> list[Series]:
    variables = subject.variables(tagged.conditions)
    limited, covered = np.zeros(tagged.x.size, dtype=bool), np.zeros(sweep.x.size, dtype=bool)
    for rule in rules:
        line = line_for(rule, subject, variables)
        limited |= compare(tagged, line, None).cell >= 0
        for cell in line.cells:
            covered[cell.span(sweep.x)] = True
    taken = np.zeros(sweep.x.size, dtype=bool)
    for rule in subject.rules_fed_by(sweep.quantity):
        if rule.listed or not selects(rule.when, sweep, subject):
            continue
        steps = Steps(rule, line_for(rule, subject, subject.variables(sweep.conditions)), subject)
        cells = compare(sweep, steps.line, None).cell
        for f in tagged.x[limited]:
            nearest = np.argmin(np.abs(sweep.x - f), keepdims=True)
            reach = float(steps.reach(sweep, cells[nearest], nearest)[0]) + 1e-3
            window = np.arange(*sweep.x.searchsorted([f - reach, f + reach]))
            window = window[~np.isnan(sweep.values[window])]
            if not window.size:
                continue
            top = int(window[np.argmax(sweep.values[window])])
            level = window[sweep.values[window] == sweep.values[top]]
            peak = skirts(sweep.values, int(level[0]), int(level[-1]))
            peak = slice(top, top + 1) if sweep.listed else peak
            taken[peak] |= np.abs(sweep.x[peak] - f) <= _WIDEST * reach
    taken &= covered
    if not taken.any():
        return []
    sweep.claimed = taken if sweep.claimed is None else sweep.claimed | taken
    runs = np.split(np.flatnonzero(taken), np.flatnonzero(np.diff(np.flatnonzero(taken)) > 1) + 1)
    return [
        replace(
            sweep,
            conditions=tagged.conditions,
            posted_as=tagged.posted_as,
            x=sweep.x[run],
            values=sweep.values[run],
            searched=None,
            working=None,
            claimed=None,
            borrowed=True,
            step_hz=0.0 if sweep.listed else _spacing(sweep, int(run[0])),
        )
        for run in runs
    ]


def _spacing(sweep: Series, index: int) -> float:
    steps = np.diff(sweep.x[max(index - 1, 0) : index + 2])
    return float(steps.min()) if steps.size else 0.0
