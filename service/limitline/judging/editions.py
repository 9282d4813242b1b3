"""Choosing the rule version for a document."""

from contextlib import suppress
from datetime import date

from limitline.engine.equipment import type_on
from limitline.model.base import Title
from limitline.model.document import Document
from limitline.model.refusal import NotFound
from limitline.rulebook.catalogue import NotInForce, Rulebook
from limitline.rulebook.version import RuleVersion


def version_for(document: Document, rulebook: Rulebook, day: date) -> RuleVersion:
    if document.version is not None:
        return rulebook.get(document.ruleset, document.version)
    try:
        return rulebook.in_force(document.ruleset, day)
    except NotInForce:
        # That the type did not exist then is the more telling cause, where it holds.
        latest = rulebook.editions(document.ruleset)[-1]
        with suppress(NotFound):
            absent = latest.ruleset.absent_types.get(latest.find_type(document.equipment.type))
            if not (absent and absent.withdrawn and day < absent.withdrawn):
                type_on(latest, document.equipment.type, day)
        raise


def pinning_notices(version: RuleVersion, rulebook: Rulebook, day: date) -> list[Title]:
    """Says so when the version used is not the one in force on the test date."""
    try:
        current = rulebook.in_force(version.id, day).version
    except NotFound:
        return []
    except NotInForce:
        current = None
    if current == version.version:
        return []
    name = f"{version.id} {version.version}"
    return [
        Title(
            en=f"Judged by {name}, which is not the version in force on {day}"
            + (f": {current} is." if current else "."),
            ja=f"{name} で判定しましたが、これは {day} に有効な版ではありません"
            + (f"（有効な版は {current}）。" if current else "。"),
        )
    ]
