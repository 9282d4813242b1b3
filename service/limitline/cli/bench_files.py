"""A set-up and instruments in local files, which hold what would be posted for them."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from limitline.cli.local_files import OnDisk, as_json, beside, named_by, on_disk, read_bytes
from limitline.judging import instruments
from limitline.judging.library import Library, label_key
from limitline.judging.setups import read_setup
from limitline.judging.submission import Pin
from limitline.judging.terms import as_partial_document, setup_content
from limitline.judging.validation import as_model, within
from limitline.model.definitions import NewInstrument, NewSetup
from limitline.model.document import Document
from limitline.model.refusal import Refusal
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook


@dataclass
class LocalBench:
    """What `check` has in place of a service's records."""

    pins: list[Pin] = field(default_factory=list)
    setup: str | None = None
    paths: list[Path] = field(default_factory=list)
    """Every file that was read for it."""

    def beneath(self, document: Document) -> list[Document]:
        """The document of its set-up, if it names one."""
        if document.setup is None:
            return []
        return [as_partial_document(setup_content(Library(self.pins).setup(document.setup)))]


def local_bench(setup: Path | None, instrument_files: list[Path], rulebook: Rulebook) -> LocalBench:
    """They are checked as the service checks them."""
    bench, revisions = LocalBench(), Counter[str]()
    for path in instrument_files:
        with naming(path):
            for read in instruments_in(path):
                instrument = instruments.read_instrument(read.submission)
                revisions[key := label_key(instrument.name)] += 1
                facts = instruments.facts_of(instrument) | {"revision": revisions[key]}
                bench.pins.append(Pin("instrument", instrument.name, facts, read.submission))
                bench.paths += [path, *read.paths]
    if setup is not None:
        with naming(setup):
            read = setup_in(setup)
            bench.setup = read_setup(read.submission, rulebook, Library(bench.pins)).name
        bench.pins.append(Pin("setup", bench.setup, {}, read.submission))
        bench.paths += [setup, *read.paths]
    return bench


def instruments_in(path: Path) -> list[OnDisk]:
    """The file holds one instrument, or a list of them."""
    content, found = parse_json(read_bytes(path)), []
    for index, item in enumerate(content if isinstance(content, list) else [content]):
        with within(f"/{index}" if isinstance(content, list) else ""):
            correction = as_model(NewInstrument, item).correction
        tables = [correction.file] if correction and correction.file else []
        found.append(on_disk(as_json(item), beside(path.parent, tables)))
    return found


def setup_in(path: Path) -> OnDisk:
    """A file that holds the partial document alone gives the set-up its own name."""
    data = read_bytes(path)
    content = parse_json(data)
    if isinstance(content, dict) and "document" not in content:
        content = {"name": content.pop("name", path.stem), "document": content}
        data = as_json(content)
    setup = as_model(NewSetup, content)
    with within("/document"):
        document = as_partial_document(setup.document)
    return on_disk(data, named_by(document, path.parent))


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """A refusal then says which file it is about."""
    try:
        yield
    except Refusal as refusal:
        faults = [replace(fault, file=fault.file or str(path)) for fault in refusal.faults]
        raise Refusal.of(faults) from None
