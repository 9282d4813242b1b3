"""Joining a second sample to the evaluations of the units before it."""

from datetime import date

from limitline.engine.evidence.gathering import PostedDocument
from limitline.judging.attachments import Attachments
from limitline.judging.library import Library
from limitline.judging.stages import resolve_submission
from limitline.judging.submission import FindEarlier
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.names import fold, listed
from limitline.model.refusal import Refusal, clip
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

_LONGEST_CHAIN = 10


def earlier_documents(
    document: Document,
    find: FindEarlier | None,
    rulebook: Rulebook,
    version: RuleVersion,
    day: date,
) -> list[PostedDocument]:
    postings: list[PostedDocument] = []
    units = _units(document)
    named = document.first_sample
    while named is not None:
        if document.statistics is None:
            raise _refusal(say("first_sample_needs_statistics"))
        submission = find(named) if find else None
        if submission is None:
            raise _refusal(say("no_first_sample", id=clip(named)))
        library = Library(submission.pins)
        resolved = resolve_submission(submission, library, rulebook, day, version)
        first = resolved.document
        if _identity(first) != _identity(document) or first.statistics != document.statistics:
            raise _refusal(say("first_sample_differs"))
        if twice := units & _units(first):
            raise _refusal(say("first_sample_has_unit", text=listed(sorted(twice))))
        if len(postings) == _LONGEST_CHAIN:
            raise _refusal(say("too_many_first_samples", most=_LONGEST_CHAIN))
        units |= _units(first)
        postings.append(PostedDocument(first, Attachments(resolved.files).read, resolved.invalid))
        named = first.first_sample
    return postings


def _units(document: Document) -> set[str]:
    return {str(m.sample).strip() for m in document.measurements if m.sample is not None}


def _identity(document: Document) -> tuple[object, ...]:
    equipment = document.equipment
    names = (document.ruleset, equipment.type, equipment.model or "", *sorted(equipment.functions))
    return (*map(fold, names), equipment.attributes)


def _refusal(detail: str) -> Refusal:
    return Refusal(detail, pointer="/first_sample")
