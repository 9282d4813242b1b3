"""House limits on the page: the sets that exist, what a base can be tightened in, and a draft."""

from typing import Any

from limitline.judging.drafts import check_draft, read_draft, warnings_on
from limitline.model.units import UNITS
from limitline.records.keys import Caller
from limitline.reports import Lang
from limitline.reports.blocks import Block, Remark
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.diff import diff
from limitline.rulebook.house.wording import described, newer_bases
from limitline.rulebook.version import RuleVersion
from limitline.web.views.blocks import as_json
from limitline.web.views.comparison import changes_table
from limitline.web.wording import PageWords

_MOST_CHANGES = 200
_KEYS_OF_THE_FORM = {"id", "version", "title", "derived_from", "tighten", "visibility", "changes"}
_KEYS_OF_A_ROW = {"by", "unit", "quantity", "type", "from", "to"}


def sets_view(rulebook: Rulebook, caller: Caller, lang: Lang) -> dict[str, Any]:
    latest = (rulebook.editions(ruleset_id)[-1] for ruleset_id in rulebook.ids)
    return {"items": [_set(one, rulebook, caller, lang) for one in latest if one.base]}


def _set(version: RuleVersion, rulebook: Rulebook, caller: Caller, lang: Lang) -> dict[str, Any]:
    base, words = version.base, PageWords(lang, version.content)
    assert base
    inherited = len(base.ruleset.tighten)
    rows = version.content.get("tighten", [])[inherited:]
    restates = any(
        version.content.get(key) != base.content.get(key)
        for key in (version.content.keys() | base.content.keys()) - _KEYS_OF_THE_FORM
    )
    fits_the_form = not restates and all(
        row.keys() <= _KEYS_OF_A_ROW and not any(isinstance(v, list) for v in row.values())
        for row in rows
    )
    next_draft = {
        "id": version.id,
        "version": f"{version.edition}.{version.revision + 1}",
        "base": {"id": base.id, "version": rulebook.latest_revision(base).version},
        "title": version.content["title"] if version.ruleset.title != base.ruleset.title else None,
        "tighten": rows,
        "visibility": version.ruleset.visibility,
    }
    sentences = [words.sentence(described(one)) for one in version.ruleset.tighten[inherited:]]
    return {
        "id": version.id,
        "version": version.version,
        "org": version.org,
        "base": base.name,
        "private": version.is_private,
        "limits": sentences + [words("house.restates")] * restates,
        "notices": [words.sentence(one) for one in newer_bases(version, rulebook)],
        "next_draft": next_draft if fits_the_form and version.org == caller.org else None,
    }


def base_view(version: RuleVersion, lang: Lang) -> dict[str, Any]:
    """The quantities that have limits, each with the unit that a tightening is usually given in."""
    words, quantities = PageWords(lang, version.content), {}
    for rule in version.rules.values():
        spec = version.ruleset.quantities[rule.quantity]
        if spec.unit and not rule.not_held:
            quantities[rule.quantity] = {
                "name": rule.quantity,
                "title": words.named("quantities", rule.quantity),
                "unit": "dB" if UNITS[spec.unit].decibels else spec.unit,
            }
    return {"quantities": list(quantities.values())}


def draft_view(body: bytes, rulebook: Rulebook, org: str, lang: Lang) -> dict[str, Any]:
    """Each limit that the draft moves. Nothing is stored."""
    version, _ = read_draft(body, rulebook, org)
    check_draft(version, rulebook, run_cases=False)
    base, words = version.base or version, PageWords(lang, version.content)
    changes = diff(base, version).changes
    blocks: list[Block] = [changes_table(changes[:_MOST_CHANGES], base, version, words)]
    if (more := len(changes) - _MOST_CHANGES) > 0:
        blocks.append(Remark(words("history.more", count=more)))
    return {
        "warnings": [words.sentence(one) for one in warnings_on(version, rulebook)],
        "title": words.bracketed(words("house.moved"), str(len(changes))),
        "blocks": as_json(blocks),
    }
