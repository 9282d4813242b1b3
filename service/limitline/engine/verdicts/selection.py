"""The readings that a rule judges: those of its quantity, and those that follow from others."""

from dataclasses import dataclass, field, replace

from limitline.engine.conditions import fixed_by, selects
from limitline.engine.evidence.limited import in_a_band
from limitline.engine.lines.line import line_for
from limitline.engine.series import Series, described
from limitline.engine.subject import Subject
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


def select(rule: Rule, posted: list[Series], subject: Subject) -> Selection:
    own = [series for series in posted if series.quantity == rule.quantity]
    selection = Selection(_taken(rule, own, subject, as_source=False))
    source = rule.source
    feeding = [series for series in posted if source and series.quantity == source.quantity]
    if source is None:
        pass
    elif source.operation == "declared":
        selection.series += declared(rule, source, posted, subject)
    elif source.operation == "formula":
        own += feeding
        taken = _taken(rule, feeding, subject, as_source=True)
        selection.series += [by_formula(rule, source, series, subject) for series in taken]
    elif source.operation == "ripple":
        for traces in _alike(rule, _taken(rule, feeding, subject, as_source=True), subject):
            selection.series += _as_the_rule_s(rule, ripples(rule, source, traces, subject))
    else:
        _add_differences(selection, rule, source, feeding, subject)
    selection.missing += _only_under_other_conditions(rule, own, selection.series, subject)
    return selection


def _taken(rule: Rule, posted: list[Series], subject: Subject, as_source: bool) -> list[Series]:
    when, _ = selectors(rule, as_source)
    taken = []
    for series in posted:
        match = match_of(series.conditions, rule, subject, as_source)
        if match.fit not in ("valid", "can_fail"):
            continue
        # A limit is never skipped because a reading left its condition unstated.
        selects({n: v for n, v in when.items() if n not in series.conditions}, series, subject)
        for band in rule.bands:
            selects(band.when, series, subject)
        taken.append(series if match.fit == "valid" else replace(series, can_only_fail=True))
    return taken


def _alike(rule: Rule, posted: list[Series], subject: Subject) -> list[list[Series]]:
    groups: dict[object, list[Series]] = {}
    for series in posted:
        groups.setdefault(group_key(series.conditions, series.sample, rule, subject), []).append(
            series
        )
    return list(groups.values())


def _as_the_rule_s(rule: Rule, derived: list[Series]) -> list[Series]:
    """A ripple states its `window`, as one that is posted directly does."""
    for series in derived:
        series.conditions = fixed_by(rule.when) | series.conditions
    return derived


def _add_differences(
    selection: Selection, rule: Rule, source: Source, posted: list[Series], subject: Subject
) -> None:
    references = [series for series in posted if is_reference(series, source)]
    # A difference is taken only of readings that say which of its sides they are.
    stated = [
        series
        for series in posted
        if source.when.keys() <= series.conditions.keys() and not is_reference(series, source)
    ]
    taken = _taken(rule, stated, subject, as_source=True)
    unstated = [one for one in posted if one.conditions.keys().isdisjoint(source.reference)]
    for traces in _alike(rule, taken, subject):
        selection.series += differences(rule, source, traces, references + unstated, subject)
    paired = {tally for series in selection.series for tally in series.tallies}
    for series in (*taken, *references):
        if series.can_only_fail or not paired.isdisjoint(series.tallies):
            continue
        others = {n: v for n, v in series.conditions.items() if n not in source.reference}
        if not is_valid(others, rule.valid):
            continue
        if _has_a_rule_of_its_own(series, subject) or _is_in_another_s_band(series, rule, subject):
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


def _is_in_another_s_band(series: Series, rule: Rule, subject: Subject) -> bool:
    """It lies in a band that this rule does not limit, such as a booster's pass band."""
    if not series.located or not in_a_band(series.x, series.quantity, subject).any():
        return False
    spans = line_for(rule, subject, subject.variables(series.conditions)).spans(series.x)
    return bool(spans) and all(span.start == span.stop for span in spans)


def _has_a_rule_of_its_own(series: Series, subject: Subject) -> bool:
    return any(
        match_of(series.conditions, rule, subject, as_source=False).fit == "valid"
        for rule in subject.rules_fed_by(series.quantity)
        if rule.quantity == series.quantity
    )


def _only_under_other_conditions(
    rule: Rule, posted: list[Series], taken: list[Series], subject: Subject
) -> list[Missing]:
    """Each port, polarisation and so on whose every reading lies outside the conditions of test."""
    valid, outside = [], []
    for series in posted:
        match = match_of(series.conditions, rule, subject, series.quantity != rule.quantity)
        if match.fit == "valid":
            valid.append(series)
        elif match.needs:
            outside.append((series, match.needs))
    if not outside:
        return []
    valid += [series for series in taken if not series.can_only_fail]
    measured = {(one.sample, str(sorted(_place(one, rule, subject).items()))) for one in valid}
    missing = {}
    for series, needs in outside:
        place = _place(series, rule, subject)
        key = series.sample, str(sorted(place.items()))
        if key not in measured and not _is_valid_elsewhere(series, rule, subject):
            logged = series.posted_as or series.conditions
            detail = say(
                "needs_other_conditions",
                stated=described({name: logged[name] for name in needs}),
                needed=needed(needs),
            )
            missing[key] = _not_measured(detail, place | fixed_by(rule.when), series)
    return list(missing.values())


def _place(series: Series, rule: Rule, subject: Subject) -> Conditions:
    """The conditions that say what was measured, not how."""
    known = subject.ruleset.conditions
    return {
        name: value
        for name, value in series.conditions.items()
        if not known[name].of_test and name not in rule.valid
    }


def _is_valid_elsewhere(series: Series, rule: Rule, subject: Subject) -> bool:
    """Another rule for the same quantity is the one for these conditions."""
    return any(
        match_of(series.conditions, other, subject, series.quantity != other.quantity).fit
        == "valid"
        for other in subject.rules_fed_by(series.quantity)
        if other.quantity == rule.quantity
    )


def _not_measured(detail: str, conditions: Conditions, series: Series) -> Missing:
    return Missing(kind="not_measured", detail=detail, conditions=conditions, sample=series.sample)
