"""A rule set's history for an auditor: who published each version, when and why."""

from datetime import datetime
from typing import Any

from limitline.model.base import Name
from limitline.model.dates import JAPAN
from limitline.records.current import View
from limitline.records.publications import Publication, name_of
from limitline.reports.blocks import Block, Remark, facts
from limitline.rulebook.history import HistoryEntry, history
from limitline.rulebook.version import RuleVersion
from limitline.web.views.blocks import as_json
from limitline.web.views.comparison import changes_table, period_of
from limitline.web.views.queries import InLanguage
from limitline.web.wording import PageWords

_MOST_CHANGES = 200


class HistoryQuery(InLanguage):
    ruleset: Name
    type: Name | None = None
    rule: Name | None = None


def history_view(view: View, query: HistoryQuery) -> dict[str, Any]:
    """Newest first, with the rules that the history can be narrowed to."""
    versions = view.rulebook.versions(query.ruleset)
    by_number = {version.version: version for version in versions}
    items = []
    for entry in reversed(history(versions, type_name=query.type, rule_id=query.rule)):
        version = by_number.get(entry.version or "")
        words = PageWords(query.lang, (version or versions[-1]).content)
        event = words(f"history.{entry.event}")
        blocks: list[Block] = [Remark(words.sentence(entry.summary))] if entry.summary else []
        if version:
            blocks = [
                facts(*credit_rows(view.published[name_of(version)], words)),
                *_differences(entry, by_number.get(entry.previous or "", version), version, words),
            ]
        title = words.labelled(entry.version or str(entry.effective_from), event)
        items.append({"title": title, "version": entry.version, "blocks": as_json(blocks)})
    return {"items": items, "rules": _rules(versions, query)}


def credit_rows(publication: Publication, words: PageWords) -> list[tuple[str, str | None]]:
    credit, version = publication.credit, publication.version
    key = credit["key_id"] and words("history.key", key=credit["key_id"])
    # The period ends with the author's account of the change, which is often the reason too.
    period = period_of(version, words).replace(credit["reason"], "").strip()
    return [
        (words("history.who"), words.bracketed(credit["published_by"], key or "")),
        (words("history.when"), in_japan(datetime.fromisoformat(credit["published_at"]))),
        (words("history.why"), words.sentence(credit["reason"])),
        (words("history.in_force"), period),
    ]


def in_japan(moment: datetime) -> str:
    return f"{moment.astimezone(JAPAN):%Y-%m-%d %H:%M:%S} JST"


def _differences(
    entry: HistoryEntry, old: RuleVersion, new: RuleVersion, words: PageWords
) -> list[Block]:
    blocks: list[Block] = []
    if entry.previous:
        blocks.append(Remark(words("history.against", version=entry.previous)))
    elif new.base:
        old = new.base
        blocks.append(Remark(words("history.against_base", base=old.name)))
    for label, types in (
        ("types_added", entry.types_added),
        ("types_removed", entry.types_removed),
    ):
        if types:
            blocks.append(Remark(words.labelled(words(f"compare.{label}"), words.joined(types))))
    if entry.changes:
        blocks.append(changes_table(entry.changes[:_MOST_CHANGES], old, new, words))
    if (more := len(entry.changes) - _MOST_CHANGES) > 0:
        blocks.append(Remark(words("history.more", count=more)))
    return blocks


def _rules(versions: list[RuleVersion], query: HistoryQuery) -> list[tuple[str, str]]:
    """Of every version, so that a rule that was withdrawn can be chosen too."""
    titles = {}
    for version in versions:
        words = PageWords(query.lang, version.content)
        if query.type and query.type not in version.ruleset.types:
            continue
        for name, rule in (version.rules_for(query.type) if query.type else version.rules).items():
            title = words.title(rule.title) if rule.title else None
            titles[name] = words.bracketed(title or words.named("quantities", rule.quantity), name)
    return list(titles.items())
