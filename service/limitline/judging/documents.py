"""Judging a measurement document."""

from collections.abc import Mapping
from datetime import date

from pydantic import ValidationError

from limitline.engine.evaluate import Posting, evaluate
from limitline.judging.attachments import Attachments
from limitline.judging.editions import pinning_notices, version_for
from limitline.judging.samples import earlier_postings
from limitline.judging.submission import FindEarlier, Judgement, Submission, Upload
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

    def judged(posted: Document) -> Judgement:
        posting = Posting(posted, attachments.read)
        return Judgement(*evaluate(posting, version, day, first_samples, plots), document, files)

    if document.building is None:
        judgement = judged(document)
    else:
        from limitline.judging.buildings import judge_building

        judgement = judge_building(document, version, rulebook, judged)
    if document.version is not None:
        judgement.verdict.notices += pinning_notices(version, rulebook, day)
    return judgement
