"""Judging a measurement document."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from limitline.engine.evaluate import NothingToJudge, evaluate
from limitline.engine.evidence.gathering import PostedDocument
from limitline.judging.attachments import Attachments, files_named
from limitline.judging.editions import pinning_notices, version_for
from limitline.judging.library import Library
from limitline.judging.provenance import add_provenance
from limitline.judging.resolution import Resolved, is_plain
from limitline.judging.samples import earlier_documents
from limitline.judging.second_opinions import add_opinions
from limitline.judging.stages import resolve_submission
from limitline.judging.submission import Evaluation, FindEarlier, Submission, Upload
from limitline.judging.validation import as_document, read_document
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.refusal import Refusal
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

__all__ = ["as_document", "judge", "judge_document", "judge_resolved", "read_document"]


def judge(
    submission: Submission,
    rulebook: Rulebook,
    *,
    today: date,
    version: RuleVersion | None = None,
    earlier: FindEarlier | None = None,
    plots: bool = False,
    library: Library | None = None,
) -> Evaluation:
    """The verdict on posted bytes.

    `library` holds what the document names; a stored submission brings its own. The other
    keywords are those of `judge_document`.
    """
    library = library or Library(submission.pins)
    resolved = resolve_submission(submission, library, rulebook, today, version)
    return judge_resolved(resolved, rulebook, library, today=today, earlier=earlier, plots=plots)


def judge_resolved(
    resolved: Resolved,
    rulebook: Rulebook,
    library: Library,
    *,
    today: date,
    earlier: FindEarlier | None = None,
    plots: bool = False,
) -> Evaluation:
    pins = list(resolved.pins)

    def first_sample(evaluation_id: str) -> Submission | None:
        if pin := library.first_sample(evaluation_id):
            pins.append(pin)
            return pin.submission
        return earlier(evaluation_id) if earlier else None  # Release 1.0.0 pinned none.

    def judged(document: Document) -> Evaluation:
        try:
            return judged_as_stated(document)
        except Refusal as refusal:
            if not (resolved.is_part_of_sample and _wants_a_sample(refusal)):
                raise
            # A step may repeat its campaign's `statistics`, and bring only some of the units.
            return judged_as_stated(document.model_copy(update={"statistics": None}))

    def judged_as_stated(document: Document) -> Evaluation:
        return judge_document(
            document,
            resolved.files,
            rulebook,
            today=today,
            version=resolved.version,
            earlier=first_sample,
            plots=plots,
            invalid=resolved.invalid,
        )

    own, document = resolved.document, resolved.answered()
    try:
        if document is not own and own.scope == "submitted":
            judged(own)  # The company's answers alone must not make a pass.
        evaluation = judged(document)
    except NothingToJudge:
        if resolved.campaign is None or resolved.steps is not None or own.scope != "submitted":
            raise
        # A step may hold only what other steps need, such as a reference level.
        evaluation = judged(document.model_copy(update={"scope": "full"}))
    add_provenance(evaluation.verdict, resolved)
    return replace(evaluation, pins=list({(pin.kind, pin.seq): pin for pin in pins}.values()))


def _wants_a_sample(refusal: Refusal) -> bool:
    ends = ("/statistics", "/small_sample_reason", "/sample")
    return all((fault.pointer or "").endswith(ends) for fault in refusal.faults)


def judge_document(
    document: Document,
    files: Mapping[str, Upload],
    rulebook: Rulebook,
    *,
    today: date,
    version: RuleVersion | None = None,
    earlier: FindEarlier | None = None,
    plots: bool = False,
    invalid: Mapping[int, str] | None = None,
    second_opinions: bool = True,
) -> Evaluation:
    """For a document that names no set-up, defaults or instruments.

    `today` is the default of `tested_on`; `version` overrides the document's choice. `invalid`
    says why the test behind a measurement is invalid, by the measurement's number.
    `second_opinions` are those of a house set's bases, and of later revisions.
    """
    if not is_plain(document):
        raise Refusal(say("document_must_stand_alone"), pointer="")
    day = document.tested_on or today
    version = version or version_for(document, rulebook, day)
    attachments = Attachments(files)
    attachments.check_named(files_named(document), "/measurements")

    def judged_by(rules: RuleVersion, with_plots: bool = False) -> Evaluation:
        first_samples = earlier_documents(document, earlier, rulebook, rules, day)

        def judged(posted: Document) -> Evaluation:
            posting = PostedDocument(posted, attachments.read, invalid or {})
            return Evaluation(
                *evaluate(posting, rules, day, first_samples, with_plots, today), document, files
            )

        if document.building is None:
            return judged(document)
        from limitline.judging.buildings import judge_building

        return judge_building(document, rules, rulebook, judged)

    evaluation = judged_by(version, plots)
    if second_opinions:
        add_opinions(evaluation.verdict, version, rulebook, lambda other: judged_by(other).verdict)
    if document.version is not None:
        evaluation.verdict.notices += pinning_notices(version, rulebook, day)
    return evaluation
