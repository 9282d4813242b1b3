"""From the paths on the command line to the units that are judged, each by itself."""

import glob
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from limitline.cli.bench_files import naming
from limitline.cli.checking import folders
from limitline.cli.checking.inputs import document_in, is_named_json
from limitline.cli.checking.options import Options
from limitline.cli.local_files import read_bytes
from limitline.judging.library import label_key
from limitline.judging.patterns import fields_for
from limitline.judging.terms import as_partial_document
from limitline.model.document import Document
from limitline.model.refusal import NotFound, Refusal
from limitline.rulebook.catalogue import Rulebook

Beneath: TypeAlias = Callable[[Document], list[Document]]
"""Gives the documents of the set-up and the campaign that a document names."""


@dataclass(frozen=True)
class Gathered:
    """The files of one unit, which patterns turn into measurements."""

    folder: Path
    files: list[Path]
    document: Path | None = None
    serial: str | None = None


@dataclass(frozen=True)
class Finder:
    options: Options
    beneath: Beneath
    rulebook: Rulebook
    not_units: list[Path]
    """Correction tables, and the files of the set-up and the instruments."""

    def units(self, arguments: list[str]) -> dict[str, Gathered | None]:
        """By the name that each is shown under. None stands for the one file of that name."""
        units: dict[str, Gathered | None] = {}
        loose: dict[Path, list[Path]] = {}
        layers = self._layers(as_partial_document(self.options.links()))
        for argument in arguments:
            for name in _matches(argument):
                path = Path(name)
                if path.is_dir():
                    units |= self._in_folder(name, layers, named=name == argument)
                elif _has_patterns(layers) and path.is_file() and not is_named_json(name):
                    loose.setdefault(path.parent, []).append(path)
                else:
                    units[name] = None
        for folder, files in loose.items():
            named = folders.instrument_files(list(dict.fromkeys(files)), self.not_units)
            for name, unit in self._by_serial(str(folder), named or files, layers).items():
                units.setdefault(name, unit)
        return units

    def _in_folder(
        self, name: str, layers: list[Document], *, named: bool
    ) -> dict[str, Gathered | None]:
        folder = Path(name)
        documents = folders.documents_in(folder, self.not_units)
        if len(documents) == 1:
            try:
                own, _ = document_in(read_bytes(documents[0]), self.options)
            except Refusal:
                return {str(documents[0]): None}  # It is refused again when its turn comes.
            layers = self._layers(own)
        if len(documents) <= 1 and _has_patterns(layers):
            files = folders.instrument_files(folders.all_in(folder), self.not_units + documents)
            if documents:  # Its readings are of one unit, so the folder is too.
                return {name: Gathered(folder, files, documents[0])}
            return dict(self._by_serial(name, files, layers)) or {name: None}
        found = documents or folders.instrument_files(list(folder.iterdir()), self.not_units)
        return dict.fromkeys(map(str, found if found and named else [name]))

    def _layers(self, document: Document) -> list[Document]:
        return [*self.beneath(document), document]

    def _by_serial(
        self, name: str, files: list[Path], layers: list[Document]
    ) -> dict[str, Gathered]:
        units: dict[str, Gathered] = {}
        for path in files:
            serial = self._serial_of(path, layers)
            units.setdefault(label_key(serial), Gathered(Path(name), [], None, serial))
            units[label_key(serial)].files.append(path)
        if len(units.keys() - {""}) == 1:
            [serial] = [unit.serial for unit in units.values() if unit.serial]
            return {name: Gathered(Path(name), files, None, serial)}
        return {str(Path(name, u.serial)) if u.serial else name: u for u in units.values()}

    def _serial_of(self, path: Path, layers: list[Document]) -> str | None:
        if folders.SERIAL in (place := self.options.values["serial"] or ""):
            with naming(path):
                return folders.serial_in(path, place)
        rulesets = [self.options.values["ruleset"], *(layer.ruleset for layer in reversed(layers))]
        version = None
        with suppress(NotFound):  # The service may hold a rule set that this machine lacks.
            version = self.rulebook.versions(next(filter(None, rulesets), ""))[-1]
        patterns = [pattern for layer in reversed(layers) for pattern in layer.patterns]
        fields, serial = fields_for(path.name, patterns, version) or ({}, None)
        return None if "sample" in fields else serial


def _has_patterns(layers: list[Document]) -> bool:
    return any(layer.patterns for layer in layers)


def _matches(argument: str) -> list[str]:
    """Wildcards, which Windows leaves to each program. One with no match stays."""
    if Path(argument).exists():
        return [argument]
    # Brackets are part of the name: a missing unit[1].json is not unit1.json.
    pattern = argument.replace("[", "[[]")
    matches = glob.glob(pattern, recursive=True)  # noqa: PTH207 - Path.glob needs a base.
    return sorted(path for path in matches if not folders.is_lot_csv(Path(path))) or [argument]
