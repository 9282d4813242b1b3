"""Judging a measurement document."""

from collections.abc import Mapping
from datetime import date

from pydantic import ValidationError

from limitline.engine.evaluate import Posting, evaluate
from limitline.judging.attachments import Attachments
from limitline.judging.editions import pinning_notices, version_for
from limitline.judging.samples import earlier_postings
from limitline.judging.submission import FindEarlier, Judgement, Submission, Upload
from limitline.model.building import LevelDiagram
from limitline.model.document import Document
from limitline.model.refusal import Refusal, faults_in
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion


def read_document(data: bytes) -> Document:
    return as_document(parse_json(data))


def as_document(content: object) -> Document:
    if not isinstance(content, dict):
        raise Refusal("A document is a JSON object with `ruleset` and `equipment`.", pointer="")
    try:
        return Document.model_validate(content)
    except ValidationError as error:
        raise Refusal.of(faults_in(error, content)) from None


def judge(
    submission: Submission,
    rulebook: Rulebook,
    *,
    today: date,
    version: RuleVersion | None = None,
    earlier: FindEarlier | None = None,
    plots: bool = False,
) -> Judgement:
    """The verdict on posted bytes. The keywords are those of `judge_document`."""
    document = read_document(submission.document)
    return judge_document(
        document,
        submission.files,
        rulebook,
        today=today,
        version=version,
        earlier=earlier,
        plots=plots,
    )


def judge_document(
    document: Document,
    files: Mapping[str, Upload],
    rulebook: Rulebook,
    *,
    today: date,
    version: RuleVersion | None = None,
    earlier: FindEarlier | None = None,
    plots: bool = False,
) -> Judgement:
    """`today` is the default of `tested_on`; `version` overrides the document's choice."""
    day = document.tested_on or today
    version = version or version_for(document, rulebook, day)
    attachments = Attachments(files)
    attachments.check_all_named(document)
    first_samples = earlier_postings(document, earlier, read_document)
    document, diagram = _with_level_diagram(document, version, rulebook)
    verdict, drawn = evaluate(
        Posting(document, attachments.read), version, day, first_samples, plots
    )
    verdict.level_diagram = diagram
    if document.version is not None:
        verdict.notices += pinning_notices(version, rulebook, day)
    return Judgement(verdict, drawn)


def _with_level_diagram(
    document: Document, version: RuleVersion, rulebook: Rulebook
) -> tuple[Document, LevelDiagram | None]:
    """Adds what a building's chain comes to at its outlet as measurements."""
    if document.building is None:
        return document, None
    from limitline.engine.level_diagram import work_out

    parts = version.ruleset.parts_from
    if parts is None or version.ruleset.system is None:
        raise Refusal(f"{version.id} does not work out level diagrams.", pointer="/building")
    diagram, outlet = work_out(document.building, version, rulebook.get(parts.id, parts.version))
    return document.model_copy(update={"measurements": [*document.measurements, *outlet]}), diagram
