"""Readings that a formula gives: from another quantity, or from what the equipment declares."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.numbers import LARGEST
from limitline.engine.series import Series, Working, key_of
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.rulebook.format.rules import Rule, Source
from limitline.rulebook.formula import parse


def by_formula(rule: Rule, source: Source, series: Series, equipment: Equipment) -> Series:
    formula = source.formula or ""
    variables = equipment.extended(equipment.variables(series.conditions), rule.let)
    variables["reading"] = series.values
    values = np.asarray(equipment.work_out(formula, variables), dtype=np.float64)
    if (~(np.abs(values) < LARGEST) & ~np.isnan(series.values)).any():
        raise Refusal(
            say("formula_gives_no_number_for_reading", formula=formula), pointer=series.pointer
        )
    inputs = {n: variables[n] for n in sorted(parse(formula).names) if n in variables}
    shown = say(
        "formula_of_reading",
        formula=formula,
        quantity=series.quantity,
        unit=equipment.unit_of(series.quantity),
    )
    return replace(
        series,
        values=values,
        working=Working(f"from {series.quantity}", shown, rule.clause.method, _numbers(inputs)),
        origins=(series.pointer,),
    )


def _numbers(inputs: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in inputs.items() if not isinstance(value, str)}


def declared(
    rule: Rule, source: Source, posted: list[Series], equipment: Equipment
) -> Iterator[Series]:
    names = parse(source.formula or "").names
    stated = {key_of({n: v for n, v in s.conditions.items() if n in names}) for s in posted}
    for conditions in map(dict, sorted(stated | {()}, key=str)):
        variables = equipment.extended(equipment.variables(conditions), rule.let)
        values = np.atleast_1d(equipment.work_out(source.formula or "", variables)).astype(
            np.float64
        )
        yield Series(
            rule.quantity,
            conditions,
            np.full(values.size, np.nan),
            values,
            "/equipment",
            uncertainty=0,
        )
