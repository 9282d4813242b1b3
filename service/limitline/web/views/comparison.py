"""What differs between two versions of a rule set."""

from typing import Any

from limitline.reports.blocks import Block, Cell, Column, Facts, Remark, Table
from limitline.reports.figures import DASH, as_difference, number, with_unit
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.changes import Change
from limitline.rulebook.diff import diff, versions_to_compare
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import figure
from limitline.web.views.blocks import as_json
from limitline.web.views.queries import ComparisonQuery
from limitline.web.wording import PageWords

_TYPES_LISTED = 6
_SHARES = {"compare.kind": 1.4, "column.item": 4, "compare.old": 3, "compare.new": 3}


def comparison_view(rulebook: Rulebook, query: ComparisonQuery) -> dict[str, Any]:
    old, new = versions_to_compare(rulebook, query.ruleset, query.old, query.new)
    found = diff(old, new, query.type, None)
    before, after = (PageWords(query.lang, version.content) for version in (old, new))
    lead: list[Block] = [
        Facts(
            [(v.version if old.id == new.id else v.name, period_of(v, after)) for v in (old, new)]
        )
    ]
    if not (found.changes or found.types_added or found.types_removed):
        lead.append(Remark(after("compare.same")))
    tables: dict[str, Table | Facts] = {
        "compare.changes": changes_table(found.changes, old, new, after),
        "compare.types_added": _types(found.types_added, after),
        "compare.types_removed": _types(found.types_removed, before),
        "compare.editorial": changes_table(found.editorial, old, new, after),
    }
    sections = [
        {
            "title": after.bracketed(after(key), str(len(table.rows))),
            "folded": key == "compare.editorial",
            "blocks": as_json([table]),
        }
        for key, table in tables.items()
        if table.rows
    ]
    return {"lead": as_json(lead), "sections": sections}


def period_of(version: RuleVersion, words: PageWords) -> str:
    first, last = (
        words("date", day=day) if day else ""
        for day in (version.ruleset.effective_from, version.ruleset.effective_to)
    )
    key = "span" if first and last else "compare.until" if last else "compare.since"
    period = words(key, low=first, high=last) if first or last else ""
    return "\n".join(filter(None, [period, version.ruleset.changes]))


def _types(names: list[str], words: PageWords) -> Facts:
    return Facts([(name, words.named("types", name)) for name in names])


def changes_table(
    changes: list[Change], old: RuleVersion, new: RuleVersion, words: PageWords
) -> Table:
    rules = old.rules | new.rules
    rows = []
    for change in changes:
        title = change.name
        if change.subject in ("limit", "rule") and (rule := rules.get(change.name)):
            title = (
                words.title(rule.title) if rule.title else words.named("quantities", rule.quantity)
            )
        by = "" if change.by is None else as_difference(number(abs(change.by)), change.unit)
        rows.append(
            [
                Cell(words(f"change.{change.kind}"), by),
                Cell(title, _about(change, title, words)),
                *(Cell(_value(value, change, words)) for value in (change.old, change.new)),
            ]
        )
    return Table([Column(words(head), share) for head, share in _SHARES.items()], rows)


def _about(change: Change, title: str, words: PageWords) -> str:
    types = change.types[:_TYPES_LISTED]
    if more := len(change.types) - len(types):
        types.append(words("more", count=more))
    lines = [
        change.subject if title == change.name else change.name,
        words.joined([words.term("bound", change.field or ""), change.where or ""]),
        words.joined(types),
    ]
    return "\n".join(filter(None, lines))


def _value(value: Any, change: Change, words: PageWords) -> str:
    if value is None or value == []:
        return DASH
    if change.subject == "limit" and change.field in ("min", "max"):
        ends = value if isinstance(value, list | tuple) else [value]
        return with_unit(" → ".join(map(figure, ends)), change.unit)
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return "\n".join(_value(item, change, words) for item in value)
    if isinstance(value, dict):
        worded = value.get("text", value)
        if isinstance(worded, dict) and words.lang in worded:
            return str(worded[words.lang])
    return figure(value)
