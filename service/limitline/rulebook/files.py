"""Rule sets on disk: rules/<id>/<version>/ with a manifest, tables and cases."""

import json
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from limitline import shipped
from limitline.messages import say
from limitline.model.refusal import Fault, NotFound, Refusal, pointer_to
from limitline.rulebook.bases import resolve
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import LOCAL, RuleVersion

MANIFEST = "manifest.json"
_FOLDERS = ("tables", "cases")


@dataclass(frozen=True)
class VersionFolder:
    path: Path
    version: RuleVersion

    def locate(self, fault: Fault) -> Fault:
        """Turns a pointer into the resolved object into a file and a pointer within it."""
        parts = (fault.pointer or "").split("/")[1:]
        for depth in (2, 1):
            file = self.path.joinpath(*parts[:depth][:-1], "".join(parts[:depth][-1:]) + ".json")
            if len(parts) >= depth and file.is_file():
                pointer = "".join(f"/{part}" for part in parts[depth:])
                return replace(fault, file=_shown(file), pointer=pointer)
        return replace(fault, file=_shown(self.path / MANIFEST))


def read_folders(
    root: Path, known: Rulebook | None = None, org: str | None = LOCAL
) -> list[VersionFolder]:
    """Every version at or below `root`. A base may be a sibling folder or among `known`."""
    paths = sorted(manifest.parent for manifest in root.resolve().rglob(MANIFEST))
    if not paths:
        raise Refusal(say("no_manifest", name=MANIFEST), file=str(root))
    resolved: dict[Path, RuleVersion] = {}

    def load(path: Path, chain: tuple[Path, ...]) -> RuleVersion:
        def find(ruleset_id: str, version: str) -> RuleVersion:
            sibling = path.parent.parent / ruleset_id / version
            if sibling in (*chain, path):
                raise NotFound(say("bases_in_a_circle"))
            if (sibling / MANIFEST).is_file():
                return load(sibling, (*chain, path))
            return (known or Rulebook([])).get(ruleset_id, version)

        if path not in resolved:
            try:
                resolved[path] = resolve(_read_version(path), find, known or (), org)
            except Refusal as refusal:
                manifest = _shown(path / MANIFEST)
                faults = [replace(f, file=f.file or manifest) for f in refusal.faults]
                raise Refusal.of(faults) from None
        return resolved[path]

    return [VersionFolder(path, load(path, ())) for path in paths]


@cache
def shipped_rulebook() -> Rulebook:
    return Rulebook(folder.version for folder in read_folders(shipped.RULES, org=None))


def _read_version(path: Path) -> dict[str, Any]:
    """The manifest, with types.json and the like as its keys, and tables/ and cases/ by file."""
    stated = _read_json(path / MANIFEST)
    if not isinstance(stated, dict):
        raise Refusal(say("manifest_is_an_object"))
    if [stated.get("id"), stated.get("version")] != [path.parent.name, path.name]:
        raise Refusal(say("manifest_in_wrong_folder"))
    parts = {file.stem: _read_json(file) for file in _json_in(path) if file.name != MANIFEST}
    for folder in _FOLDERS:
        if files := _json_in(path / folder):
            parts[folder] = {file.stem: _read_json(file) for file in files}
    for key in parts.keys() & stated.keys():
        raise Refusal(say("key_in_two_files", key=key), pointer=pointer_to(key))
    return stated | parts


def _json_in(folder: Path) -> list[Path]:
    return sorted(file for file in folder.glob("*.json") if not file.name.startswith("."))


class _Repeated(dict[str, Any]):
    key: str


def _read_json(file: Path) -> Any:
    repeats = []

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        built = dict(pairs)
        if len(built) < len(pairs):
            counts = Counter(key for key, _ in pairs)
            built = marked = _Repeated(built)
            marked.key = counts.most_common(1)[0][0]
            repeats.append(marked)
        return built

    try:
        data = json.loads(_text_of(file), object_pairs_hook=build)
    except json.JSONDecodeError as error:
        raise Refusal(f"Not JSON: {error.msg}.", file=_shown(file), line=error.lineno) from None
    except (UnicodeDecodeError, RecursionError):
        raise Refusal(say("rule_file_not_json"), file=_shown(file)) from None
    if repeats:
        raise Refusal(say("key_stands_twice"), file=_shown(file), pointer=_find_repeat(data))
    return data


def _text_of(file: Path) -> str:
    data = file.read_bytes()
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        return data.decode("cp932")


def _find_repeat(node: Any) -> str | None:
    if isinstance(node, _Repeated):
        return pointer_to(node.key)
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            if below := _find_repeat(child):
                return pointer_to(key) + below
    return None


def _shown(file: Path) -> str:
    return "/".join(file.parts[-4 if file.parent.name in _FOLDERS else -3 :])
