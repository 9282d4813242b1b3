"""Joining a second sample to the evaluations of the units before it."""

from collections.abc import Callable

from limitline.engine.evaluate import Posting
from limitline.judging.attachments import Attachments
from limitline.judging.submission import FindEarlier
from limitline.model.document import Document
from limitline.model.names import fold, listed
from limitline.model.refusal import Refusal, clip

_LONGEST_CHAIN = 10


def earlier_postings(
    document: Document, find: FindEarlier | None, read: Callable[[bytes], Document]
) -> list[Posting]:
    postings: list[Posting] = []
    units = _units(document)
    named = document.first_sample
    while named is not None:
        if document.statistics is None:
            raise _refusal("`first_sample` goes with `statistics`.")
        submission = find(named) if find else None
        if submission is None:
            raise _refusal(f"There is no stored evaluation '{clip(named)}' to join.")
        first = read(submission.document)
        if _identity(first) != _identity(document) or first.statistics != document.statistics:
            raise _refusal(
                "The first sample must have the same rule set, statistics, type, functions, "
                "model and attributes."
            )
        if twice := units & _units(first):
            raise _refusal(
                f"The first sample already has the unit(s) {listed(sorted(twice))}. "
                "Give each unit its own `sample` name, so that none is counted twice."
            )
        if len(postings) == _LONGEST_CHAIN:
            raise _refusal(f"At most {_LONGEST_CHAIN} earlier samples can be joined.")
        units |= _units(first)
        postings.append(Posting(first, Attachments(submission.files).read))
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
