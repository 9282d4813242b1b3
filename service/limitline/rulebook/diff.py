"""What changed from one version of a rule set to another."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeAlias

from pydantic import BaseModel

from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import NotFound, Refusal
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.change_wording import sentence_for
from limitline.rulebook.changes import Change, Compared, Diff, differing
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.limit_changes import Line, limit_changes
from limitline.rulebook.reach import Key, reach
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import figure

_Items: TypeAlias = dict[Key, dict[str, Any]]

_NAMED = {
    "quantities": "quantity", "conditions": "condition", "attributes": "attribute",
    "sweeps": "sweep", "channels": "channel", "groups": "group", "absent_types": "absent_type",
}  # fmt: skip
_LABELS = {"id", "version", "digest", "derived_from", "document", "changes", "cases"}
_LABELS |= {"tighten", "visibility"}
_DATES = {"effective_from", "effective_to", "effective_basis"}
_WORDS = {
    "title", "en", "ja", "note", "notes", "notices", "clause", "reason", "too_low", "too_high",
    "assumed", "example", "related_method", "test_method", "u_cispr.source",
}  # fmt: skip


def diff(
    old: RuleVersion, new: RuleVersion, type_name: str | None = None, rule_id: str | None = None
) -> Diff:
    """Everything that differs, or only what bears on one type or one rule."""
    type_name = find_subject([new, old], type_name, rule_id)
    was, now = (types_held(version, type_name, rule_id) for version in (old, new))
    kept = [t for t in now | was if t in old.ruleset.types and t in new.ruleset.types]
    found = list(_rule_changes(old, new, list(now | was) if rule_id else kept, rule_id))
    others = [*_own_changes(old, new, kept), *_shared_changes(old, new)]
    if type_name or rule_id:
        bearing = reach(old, kept, rule_id) | reach(new, kept, rule_id)
        others = [change for change in others if (change.subject, change.name) in bearing]
    result = Diff(
        old=compared(old),
        new=compared(new),
        types_added=[name for name in now if name not in old.ruleset.types],
        types_removed=[name for name in was if name not in new.ruleset.types],
    )
    if old.standard or new.standard:
        # Every house limit is `policy`, and its alternatives move with it.
        found = [change for change in found if change.field not in ("basis", "alternatives")]
    for change in found + others:
        change.detail = sentence_for(change)
        if not _is_editorial(change):
            result.changes.append(change)
        elif _relabelled(change.old, old, new) != figure(change.new):
            result.editorial.append(change)
    return result


def versions_to_compare(
    rulebook: Rulebook, ruleset_id: str, old: str | None, new: str | None
) -> tuple[RuleVersion, RuleVersion]:
    """`new` is the latest by default. `old` may be `ID/VERSION`, and is the base by default."""
    later = rulebook.get(ruleset_id, new) if new else rulebook.editions(ruleset_id)[-1]
    base = later.base
    if not old or old == "base":
        if base is None:
            raise Refusal(say("diff_needs_from", name=later.id), field="from")
        return base, later
    other_id, _, version = old.rpartition("/")
    own = [held.version for held in rulebook.versions(ruleset_id)]
    if not other_id and base and version == base.version and version not in own:
        return base, later
    return rulebook.get(other_id or ruleset_id, version), later


def compared(version: RuleVersion) -> Compared:
    return Compared(
        **version.ref.model_dump(),
        effective_from=version.ruleset.effective_from,
        effective_to=version.ruleset.effective_to,
    )


def find_subject(
    versions: list[RuleVersion], type_name: str | None, rule_id: str | None
) -> str | None:
    """The type's printed name. A type or rule that no version knows is refused."""
    if rule_id is not None and not any(rule_id in version.rules for version in versions):
        known = {name: None for version in versions for name in version.rules}
        raise NotFound(unknown("rule", rule_id, known), field="rule")
    if type_name is None:
        return None
    for version in versions:
        try:
            return version.find_type(type_name)
        except NotFound:
            continue
    known = {name: None for version in versions for name in version.ruleset.types}
    raise NotFound(unknown(f"{versions[0].id} type", type_name, known), field="type")


def types_held(version: RuleVersion, type_name: str | None, rule_id: str | None) -> dict[str, None]:
    """The version's types, in order, that are the one asked for and have the rule asked for."""
    return {
        name: None
        for name in version.ruleset.types
        if type_name in (None, name) and (rule_id is None or rule_id in version.rules_for(name))
    }


def _rule_changes(
    old: RuleVersion, new: RuleVersion, types: list[str], only: str | None
) -> Iterator[Change]:
    for rule_id in [only] if only else new.rules | old.rules:
        # Types that share the limits and their unit on both sides share their changes too.
        alike: dict[tuple[Any, ...], tuple[Line | None, Line | None, list[str]]] = {}
        holders = {
            t for v in (old, new) if (rule := v.rules.get(rule_id)) for t in rule.types or ()
        }
        for name in filter(holders.__contains__, types):
            was, now = _line(old, rule_id, name), _line(new, rule_id, name)
            key = tuple(line and line.identity for line in (was, now))
            alike.setdefault(key, (was, now, []))[2].append(name)
        for was, now, names in alike.values():
            if was and now and was == replace(now, rule=_for_types(now.rule, was.rule.types)):
                continue
            changes = _compare("rule", rule_id, was and _terms(was), now and _terms(now))
            if was and now:
                changes = [*limit_changes(rule_id, was, now), *changes]
            yield from (change.model_copy(update={"types": names}) for change in changes)


def _for_types(rule: Rule, types: list[str] | None) -> Rule:
    return rule.model_copy(update={"types": types})


def _line(version: RuleVersion, rule_id: str, type_name: str) -> Line | None:
    rule: Rule | None = version.rules_for(type_name).get(rule_id)
    if rule is None:
        return None
    quantity = version.ruleset.quantities.get(rule.quantity)
    if quantity is None:
        return Line(rule, None, angular=False)
    return Line(rule, version.unit_of(rule.quantity, type_name), quantity.axis == "angle")


def _terms(line: Line) -> dict[str, Any]:
    """All of a rule but its limit line and its types."""
    rule = line.rule
    terms = _dump(rule, "types", "limit", "bands", "basis")
    del terms["clause"]["document"]
    if not (rule.limit or rule.bands):
        terms["basis"] = rule.basis
    if not (rule.carrier or rule.whole_range or (rule.source and rule.source.window)):
        del terms["frequency_unit"]
    # A `let` is worked out in order, and a name may hide an attribute from then on.
    return terms | {"unit": line.unit, "let_order": list(rule.let)}


def _own_changes(old: RuleVersion, new: RuleVersion, types: list[str]) -> Iterator[Change]:
    """Changes to what each type has for itself, listed once for all types that share them."""
    alike: dict[str, Change] = {}
    before, after = _scoped(old), _scoped(new)
    for name in types:
        was, now = (
            {key: spec for key, holders, spec in reversed(scoped) if name in holders}
            for scoped in (before, after)
        )
        for change in _compare_all(was, now):
            alike.setdefault(change.model_dump_json(), change).types.append(name)
    yield from alike.values()


def _scoped(version: RuleVersion) -> list[tuple[Key, list[str], dict[str, Any]]]:
    ruleset, among = version.ruleset, version.types_in
    scoped = [(("type", t), [t], _dump(spec, "families")) for t, spec in ruleset.types.items()]
    for name, attribute in ruleset.attributes.items():
        scoped.append((("attribute", name), among(attribute.types), _dump(attribute, "types")))
    for name, quantity in ruleset.quantities.items():
        scoped += [
            (("method", f"{name}.{method.name}"), among(method.types), _dump(method, "types"))
            for method in quantity.methods
        ]
        for holder, unit in quantity.units.items():
            scoped.append((("unit", name), among([holder]), {"unit": unit}))
    for table in ruleset.tables.values():
        scoped += [
            (("exemption", exempt.quantity), among(exempt.types), {"note": exempt.note})
            for exempt in table.exemptions
        ]
    return scoped


def _shared_changes(old: RuleVersion, new: RuleVersion) -> Iterator[Change]:
    # A new edition has its own dates as it has its own label; a revision that moves them does not.
    skipped = _LABELS if (old.id, old.edition) == (new.id, new.edition) else _LABELS | _DATES
    was, now = _shared(old, skipped), _shared(new, skipped)
    moved = old.ruleset.types.keys() ^ new.ruleset.types.keys()
    for change in _compare_all({("ruleset", new.id): was.pop(("ruleset", old.id))} | was, now):
        with_its_type = change.subject == "absent_type" and change.name in moved
        with_its_rules = change.subject == "table" and change.field is None
        if not (with_its_type or with_its_rules):
            yield change


def _shared(version: RuleVersion, skipped: set[str]) -> _Items:
    ruleset = version.ruleset
    items = {("ruleset", version.id): _dump(ruleset, *skipped, *_NAMED, "types", "tables")}
    for key, subject in _NAMED.items():
        if subject != "attribute":
            for name, spec in getattr(ruleset, key).items():
                items[subject, name] = _dump(spec, "methods", "units")
    for name, table in ruleset.tables.items():
        items["table", name] = table.model_dump(include={"title", "notes"})
    return items


def _dump(model: BaseModel, *without: str) -> dict[str, Any]:
    return model.model_dump(mode="json", by_alias=True, exclude=set(without))


def _compare_all(was: _Items, now: _Items) -> Iterator[Change]:
    for key in now | was:
        yield from _compare(*key, was.get(key), now.get(key))


def _compare(subject: str, name: str, was: Any, now: Any) -> list[Change]:
    if was == now:
        return []
    if was is None or now is None:
        return [Change(kind="added" if was is None else "removed", subject=subject, name=name)]
    return [
        Change(kind="changed", subject=subject, name=name, field=path, old=first, new=second)
        for path, first, second in differing(was, now)
        if path != "let_order" or sorted(first) == sorted(second)
    ]


def _is_editorial(change: Change) -> bool:
    path = (change.field or "").split(".")
    # Under these keys stand the author's own names, and a condition may well be called `note`.
    if path[0] in ("when", "unless", "each", "let", "uses", "from", "parameters", "attributes"):
        return False
    return path[0] in _WORDS or path[-1] in _WORDS or change.field in _WORDS


def _relabelled(value: Any, old: RuleVersion, new: RuleVersion) -> str:
    return figure(value).replace(old.ruleset.document, new.ruleset.document)
