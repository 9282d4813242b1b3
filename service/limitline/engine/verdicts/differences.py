"""The difference between two readings of one quantity, such as the gain at -10 °C and at 20 °C."""

from dataclasses import replace
from itertools import product

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.lines.line import Cell, line_for
from limitline.engine.series import Series, Working, described
from limitline.engine.sweeps.steps import SLACK, Steps
from limitline.engine.validity import is_valid, telling_apart
from limitline.engine.verdicts.joining import end_to_end, joined
from limitline.messages import say
from limitline.model.refusal import TooLarge
from limitline.model.traces import Flags, Floats
from limitline.model.verdict import Assumption, Conditions
from limitline.rulebook.format.rules import Rule, Source

_MOST_PAIRS = 400


def is_reference(series: Series, source: Source) -> bool:
    """It states the conditions of the reading that is subtracted."""
    return bool(source.reference) and source.reference.items() <= series.conditions.items()


def differences(
    rule: Rule, source: Source, traces: list[Series], posted: list[Series], equipment: Equipment
) -> list[Series]:
    """Each of `traces` less each of its references, wherever both have a reading."""
    first = traces[0]
    steps = Steps(rule, line_for(rule, equipment, equipment.variables(first.conditions)), equipment)
    stated, unstated = _references(rule, source, first, posted, equipment)
    found = _pairs(traces, stated, source, steps)
    if unstated:
        left = _unpaired(traces, found, steps) if found else traces
        for series in _pairs(left, unstated, source, steps):
            detail = say(
                "taken_as_reference",
                quantity=first.quantity,
                conditions=described(dict(source.reference)),
            )
            assumed = Assumption(code="default", detail=detail, pointer=series.origins[-1])
            found.append(replace(series, assumptions=[assumed]))
    return found


def _references(
    rule: Rule, source: Source, series: Series, posted: list[Series], equipment: Equipment
) -> tuple[list[Series], list[Series]]:
    """The readings that state the reference conditions, and those that leave them unstated."""

    def the_rest(conditions: Conditions) -> Conditions:
        others = {name: v for name, v in conditions.items() if name not in source.reference}
        return telling_apart(others, rule, equipment)

    def taken_under(wanted: Conditions) -> list[Series]:
        return [
            other
            for other in posted
            if other.sample == series.sample
            and the_rest(other.conditions) == wanted
            and (series.can_only_fail or is_valid(wanted, rule.valid))
        ]

    own = the_rest(series.conditions)
    alike = taken_under(own)
    if series.can_only_fail and not alike:
        # A short soak is this reading's alone, where a control's setting is the reference's too.
        alike = taken_under(
            {
                name: value
                for name, value in own.items()
                if isinstance(value, str) or is_valid({name: value}, rule.valid)
            }
        )
    stated = [other for other in alike if is_reference(other, source)]
    return stated, [one for one in alike if one.conditions.keys().isdisjoint(source.reference)]


def _unpaired(traces: list[Series], found: list[Series], steps: Steps) -> list[Series]:
    paired = np.concatenate([series.x for series in found])
    left = []
    for trace in traces:
        limited = np.zeros(trace.x.size, dtype=bool)
        for span in steps.line.spans(trace.x):
            limited[span] = True
        if (rest := limited & ~np.isin(trace.x, paired)).any():
            left.append(trace.part(rest))
    return left


def _pairs(
    traces: list[Series], references: list[Series], source: Source, steps: Steps
) -> list[Series]:
    located = ([one for one in side if one.located] for side in (traces, references))
    readings, subtracted = map(end_to_end, located)
    if len(readings) * len(subtracted) > _MOST_PAIRS:
        raise TooLarge(say("too_many_pairs", most=_MOST_PAIRS), pointer=traces[-1].pointer)
    pairs = (_difference(*pair, source, steps) for pair in product(readings, subtracted))
    return [series for series in pairs if series.x.size]


def _difference(reading: Series, reference: Series, source: Source, steps: Steps) -> Series:
    if np.array_equal(reading.x, reference.x):
        x, own, other = reading.x, reading.values, reference.values
    else:
        parts = [_on_one_grid(reading, reference, cell, steps) for cell in steps.line.cells]
        x, own, other = np.concatenate([np.empty((3, 0)), *parts], axis=1)
        order = np.argsort(x, kind="stable")
        x, own, other = x[order], own[order], other[order]
    named = ", ".join(f"{name} {value}" for name, value in source.reference.items())
    working = Working(
        f"from {reading.quantity}",
        say("formula_difference", quantity=reading.quantity, conditions=named),
        steps.rule.clause.method,
        {"reading": own, "reference": other},
    )
    return replace(
        joined([reading, reference]),
        x=x,
        values=own - other,
        working=working,
        minuend=reading.tallies,
    )


def _on_one_grid(reading: Series, reference: Series, cell: Cell, steps: Steps) -> Floats:
    """Three rows: frequencies in the band, and each trace's level there.

    They are each trace's own points and the required frequencies, where the other covers them.
    """
    ours, theirs = cell.span(reading.x), cell.span(reference.x)
    required = np.array([f for options in cell.at for f in options], dtype=np.float64)
    x = np.concatenate((reading.x[ours], reference.x[theirs], required))
    own, has_own = _levels_at(x, reading, cell, steps)
    other, has_other = _levels_at(x, reference, cell, steps)
    # A frequency that was read twice keeps both readings.
    first, second = ours.stop - ours.start, theirs.stop - theirs.start
    own[:first], other[first : first + second] = reading.values[ours], reference.values[theirs]
    rows = np.array([x, own, other])[:, has_own & has_other]
    return np.asarray(np.unique(rows, axis=1))


def _levels_at(x: Floats, trace: Series, cell: Cell, steps: Steps) -> tuple[Floats, Flags]:
    """The trace's level at each of `x`, and whether it has a reading or a fine sweep there."""
    after = trace.x.searchsorted(x)
    below, above = trace.x.take(after - 1, mode="clip"), trace.x.take(after, mode="clip")
    tolerance = steps.equipment.ruleset.policy.frequency_tolerance * x
    near = np.minimum(np.abs(x - below), np.abs(above - x)) <= tolerance
    swept = (below < x) & (x < above) & (above - below <= steps.largest(trace, cell, below) * SLACK)
    # Past the band's edge the response falls away, so only points in the band tell its level.
    inside = cell.span(trace.x)
    if inside.start < inside.stop:
        levels = np.interp(x, trace.x[inside], trace.values[inside])
    else:
        levels = np.interp(x, trace.x, trace.values)
    nearest = np.where(np.abs(x - below) <= np.abs(above - x), after - 1, after)
    spot = near & ~swept
    levels[spot] = trace.values.take(nearest[spot], mode="clip")
    return levels, near | swept
