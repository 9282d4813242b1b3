"""From a document that names a set-up, defaults or instruments to one that stands alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from limitline.engine.equipment import Equipment, equipment_for, quantity_named
from limitline.judging import instruments
from limitline.judging.attachments import Attachments, files_named
from limitline.judging.defaults import beneath, takes_decibels, with_defaults
from limitline.judging.instruments import Use
from limitline.judging.library import Library, label_key
from limitline.judging.patterns import fields_for
from limitline.judging.setups import answers_for
from limitline.judging.shelf import Shelf
from limitline.judging.submission import Pin, Upload
from limitline.judging.terms import Terms, as_partial_document, setup_content
from limitline.messages import say
from limitline.model.approvals import CampaignStep
from limitline.model.document import Correction, Defaults, Document, FilePattern, Measurement
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.verdict import Assumption
from limitline.rulebook.version import RuleVersion


@dataclass
class Resolved:
    """A plain document with its files, and what went into it."""

    document: Document
    files: Mapping[str, Upload]
    version: RuleVersion
    day: date
    answers: list[Measurement] = field(default_factory=list)
    """The company-wide answers on offer. `answered` adds those that are needed."""
    uses: list[Use] = field(default_factory=list)
    setups: list[Pin] = field(default_factory=list)
    pins: list[Pin] = field(default_factory=list)
    """What must be kept to judge it again."""
    assumptions: list[Assumption] = field(default_factory=list)
    campaign: str | None = None
    steps: list[CampaignStep] | None = None
    """Only for a whole campaign."""
    is_part_of_sample: bool = False
    """A step of a campaign that has `statistics`."""

    @property
    def subjects(self) -> list[Equipment]:
        equipment = self.document.equipment
        types = (equipment.type, *equipment.functions)
        return [equipment_for(self.version, name, equipment.attributes, self.day) for name in types]

    @property
    def invalid(self) -> dict[int, str]:
        """Why a measurement's test is invalid, by its number."""
        return {use.measurement: lapse for use in self.uses if (lapse := use.lapse)}

    def answered(self) -> Document:
        if not self.answers:
            return self.document
        own = self.document.measurements
        taken = answers_for(self.answers, own, self.subjects)
        return self.document.model_copy(update={"measurements": [*own, *taken]})


def is_plain(document: Document) -> bool:
    named = document.setup or document.campaign or document.defaults or document.patterns
    return not (named or any(names_instruments(m) for m in document.measurements))


def resolve(
    terms: Terms, files: Mapping[str, Upload], library: Library, version: RuleVersion, day: date
) -> Resolved:
    """The document's own measurements keep their numbers, and those of patterns follow them."""
    document = terms.document
    resolved = Resolved(document, files, version, day)
    if is_plain(document):
        return resolved
    shelf, under_test = Shelf(files), resolved.subjects[0]
    defaults, patterns = _shared_fields(terms, shelf, resolved)
    measurements, unnamed = _with_parts(document, files, shelf)
    serials = []
    if patterns:
        measurements += [Measurement(file=part) for part in unnamed]
        serials = _apply_patterns(
            measurements, len(document.measurements), files, patterns, under_test
        )
    for index, own in enumerate(measurements):
        pointer = f"/measurements/{index}"
        corrects = partial(_corrects, library, own.tested_on or day, f"{pointer}/instruments")
        measurement = with_defaults(own, defaults, under_test, pointer, corrects)
        measurement, uses = _with_instruments(measurement, index, day, library, shelf)
        measurements[index] = measurement
        resolved.uses += uses
    equipment = document.equipment.model_copy(update={"serial": _one_serial(document, serials)})
    resolved.document = document.model_copy(
        update={"measurements": measurements, "equipment": equipment}
        | {"setup": None, "campaign": None, "defaults": [], "patterns": []}
    )
    resolved.files = shelf.needed_by(resolved.document) | {part: files[part] for part in unnamed}
    resolved.campaign = terms.campaign.name if terms.campaign else None
    resolved.is_part_of_sample = bool(terms.opening and terms.opening.statistics)
    resolved.pins += [use.instrument for use in resolved.uses]
    return resolved


def _shared_fields(
    terms: Terms, shelf: Shelf, resolved: Resolved
) -> tuple[list[Defaults], list[FilePattern]]:
    """Those of the set-up, the campaign and the document. The nearer to the test prevails."""
    layers: list[tuple[Document, Pin]] = []
    if terms.setup:
        shared = as_partial_document(setup_content(terms.setup))
        layers.append((shared, terms.setup))
        resolved.setups.append(terms.setup)
        # A campaign takes its own set-up's answers once, from the latest revision.
        if not terms.opening or label_key(terms.opening.setup) != label_key(terms.setup.name):
            resolved.answers += shared.measurements
    if terms.campaign and terms.opening:
        layers.append((terms.opening, terms.campaign))
    defaults: list[Defaults] = []
    patterns: list[FilePattern] = []
    own = [shelf.take(d, resolved.files) for d in terms.document.defaults]
    for shared, pin in layers:
        resolved.pins.append(pin)
        taken = [shelf.take(d, pin.submission.files, pin.name) for d in shared.defaults]
        # A step that repeats its campaign's defaults does not add their corrections again.
        defaults += [d for d in taken if pin is not terms.campaign or d not in own]
        patterns[:0] = [shelf.take(p, pin.submission.files, pin.name) for p in shared.patterns]
    patterns[:0] = [shelf.take(p, resolved.files) for p in terms.document.patterns]
    return defaults + own, patterns


def _with_parts(
    document: Document, files: Mapping[str, Upload], shelf: Shelf
) -> tuple[list[Measurement], list[str]]:
    """The measurements, naming each file by its part; and the parts that nothing names."""
    attachments = Attachments(files)
    named = {
        attachments.part(source.file or "", pointer) for pointer, source in files_named(document)
    }
    measurements = [shelf.take(measurement, files) for measurement in document.measurements]
    return measurements, [part for part in files if part not in named]


def _apply_patterns(
    measurements: list[Measurement],
    posted: int,
    files: Mapping[str, Upload],
    patterns: Sequence[FilePattern],
    under_test: Equipment,
) -> list[str]:
    """Gives the serials in the names of the files that are not told apart by `sample`."""
    serials = []
    for index, own in enumerate(measurements):
        if own.file is None:
            continue
        filename = files[own.file].filename or own.file
        if fitted := with_pattern(own, filename, patterns, under_test, f"/measurements/{index}"):
            measurements[index], serial = fitted
            serials += [serial] if serial and measurements[index].sample is None else []
        elif index >= posted:
            detail = say("file_fits_no_pattern", patterns=listed(p.match for p in patterns))
            raise Refusal(detail, pointer="/measurements", file=filename)
    return serials


def with_pattern(
    own: Measurement,
    filename: str,
    patterns: Sequence[FilePattern],
    under_test: Equipment,
    pointer: str,
) -> tuple[Measurement, str | None] | None:
    for pattern in patterns:
        if not (found := fields_for(filename, [pattern], under_test.version)):
            continue
        fields, serial = found
        stated = [name for name in (own.quantity, fields.get("quantity")) if name]
        if len({quantity_named(name, under_test, pointer) for name in stated}) > 1:
            continue
        if own.trace is not None:
            fields.pop("ports", None)
        return beneath(fields, own), serial
    return None


def _one_serial(document: Document, serials: list[str]) -> str | None:
    stated = document.equipment.serial
    distinct = {label_key(serial): serial for serial in [*serials, stated] if serial}
    if len(distinct) > 1:
        detail = say("files_of_several_units", text=listed(distinct.values()))
        raise Refusal(detail, pointer="/equipment/serial")
    return next(iter(distinct.values()), stated)


def _corrects(library: Library, day: date, pointer: str, instrument: str) -> bool:
    return instruments.correction_of(library.instrument(instrument, day, pointer)) is not None


def names_instruments(measurement: Measurement) -> bool:
    as_inputs = any(isinstance(value, str) for value in measurement.inputs.values())
    return bool(measurement.instruments) or as_inputs


def _with_instruments(
    measurement: Measurement, index: int, day: date, library: Library, shelf: Shelf
) -> tuple[Measurement, list[Use]]:
    """Each instrument counts once, whether it is listed twice or is also a method's input."""
    if not names_instruments(measurement):
        return measurement, []
    day = measurement.tested_on or day
    uses: dict[str, Use] = {}

    def table_of(name: str, pointer: str) -> Correction | None:
        pin = library.instrument(name, day, pointer)
        uses[label_key(name)] = Use(pin, index, day)
        correction = instruments.correction_of(pin)
        return correction and shelf.take_file(correction, pin.submission.files, pin.name)

    inputs, corrections = dict(measurement.inputs), list(measurement.corrections)
    for key, name in measurement.inputs.items():
        if isinstance(name, str):
            pointer = f"/measurements/{index}/inputs/{key}"
            if (table := table_of(name, pointer)) is None:
                raise Refusal(say("instrument_has_no_table", name=name), pointer=pointer)
            inputs[key] = table
    for name in measurement.instruments:
        if label_key(name) not in uses:
            table = table_of(name, f"/measurements/{index}/instruments")
            corrections += [table] if table and takes_decibels(measurement) else []
    update = {"instruments": [], "inputs": inputs, "corrections": corrections}
    return measurement.model_copy(update=update), list(uses.values())
