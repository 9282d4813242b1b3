"""The readings that a rule judges: those of its quantity, and those that follow from others."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitline.engine.conditions import meets, selects
from limitline.engine.evidence.operations import window_ripple
from limitline.engine.lines.line import line_for, scale_of
from limitline.engine.numbers import LARGEST
from limitline.engine.series import Series, Working, key_of
from limitline.engine.subject import Subject
from limitline.model.refusal import Refusal
from limitline.rulebook.format.rules import Rule, Source
from limitline.rulebook.formula import parse


def series_for(rule: Rule, evidence: list[Series], subject: Subject) -> list[Series]:
    direct = [
        series
        for series in evidence
        if series.quantity == rule.quantity
        and meets(series.conditions, {}, rule.unless)
        and selects(rule.when, series, subject)
    ]
    for series in direct:
        for band in rule.bands:
            selects(band.when, series, subject)
    source = rule.source
    if source is None:
        return direct
    if source.operation == "declared":
        return direct + list(_declared(rule, source, evidence, subject))
    posted = [series for series in evidence if series.quantity == source.quantity]
    # A difference is taken only of readings that say they are its two sides.
    stated = source.when if source.operation == "difference" else {}
    chosen = [
        series
        for series in posted
        if meets(series.conditions, stated, source.unless) and selects(source.when, series, subject)
    ]
    for series in chosen:
        for band in rule.bands:
            selects(band.when, series, subject)
    if source.operation == "formula":
        return direct + [_by_formula(rule, source, series, subject) for series in chosen]
    for series in chosen:
        if not series.located and source.operation == "ripple":
            raise Refusal(f"{series.quantity} needs its frequencies.", pointer=series.pointer)
    groups: dict[object, list[Series]] = {}
    for series in chosen:
        groups.setdefault((series.sample, key_of(series.conditions)), []).append(series)
    for group in groups.values():
        if source.operation == "ripple":
            direct += _ripple(rule, source, _merged(group), subject)
        else:
            direct += _differences(rule, source, _merged(group), posted)
    return direct


def _by_formula(rule: Rule, source: Source, series: Series, subject: Subject) -> Series:
    formula = source.formula or ""
    variables = subject.extended(subject.variables(series.conditions), rule.let)
    variables["reading"] = series.values
    values = np.asarray(subject.work_out(formula, variables), dtype=np.float64)
    if (~(np.abs(values) < LARGEST) & ~np.isnan(series.values)).any():
        raise Refusal(f"'{formula}' gives no number for this reading.", pointer=series.pointer)
    inputs = {n: variables[n] for n in sorted(parse(formula).names) if n in variables}
    shown = f"{formula}, where reading is {series.quantity} in {subject.unit_of(series.quantity)}"
    return replace(
        series,
        values=values,
        working=Working(f"from {series.quantity}", shown, rule.clause.method, _numbers(inputs)),
        origins=(series.pointer,),
    )


def _numbers(inputs: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in inputs.items() if not isinstance(value, str)}


def _declared(
    rule: Rule, source: Source, evidence: list[Series], subject: Subject
) -> Iterator[Series]:
    names = parse(source.formula or "").names
    stated = {key_of({n: v for n, v in s.conditions.items() if n in names}) for s in evidence}
    for conditions in map(dict, sorted(stated | {()}, key=str)):
        variables = subject.extended(subject.variables(conditions), rule.let)
        values = np.atleast_1d(subject.work_out(source.formula or "", variables)).astype(np.float64)
        yield Series(
            rule.quantity,
            conditions,
            np.full(values.size, np.nan),
            values,
            "/equipment",
            uncertainty=0,
        )


def _merged(group: list[Series]) -> Series:
    """Several sweeps under the same conditions as one, with the largest uncertainty."""
    first = group[0]
    origins = tuple(series.pointer for series in group)
    if len(group) == 1:
        return replace(first, origins=origins)
    x = np.concatenate([series.x for series in group])
    order = np.argsort(x, kind="stable")
    return replace(
        first,
        x=x[order],
        values=np.concatenate([series.values for series in group])[order],
        uncertainty=_largest_uncertainty(group),
        broken_settings=[fault for series in group for fault in series.broken_settings],
        impossible=[bad for series in group for bad in series.impossible],
        notes=[note for series in group for note in series.notes],
        origins=origins,
    )


def _largest_uncertainty(group: list[Series]) -> float | dict[str, float] | None:
    stated = [series.uncertainty for series in group]
    if None in stated:
        return None
    plain = [u for u in stated if isinstance(u, float | int)]
    tables = [u for u in stated if isinstance(u, dict)]
    if not tables:
        return max(plain)
    shared = set.intersection(*map(set, tables))
    return {name: max([*plain, *(table[name] for table in tables)]) for name in shared}


def _ripple(rule: Rule, source: Source, sweep: Series, subject: Subject) -> Iterator[Series]:
    """One series for each band; points outside it are kept, as they show the sweep's span."""
    window = source.window and source.window * scale_of(rule, subject)
    formula = (
        "maximum - minimum" if source.factor == 1 else f"{source.factor:g} * (maximum - minimum)"
    )
    formula += f" of {sweep.quantity}"
    if source.line:
        formula += f" about the line from {source.line[0]:g} to {source.line[1]:g}"
    formula += f" in any {source.window:g} {rule.frequency_unit}" if window else " in the band"
    for cell in line_for(rule, subject, subject.variables(sweep.conditions)).cells:
        inside = cell.span(sweep.x)
        near = slice(max(inside.start - 1, 0), inside.stop + 1)
        points = np.arange(inside.start, inside.stop)[~np.isnan(sweep.values[inside])]
        x, levels = sweep.x[points], sweep.values[points]
        if source.line:
            levels = levels - np.interp(x, [cell.start, cell.stop], source.line)
        values = np.where(np.isnan(sweep.values[near]), np.nan, 0.0)
        if window:
            values[points - near.start] = source.factor * window_ripple(x, levels, window + 1e-3)
        elif points.size:
            farthest = np.maximum(levels - levels.min(), levels.max() - levels)
            values[points - near.start] = source.factor * farthest
        yield replace(
            sweep,
            x=sweep.x[near],
            values=values,
            band=cell.index,
            working=Working(f"from {sweep.quantity}", formula, rule.clause.method),
        )


def _differences(rule: Rule, source: Source, sweep: Series, posted: list[Series]) -> list[Series]:
    wanted = sweep.conditions | source.reference
    others = [s for s in posted if s.conditions == wanted and s.sample == sweep.sample]
    if not others or wanted == sweep.conditions:
        return []
    other = _merged(others)
    _, own, theirs = np.intersect1d(sweep.x, other.x, return_indices=True)
    both = _merged([sweep, other])
    named = ", ".join(f"{name} {value}" for name, value in source.reference.items())
    inputs = {"reading": sweep.values[own], "reference": other.values[theirs]}
    formula = f"reading - reference, where reference is {sweep.quantity} at {named}"
    return [
        replace(
            both,
            x=sweep.x[own],
            values=inputs["reading"] - inputs["reference"],
            working=Working(f"from {sweep.quantity}", formula, rule.clause.method, inputs),
            origins=sweep.origins + other.origins,
        )
    ]
