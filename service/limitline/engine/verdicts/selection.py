"""The readings that a rule judges: those of its quantity, and those that follow from others."""

from dataclasses import dataclass, field, replace

from limitline.engine.conditions import fixed_by, selects
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.limited import in_a_band
from limitline.engine.lines.line import line_for
from limitline.engine.series import Series, described
from limitline.engine.validity import group_key, is_valid, match_of, needed, selectors
from limitline.engine.verdicts.differences import differences, is_reference
from limitline.engine.verdicts.formulas import by_formula, declared
from limitline.engine.verdicts.ripple import ripples
from limitline.messages import say
from limitline.model.verdict import Conditions, Missing
from limitline.rulebook.format.rules import Rule, Source


@dataclass
class Selection:
    series: list[Series] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    """What must be measured before readings that were posted for this rule can count."""


def select(rule: Rule, posted: list[Series], equipment: Equipment) -> Selection:
    own = [series for series in posted if series.quantity == rule.quantity]
    selection = Selection(_taken(rule, own, equipment, as_source=False))
    source = rule.source
    feeding = [series for series in posted if source and series.quantity == source.quantity]
    if source is None:
        pass
    elif source.operation == "declared":
        selection.series += declared(rule, source, posted, equipment)
    elif source.operation == "formula":
        own += feeding
        taken = _taken(rule, feeding, equipment, as_source=True)
        selection.series += [by_formula(rule, source, series, equipment) for series in taken]
    elif source.operation == "ripple":
        for traces in _alike(rule, _taken(rule, feeding, equipment, as_source=True), equipment):
            selection.series += _as_the_rule_s(rule, ripples(rule, source, traces, equipment))
    else:
        _add_differences(selection, rule, source, feeding, equipment)
    selection.missing += _only_under_other_conditions(rule, own, selection.series, equipment)
    return selection


def _taken(rule: Rule, posted: list[Series], equipment: Equipment, as_source: bool) -> list[Series]:
    when, _ = selectors(rule, as_source)
    taken = []
    for series in posted:
        match = match_of(series.conditions, rule, equipment, as_source)
        if match.fit not in ("valid", "can_fail"):
            continue
        # A limit is never skipped because a reading left its condition unstated.
        selects({n: v for n, v in when.items() if n not in series.conditions}, series, equipment)
        for band in rule.bands:
            selects(band.when, series, equipment)
        taken.append(series if match.fit == "valid" else replace(series, can_only_fail=True))
    return taken


def _alike(rule: Rule, posted: list[Series], equipment: Equipment) -> list[list[Series]]:
    groups: dict[object, list[Series]] = {}
    for series in posted:
        groups.setdefault(group_key(series.conditions, series.sample, rule, equipment), []).append(
            series
        )
    return list(groups.values())


def _as_the_rule_s(rule: Rule, derived: list[Series]) -> list[Series]:
    """A ripple states its `window`, as one that is posted directly does."""
    for series in derived:
        series.conditions = fixed_by(rule.when) | series.conditions
    return derived


def _add_differences(
    selection: Selection, rule: Rule, source: Source, posted: list[Series], equipment: Equipment
) -> None:
    references = [series for series in posted if is_reference(series, source)]
    # A difference is taken only of readings that say which of its sides they are.
    stated = [
        series
        for series in posted
        if source.when.keys() <= series.conditions.keys() and not is_reference(series, source)
    ]
    taken = _taken(rule, stated, equipment, as_source=True)
    unstated = [one for one in posted if one.conditions.keys().isdisjoint(source.reference)]
    for traces in _alike(rule, taken, equipment):
        selection.series += differences(rule, source, traces, references + unstated, equipment)
    paired = {tally for series in selection.series for tally in series.tallies}
    for series in (*taken, *references):
        if series.can_only_fail or not paired.isdisjoint(series.tallies):
            continue
        others = {n: v for n, v in series.conditions.items() if n not in source.reference}
        if not is_valid(others, rule.valid):
            continue
        if _has_a_rule_of_its_own(series, equipment) or _is_in_another_s_band(
            series, rule, equipment
        ):
            continue
        for tally in series.tallies:
            tally.waiting = True
        other_side = fixed_by(source.when) if series in references else source.reference
        conditions = series.conditions | other_side
        detail = say(
            "needs_the_other_side",
            quantity=series.quantity,
            conditions=described(series.conditions),
            other=described(conditions),
        )
        selection.missing.append(_not_measured(detail, conditions, series))


def _is_in_another_s_band(series: Series, rule: Rule, equipment: Equipment) -> bool:
    """It lies in a band that this rule does not limit, such as a booster's pass band."""
    if not series.located or not in_a_band(series.x, series.quantity, equipment).any():
        return False
    spans = line_for(rule, equipment, equipment.variables(series.conditions)).spans(series.x)
    return bool(spans) and all(span.start == span.stop for span in spans)


def _has_a_rule_of_its_own(series: Series, equipment: Equipment) -> bool:
    return any(
        match_of(series.conditions, rule, equipment, as_source=False).fit == "valid"
        for rule in equipment.rules_fed_by(series.quantity)
        if rule.quantity == series.quantity
    )


def _only_under_other_conditions(
    rule: Rule, posted: list[Series], taken: list[Series], equipment: Equipment
) -> list[Missing]:
    """Each port, polarisation and so on whose every reading lies outside the conditions of test."""
    valid, outside = [], []
    for series in posted:
        match = match_of(series.conditions, rule, equipment, series.quantity != rule.quantity)
        if match.fit == "valid":
            valid.append(series)
        elif match.needs:
            outside.append((series, match.needs))
    if not outside:
        return []
    valid += [series for series in taken if not series.can_only_fail]
    measured = {(one.sample, str(sorted(_place(one, rule, equipment).items()))) for one in valid}
    missing = {}
    for series, needs in outside:
        place = _place(series, rule, equipment)
        key = series.sample, str(sorted(place.items()))
        if key not in measured and not _is_valid_elsewhere(series, rule, equipment):
            logged = series.posted_as or series.conditions
            detail = say(
                "needs_other_conditions",
                stated=described({name: logged[name] for name in needs}),
                needed=needed(needs),
            )
            missing[key] = _not_measured(detail, place | fixed_by(rule.when), series)
    return list(missing.values())


def _place(series: Series, rule: Rule, equipment: Equipment) -> Conditions:
    """The conditions that say what was measured, not how."""
    known = equipment.ruleset.conditions
    return {
        name: value
        for name, value in series.conditions.items()
        if not known[name].of_test and name not in rule.valid
    }


def _is_valid_elsewhere(series: Series, rule: Rule, equipment: Equipment) -> bool:
    """Another rule for the same quantity is the one for these conditions."""
    return any(
        match_of(series.conditions, other, equipment, series.quantity != other.quantity).fit
        == "valid"
        for other in equipment.rules_fed_by(series.quantity)
        if other.quantity == rule.quantity
    )


def _not_measured(detail: str, conditions: Conditions, series: Series) -> Missing:
    return Missing(kind="not_measured", detail=detail, conditions=conditions, sample=series.sample)
