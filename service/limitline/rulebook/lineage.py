"""Finding the version that a resolved one was made from, and sharing what the two have alike."""

from typing import Any

import orjson

from limitline.model.names import fold
from limitline.rulebook.version import RuleVersion

_SHARED_DEPTH = 2
"""Down to one table, one quantity or one file of cases."""


def linked(content: dict[str, Any], earlier: list[RuleVersion], org: str | None) -> RuleVersion:
    """The version that `org` made, tied to its parent among those that were there before it."""
    parent = _named_in(content, earlier)
    if org is not None and (parent is None or parent.standard is None):
        parent = _copied(content, parent, earlier)
    if parent is not None:
        content = _shared(content, parent.content, _SHARED_DEPTH)
    return RuleVersion(content, parent, org)


def _named_in(content: dict[str, Any], earlier: list[RuleVersion]) -> RuleVersion | None:
    named = content.get("derived_from")
    return next((v for v in earlier[::-1] if named == {"id": v.id, "version": v.version}), None)


def _copied(
    content: dict[str, Any], named: RuleVersion | None, earlier: list[RuleVersion]
) -> RuleVersion | None:
    """A whole copy under a new id names no base, or the base of what it copied.

    It still cites the standard's `document`, so its parent is the version most like it.
    """
    own = [version for version in earlier if version.id == content.get("id")]
    cited = fold(str(content.get("document")))
    if any(version.standard is None and _document_of(version) == cited for version in own):
        return named
    candidates = [named] if named else []
    candidates += [
        version
        for version in earlier[::-1]
        if version.standard is None
        and _document_of(version) == cited
        # Two labs may each transcribe a standard that is not shipped.
        and (version.org is None or version.content.get("types") == content.get("types"))
    ]
    if not candidates:
        return own[-1] if own and own[-1].standard else None
    return max(candidates, key=lambda version: _likeness(content, version.content))


def _document_of(version: RuleVersion) -> str:
    return fold(str(version.content.get("document")))


def _likeness(content: dict[str, Any], other: dict[str, Any]) -> int:
    alike = 0
    for key, part in content.items():
        if key != "derived_from" and isinstance(part, dict) and isinstance(other.get(key), dict):
            alike += sum(other[key].get(name) == child for name, child in part.items())
    return alike


def _shared(node: Any, parents: Any, depth: int) -> Any:
    """Equal parts become the parent's own objects, so a house set takes little memory."""
    if node is parents or not isinstance(node, dict | list):
        return node
    # Compared as text, because the order of keys sets the order of results.
    if node == parents and orjson.dumps(node) == orjson.dumps(parents):
        return parents
    if depth and isinstance(node, dict) and isinstance(parents, dict):
        return {key: _shared(child, parents.get(key), depth - 1) for key, child in node.items()}
    return node
