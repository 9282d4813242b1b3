"""Resolving a version that names a base and states only what differs."""

from collections.abc import Callable, Iterable
from typing import Any

from pydantic import ValidationError

from limitline.messages import say
from limitline.model.refusal import NotFound, Refusal
from limitline.rulebook.format.ruleset import VersionRef
from limitline.rulebook.lineage import linked
from limitline.rulebook.version import LOCAL, RuleVersion


def resolve(
    stated: dict[str, Any],
    find: Callable[[str, str], RuleVersion],
    held: Iterable[RuleVersion] = (),
    org: str | None = LOCAL,
) -> RuleVersion:
    """Applies `stated` to its `base`, if it has one, as a JSON Merge Patch (RFC 7386).

    A type that is set to null takes with it the rules and cases that were its alone, and `tighten`
    adds to the base's. `held` is where the origin of a whole copy is looked for.
    """
    if "base" not in stated:
        return linked(stated, list(held), org)
    named = stated["base"]
    try:
        ref = VersionRef.model_validate(
            {"id": stated.get("id"), "version": named} if isinstance(named, str) else named
        )
        base = find(ref.id, ref.version)
    except ValidationError:
        raise Refusal(say("base_malformed"), pointer="/base") from None
    except NotFound as missing:
        raise Refusal(missing.faults[0].detail, pointer="/base") from None
    patch = {key: value for key, value in stated.items() if key != "base"}
    types = patch.get("types")
    removed = {n for n, spec in types.items() if spec is None} if isinstance(types, dict) else set()
    inherited = _without_types(base, removed) if removed else dict(base.content)
    inherited.pop("changes", None)
    if isinstance(patch.get("tighten"), list):
        patch["tighten"] = [*inherited.get("tighten", []), *patch["tighten"]]
    content = _merge(inherited, patch) | {"derived_from": {"id": base.id, "version": base.version}}
    return linked(content, [*held, base], org)


def _merge(base: Any, patch: Any) -> Any:
    if not isinstance(patch, dict):
        return patch
    merged = dict(base) if isinstance(base, dict) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = _merge(merged.get(key), value)
    return merged


def _without_types(base: RuleVersion, removed: set[str]) -> dict[str, Any]:
    gone = {rule_id for rule_id, rule in base.rules.items() if set(rule.types or ()) <= removed}
    types = base.ruleset.types.items()
    left = {n for name, spec in types if name not in removed for n in (name, *spec.families)}

    def prune(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: prune_types(v) if key == "types" else prune(v) for key, v in node.items()}
        return [prune(item) for item in node] if isinstance(node, list) else node

    def prune_types(node: Any) -> Any:
        return [name for name in node if name in left] if isinstance(node, list) else node

    content = {key: v if key == "cases" else prune(v) for key, v in base.content.items()}
    for table in content["tables"].values():
        table["rules"] = {key: rule for key, rule in table["rules"].items() if key not in gone}
    content["tables"] = {key: table for key, table in content["tables"].items() if table["rules"]}
    cases = {
        key: [c for c in cases if c["rule"] not in gone and c.get("type") not in removed]
        for key, cases in content.get("cases", {}).items()
    }
    return content | {"cases": {key: kept for key, kept in cases.items() if kept}}
