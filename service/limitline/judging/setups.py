"""What a set-up may hold, and which of its company-wide answers a document takes."""

from collections.abc import Sequence
from datetime import date

from limitline.engine.equipment import Equipment
from limitline.judging.attachments import Attachments, figures_in, files_named
from limitline.judging.library import Library
from limitline.judging.patterns import compiled
from limitline.judging.submission import Submission
from limitline.judging.terms import as_partial_document
from limitline.judging.validation import as_model, within
from limitline.messages import say
from limitline.model.definitions import NewSetup
from limitline.model.document import Document, Measurement
from limitline.model.names import match, unknown
from limitline.model.refusal import Refusal, clip
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

_OF_ONE_TEST = (
    *("tested_on", "setup", "campaign", "supersedes", "supersedes_reason", "first_sample"),
    "building",
)
_OF_AN_ANSWER = {"quantity", "value", "unit", "note"}


def read_setup(submission: Submission, rulebook: Rulebook, library: Library) -> NewSetup:
    setup = as_model(NewSetup, parse_json(submission.document))
    with within("/document"):
        document = as_partial_document(setup.document)
        for name in _OF_ONE_TEST:
            if getattr(document, name) is not None:
                raise Refusal(say("not_in_a_setup", name=name), pointer=f"/{name}")
        if document.equipment.serial is not None:
            raise Refusal(say("not_in_a_setup", name="serial"), pointer="/equipment/serial")
        if figures_in(document):
            raise Refusal(say("not_in_a_setup", name="figures"), pointer="/report/figures")
        for key, shared in (("defaults", document.defaults), ("patterns", document.patterns)):
            # A day that is fixed for all tests would keep every calibration in force for ever.
            if any(fields.tested_on for fields in shared):
                raise Refusal(say("not_in_a_setup", name="tested_on"), pointer=f"/{key}")
        versions = rulebook.versions(document.ruleset) if document.ruleset else list(rulebook)
        for index, answer in enumerate(document.measurements):
            _check_answer(answer, versions, f"/measurements/{index}")
        check_shared_fields(document, submission, versions, library)
    return setup


def check_shared_fields(
    document: Document, submission: Submission, versions: Sequence[RuleVersion], library: Library
) -> None:
    """Checks defaults and patterns that are stored for later, while their author is at hand."""
    for key, shared in (("defaults", document.defaults), ("patterns", document.patterns)):
        for index, fields in enumerate(shared):
            pointer = f"/{key}/{index}"
            for name in fields.instruments:
                library.instrument(name, date.max, f"{pointer}/instruments")
            for input_name, value in fields.inputs.items():
                if isinstance(value, str):
                    library.instrument(value, date.max, f"{pointer}/inputs/{input_name}")
            for spelling in [fields.quantity, *getattr(fields, "quantities", [])]:
                if spelling is not None and not any(_quantity(spelling, v) for v in versions):
                    known = versions[-1].ruleset.quantities
                    raise Refusal(unknown("quantity", spelling, known), pointer=pointer)
    for index, pattern in enumerate(document.patterns):
        with within(f"/patterns/{index}"):
            compiled(pattern.match, versions[-1] if document.ruleset else None)
    Attachments(submission.files).check_named(files_named(document), "/defaults")


def answers_for(
    answers: Sequence[Measurement],
    measurements: Sequence[Measurement],
    subjects: Sequence[Equipment],
) -> list[Measurement]:
    """The company's answers that this equipment is asked for, and that it does not give itself."""
    version = subjects[0].version
    given = {
        _quantity(m.quantity, version)
        for m in measurements
        if m.quantity and m.value is not None and not m.informative
    }
    taken: list[Measurement] = []
    for answer in answers:
        quantity = _quantity(answer.quantity or "", version)
        if quantity is None or quantity in given or answer in taken:
            continue
        asked = any(equipment.rules_fed_by(quantity) for equipment in subjects)
        if asked and _is_company_wide(quantity, version):
            taken.append(answer)
    return taken


def _check_answer(answer: Measurement, versions: Sequence[RuleVersion], pointer: str) -> None:
    spelling = answer.quantity or ""
    if not any(_is_company_wide(_quantity(spelling, v), v) for v in versions):
        raise Refusal(say("not_company_wide", name=clip(spelling)), pointer=f"{pointer}/quantity")
    if answer.value is None or answer.model_fields_set - _OF_AN_ANSWER:
        raise Refusal(say("answer_has_value_only"), pointer=pointer)


def _is_company_wide(quantity: str | None, version: RuleVersion) -> bool:
    spec = version.ruleset.quantities.get(quantity or "")
    return spec is not None and spec.company_wide


def _quantity(spelling: str, version: RuleVersion) -> str | None:
    quantities = version.ruleset.quantities
    if spelling in quantities:
        return spelling
    by_alias = (name for name, spec in quantities.items() if match(spelling, spec.aliases))
    return match(spelling, quantities) or next(by_alias, None)
