"""Joining the valid steps of a campaign into one document."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from limitline.judging.attachments import figures_in
from limitline.judging.library import Library, label_key
from limitline.judging.recalibration import revised_since
from limitline.judging.resolution import Resolved, resolve
from limitline.judging.shelf import Shelf
from limitline.judging.submission import Pin
from limitline.judging.terms import (
    Terms,
    as_partial_document,
    setup_content,
    terms_of,
)
from limitline.messages import say, together
from limitline.model.approvals import CampaignStep
from limitline.model.document import MAX_MEASUREMENTS, Document, Measurement
from limitline.model.refusal import Refusal, TooLarge
from limitline.model.report import ReportDetails
from limitline.model.verdict import Assumption
from limitline.readers.json_text import parse_json
from limitline.rulebook.version import RuleVersion

_MOST_MEASUREMENTS = 10 * MAX_MEASUREMENTS


def joined(terms: Terms, pins: Sequence[Pin], library: Library, version: RuleVersion) -> Resolved:
    """`terms` is the document that asks for the verdict; `pins` has the steps and void notices."""
    assert terms.campaign and terms.opening
    steps = steps_in(pins)
    valid = [pin for pin in pins if pin.kind == "step" and steps[pin.name].standing == "valid"]
    parts = _parts(valid, version)
    whole = without_steps(terms, pins, version)
    shelf, figures = Shelf(whole.files), list(figures_in(whole.document))
    serials = {label_key(s): s for part in parts if (s := part.document.equipment.serial)}
    several_units = len(serials) > 1 or whole.document.statistics is not None
    measurements: list[Measurement] = []
    for number, (pin, part) in enumerate(zip(valid, parts, strict=True), start=1):
        step, first = steps[pin.name], len(measurements)
        step.first_measurement, step.measurement_count = first, len(part.document.measurements)
        unit = serials.get(label_key(part.document.equipment.serial)) if several_units else None
        for own in part.document.measurements:
            sample = unit if own.sample is None else own.sample
            dated = own.model_copy(
                update={"tested_on": own.tested_on or part.day, "sample": sample}
            )
            measurements.append(shelf.take(dated, part.files, str(number)))
        figures += [shelf.take_file(f, part.files, str(number)) for f in figures_in(part.document)]
        whole.uses += [replace(use, measurement=use.measurement + first) for use in part.uses]
        if any(m.tested_on is None for m in part.document.measurements):
            whole.assumptions += [] if part.document.tested_on else [_undated(pin, first)]
        whole.answers += part.answers
        whole.setups += part.setups
        whole.document = _with_declarations(whole.document, part.document)
    whole.day = max((m.tested_on for m in measurements if m.tested_on), default=whole.day)
    equipment = whole.document.equipment
    if len(serials) == 1 and equipment.serial is None:
        equipment = equipment.model_copy(update={"serial": next(iter(serials.values()))})
    update = {"measurements": measurements, "equipment": equipment, "tested_on": whole.day}
    whole.document = _with_report(whole.document.model_copy(update=update), figures=figures)
    whole.files, whole.steps = shelf.needed_by(whole.document), list(steps.values())
    revised, revisions = revised_since(whole.uses, library)
    whole.assumptions += revised
    whole.pins += revisions
    return whole


def without_steps(terms: Terms, pins: Sequence[Pin], version: RuleVersion) -> Resolved:
    """The campaign's terms, with what the document that issues it adds to them."""
    assert terms.campaign and terms.opening
    asking, opening = terms.document, terms.opening
    day = date.fromisoformat(terms.campaign.facts["tested_on"])
    update = {
        "version": version.version,
        "tested_on": day,
        "small_sample_reason": asking.small_sample_reason or opening.small_sample_reason,
        "supersedes": asking.supersedes,
        "supersedes_reason": asking.supersedes_reason,
    }
    plain = opening.model_copy(update=update | {"setup": None, "defaults": [], "patterns": []})
    files = terms.campaign.submission.files
    shelf = Shelf(files)
    stated = asking.report.model_dump(exclude_none=True) if asking.report else {}
    figures = [shelf.take_file(figure, files) for figure in figures_in(opening)]
    plain = _with_report(plain, **stated | {"figures": figures})
    whole = Resolved(plain, shelf.needed_by(plain), version, day)
    whole.campaign, whole.steps = terms.campaign.name, list(steps_in(pins).values())
    whole.pins = [terms.campaign, *(pin for pin in pins if pin.kind in ("step", "void"))]
    if terms.setup:
        whole.answers += as_partial_document(setup_content(terms.setup)).measurements
        whole.setups.append(terms.setup)
        whole.pins.append(terms.setup)
    return whole


def steps_in(pins: Sequence[Pin]) -> dict[str, CampaignStep]:
    """By id, in the order in which they were posted."""
    steps = {
        pin.name: CampaignStep(
            id=pin.name,
            tested_on=pin.facts["tested_on"],
            verdict=pin.facts["verdict"],
            standing="valid",
        )
        for pin in pins
        if pin.kind == "step"
    }
    for notice in (pin for pin in pins if pin.kind == "void"):
        steps[notice.name].standing = "superseded" if notice.facts["superseded_by"] else "void"
        steps[notice.name].reason = notice.facts["reason"]
    return steps


def _parts(steps: Sequence[Pin], version: RuleVersion) -> list[Resolved]:
    parts: list[Resolved] = []
    count = 0
    serials: dict[str, str] = {}
    for step in steps:
        parts.append(_resolved(step, version))
        document = parts[-1].document
        if (count := count + len(document.measurements)) > _MOST_MEASUREMENTS:
            raise TooLarge(say("campaign_has_too_many_measurements", most=_MOST_MEASUREMENTS))
        samples = {str(m.sample).strip() for m in document.measurements if m.sample is not None}
        if (serial := document.equipment.serial) and len(samples) == 1:
            # Two benches that each call their unit "1" have not measured one unit.
            [sample] = samples
            if label_key(first := serials.setdefault(sample, serial)) != label_key(serial):
                detail = say("sample_has_two_serials", name=sample, first=first, second=serial)
                raise Refusal(together(detail, say("void_step_to_go_on", id=step.name)))
    return parts


def _resolved(step: Pin, version: RuleVersion) -> Resolved:
    """With the set-up and the calibrations that the step itself pinned."""
    posted, day = step.submission, date.fromisoformat(step.facts["tested_on"])
    library = Library(posted.pins)
    terms = terms_of(parse_json(posted.document), library)
    return resolve(terms, posted.files, library, version, day)


def _undated(step: Pin, first_measurement: int) -> Assumption:
    detail = say("step_undated", id=step.name, day=step.facts["tested_on"])
    pointer = f"/measurements/{first_measurement}/tested_on"
    return Assumption(code="unstated_date", detail=detail, pointer=pointer)


def _with_report(document: Document, **fields: object) -> Document:
    if not any(fields.values()):
        return document
    report = (document.report or ReportDetails()).model_copy(update=fields)
    return document.model_copy(update={"report": report})


def _with_declarations(whole: Document, step: Document) -> Document:
    """A step may bring the masks, the building or the reason that its readings need."""
    if whole.building and step.building and whole.building != step.building:
        raise Refusal(say("steps_have_several_buildings"), pointer="/building")
    masks = [mask for mask in step.declared_limits if mask not in whole.declared_limits]
    return whole.model_copy(
        update={
            "declared_limits": [*whole.declared_limits, *masks],
            "building": whole.building or step.building,
            "small_sample_reason": whole.small_sample_reason or step.small_sample_reason,
        }
    )
