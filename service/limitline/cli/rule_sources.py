"""Rule versions at a path that the user names: a folder of them, or one JSON file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from limitline.messages import say
from limitline.model.refusal import Fault, Refusal
from limitline.readers.json_text import parse_json
from limitline.rulebook.bases import resolve
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import MANIFEST, read_folders, shipped_rulebook
from limitline.rulebook.version import RuleVersion


@dataclass(frozen=True)
class Source:
    version: RuleVersion
    locate: Callable[[Fault], Fault]
    """Adds the file to a fault of the version."""

    def format_faults(self) -> list[Fault]:
        try:
            _ = self.version.ruleset
        except Refusal as refusal:
            return [self.locate(fault) for fault in refusal.faults]
        return []


def require_rules(path: Path) -> None:
    if not path.exists():
        raise Refusal(say("no_such_rules_path"), file=str(path))
    if path.is_dir() and not any(path.rglob(MANIFEST)):
        raise Refusal(say("no_manifest", name=MANIFEST), file=str(path))


def read_sources(path: Path, known: Rulebook) -> list[Source]:
    """One file of a version's folder stands for that whole version."""
    require_rules(path)
    if path.is_file():
        stated = parse_json(path.read_bytes(), path.name)
        whole = isinstance(stated, dict) and "id" in stated and path.name != MANIFEST
        homes = [home for home in path.resolve().parents[:2] if (home / MANIFEST).is_file()]
        if whole or not homes:
            return [_from_file(stated, path.name, known)]
        path = homes[0]
    return [Source(folder.version, folder.locate) for folder in read_folders(path, known)]


def _from_file(stated: object, name: str, known: Rulebook) -> Source:
    def locate(fault: Fault) -> Fault:
        return replace(fault, file=name)

    if not isinstance(stated, dict):
        raise Refusal(say("ruleset_not_an_object"), file=name)
    stated.pop("reason", None)  # It is for the service, which keeps it beside the version.
    try:
        return Source(resolve(stated, known.get, known), locate)
    except Refusal as refusal:
        raise Refusal.of([locate(fault) for fault in refusal.faults]) from None


def with_sound(known: Rulebook, sources: list[Source]) -> Rulebook:
    """Only a version in the right format can be ordered among the others."""
    return known.adding(*(source.version for source in sources if not source.format_faults()))


def rulebook_with(paths: list[Path] | None) -> Rulebook:
    """The shipped versions and those at `paths`, each of which may build on those before."""
    rulebook = shipped_rulebook()
    for path in paths or []:
        sources = read_sources(path, rulebook)
        if faults := [fault for source in sources for fault in source.format_faults()]:
            raise Refusal.of(faults)
        rulebook = rulebook.adding(*(source.version for source in sources))
    return rulebook


def vetted_rulebook(paths: list[Path]) -> Rulebook:
    """`rulebook_with`, for judging: each new version must pass its cases, as if published."""
    rulebook = shipped_rulebook()
    for path in paths:
        from limitline.judging.vetting import Vetting

        sources = read_sources(path, rulebook)
        held = {(version.id, version.version): version for version in rulebook}
        rulebook = with_sound(rulebook, sources)
        for source in sources:
            same = held.get((source.version.id, source.version.version))
            if same and same.digest != source.version.digest:
                detail = say("version_already_held", ruleset=same.id, version=same.version)
                raise Refusal.of([source.locate(Fault(detail))])
            vetting = Vetting(source.version, rulebook)
            faults = [] if same else vetting.faults(run_cases=True, publishing=False)
            if faults:
                raise Refusal.of([source.locate(fault) for fault in faults])
    return rulebook
