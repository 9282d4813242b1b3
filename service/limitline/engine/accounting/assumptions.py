"""What a verdict takes on the lab's word or by default, to be printed beside it."""

from collections.abc import Iterator
from datetime import date
from functools import partial

import numpy as np

from limitline.engine.accounting.claimed import on_the_lab_s_word
from limitline.engine.conditions import is_worst, named_values
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.collection import Gathered, PostedTrace
from limitline.engine.numbers import NOISE, hertz
from limitline.engine.series import Series, described
from limitline.engine.validity import names_in
from limitline.engine.verdicts.drafts import DraftResult
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.names import listed, match
from limitline.model.verdict import Assumption
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.wording import valid_values


def of_the_document(document: Document, day: date, today: date) -> Iterator[Assumption]:
    measurements = document.measurements
    if document.tested_on is None and not (measurements and all(m.tested_on for m in measurements)):
        yield Assumption(
            code="unstated_date", detail=say("unstated_date", day=day), pointer="/tested_on"
        )
    elif day > today:
        yield Assumption(
            code="future_date", detail=say("future_date", day=day), pointer="/tested_on"
        )
    for index, m in enumerate(measurements):
        pointer = f"/measurements/{index}"
        if m.tested_on and m.tested_on > max(today, day):
            detail = say("future_date", day=m.tested_on)
            yield Assumption(code="future_date", detail=detail, pointer=f"{pointer}/tested_on")
        if m.informative:
            yield Assumption(code="informative", detail=say("informative"), pointer=pointer)
        for code, reason in m.accept.items():
            detail = say("accepted", name=code, text=reason.strip())
            yield Assumption(code="accepted", detail=detail, pointer=f"{pointer}/accept/{code}")


def once_each(assumptions: list[Assumption]) -> list[Assumption]:
    """A default is listed once, with the first measurement that it stands in for."""
    first: dict[object, Assumption] = {}
    for one in assumptions:
        first.setdefault((one.detail, None if one.code == "default" else one.pointer), one)
    return list(first.values())


def of_a_trace(trace: PostedTrace, equipment: Equipment) -> Iterator[Assumption]:
    for series in trace.series:
        yield from series.assumptions
        if series.aside:
            continue
        pointer = series.pointer
        yield from on_the_lab_s_word(series, equipment)
        if series.searched:
            low, high = map(hertz, series.searched)
            detail = say("searched", quantity=series.quantity, low=low, high=high)
            yield Assumption(code="searched", detail=detail, pointer=f"{pointer}/searched")
        if names := [n for n, value in series.conditions.items() if is_worst(n, value, equipment)]:
            detail = say("max", quantity=series.quantity, conditions=listed(names))
            yield Assumption(code="max", detail=detail, pointer=f"{pointer}/conditions")


def of_several_functions(each_function: list[Gathered]) -> Iterator[Assumption]:
    """A measurement that names no function stands for each that has a limit on it."""
    functions: dict[str, dict[str, None]] = {}
    for gathered in each_function if len(each_function) > 1 else []:
        for series in gathered.series:
            if gathered.equipment.rules_fed_by(series.quantity):
                functions.setdefault(series.pointer, {})[gathered.equipment.type] = None
    for pointer, names in functions.items():
        if len(names) > 1:
            detail = say("stands_for_functions", functions=listed(names))
            yield Assumption(code="functions", detail=detail, pointer=pointer)


def of_the_results(
    drafts: list[DraftResult], equipment: Equipment, stated_attributes: list[str]
) -> Iterator[Assumption]:
    """What the rules that were applied take for whatever the document left unstated."""
    unstated: dict[tuple[str, str], dict[str, str]] = {}
    attributes: set[str] = set()
    for draft in drafts:
        rule = draft.rule
        attributes |= equipment.remember(("names", id(rule)), partial(names_in, rule))
        yield from _search_values(draft)
        for group in draft.rule_status.groups:
            for series in group.series:
                yield from series.assumptions
                if series.borrowed or not series.tallies:
                    continue
                for taken in _taken_for(series, rule, equipment):
                    unstated.setdefault(taken, {}).setdefault(series.quantity, series.pointer)
                no_bandwidth = series.rbw_hz is None and not series.reach_hz
                if no_bandwidth and equipment.ruleset.quantities[series.quantity].emission:
                    detail = say("unstated_bandwidth", quantity=series.quantity)
                    yield Assumption(
                        code="unstated_bandwidth", detail=detail, pointer=series.pointer
                    )
    for (name, value), pointers in unstated.items():
        detail = say("unstated_condition", name=name, quantities=listed(pointers), value=value)
        first = next(iter(pointers.values()))
        yield Assumption(code="default", detail=detail, pointer=f"{first}/conditions/{name}")
    for name in sorted(attributes & equipment.attributes.keys()):
        if match(name, stated_attributes) is None:
            value = equipment.attributes[name]
            shown = f"{value:g}" if isinstance(value, float) else str(value)
            shown = shown.lower() if isinstance(value, bool) else shown
            detail = say("unstated_attribute", name=name, value=shown)
            yield Assumption(code="default", detail=detail, pointer=f"/equipment/attributes/{name}")


def _search_values(draft: DraftResult) -> Iterator[Assumption]:
    """Emissions that count towards a total, and whose peak stands in for their mean."""
    total, result = draft.rule.total, draft.result
    if total is None or result.total is None or result.limit is None:
        return
    for judged in (judged for group in draft.rule_status.groups for judged in group.judged):
        meets = (judged.final_margin >= judged.threshold) & (judged.final_margin < np.inf)
        counts = judged.values > total.above_fraction * result.limit * (1 + NOISE)
        searched = np.flatnonzero(meets & counts & (judged.rank > 0))
        if searched.size and judged.series.located:
            highest = judged.series.x[searched[judged.values[searched].argmax()]]
            detail = say("search_value", frequency=hertz(highest), fraction=total.above_fraction)
            yield Assumption(code="search_value", detail=detail, pointer=judged.series.pointer)


def _taken_for(series: Series, rule: Rule, equipment: Equipment) -> list[tuple[str, str]]:
    """Each condition that the rule depends on and the series leaves unstated, with its value."""
    key = "taken for", id(rule), series.stated, *series.conditions.items()
    return equipment.remember(key, lambda: list(_unstated(series, rule, equipment)))


def _unstated(series: Series, rule: Rule, equipment: Equipment) -> Iterator[tuple[str, str]]:
    for name, valid in rule.valid.items():
        if name not in series.conditions and name not in rule.each:
            yield name, valid_values(valid)
    for name, value in series.conditions.items():
        is_default = name not in series.stated and equipment.defaults.get(name) == value
        depends = name in rule.valid or name in rule.each or named_values([rule], name)
        # A reading without a tag is no source's, which is no assumption.
        if is_default and depends and name not in equipment.version.tags:
            yield name, described({name: value}).removeprefix(f"{name} ")
