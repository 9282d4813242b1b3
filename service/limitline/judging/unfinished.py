"""The verdict of a campaign that may not be ready to be judged."""

from dataclasses import replace
from datetime import date

from limitline.engine.evaluate import NothingToJudge
from limitline.judging.campaigns import joined, without_steps
from limitline.judging.documents import judge_resolved
from limitline.judging.library import Library
from limitline.judging.provenance import place_in_step
from limitline.judging.resolution import Resolved
from limitline.judging.submission import Evaluation, Submission
from limitline.judging.terms import terms_of, version_of
from limitline.messages import say
from limitline.model.refusal import Fault, Refusal
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook

_OF_A_SAMPLE = ("/statistics", "/small_sample_reason")


def judge_so_far(
    submission: Submission, rulebook: Rulebook, library: Library, *, today: date, plots: bool
) -> tuple[Evaluation, Refusal | None]:
    """The verdict. If one document with these steps would be refused: a stand-in, and why."""
    terms = terms_of(parse_json(submission.document), library)
    assert terms.campaign and terms.opening
    version = version_of(terms.campaign, terms.opening, rulebook)

    def judged(resolved: Resolved, **terms: object) -> Evaluation:
        resolved = replace(resolved, document=resolved.document.model_copy(update=terms))
        return judge_resolved(resolved, rulebook, library, today=today, plots=plots)

    whole = without_steps(terms, submission.pins, version)
    empty = whole
    try:
        whole = joined(terms, submission.pins, library, version)
        return judged(whole), None
    except Refusal as refusal:
        problem = _naming_steps(refusal, whole)
        too_few_units = refusal.faults[0].pointer in _OF_A_SAMPLE
        nothing_yet = isinstance(refusal, NothingToJudge)
    alone = {"statistics": None, "first_sample": None}
    try:
        # Until the sample is large enough, each unit is shown against the limits themselves.
        stand_in = judged(whole, **alone) if too_few_units else None
    except Refusal:
        stand_in = None
    if stand_in is None:
        stand_in = judged(empty, **alone, scope="full", building=None)
        if nothing_yet:
            stand_in.verdict.results = []
    verdict, stated = stand_in.verdict, whole.document
    failed = any(step.verdict == "fail" and step.standing == "valid" for step in whole.steps or ())
    verdict.verdict = "fail" if failed and not stated.statistics else "incomplete"
    verdict.scope, verdict.statistics, verdict.provisional = stated.scope, stated.statistics, False
    return stand_in, problem


def _naming_steps(refusal: Refusal, whole: Resolved) -> Refusal:
    """A pointer into the joined document means nothing to a user, who posted steps."""
    faults = []
    for fault in refusal.faults:
        if place := place_in_step(fault.pointer or "", whole.steps or []):
            step_id, pointer = place
            detail = say("fault_in_step", id=step_id, pointer=pointer, detail=fault.detail)
            faults.append(Fault(detail, file=fault.file))
        else:
            faults.append(fault)
    return Refusal.of(faults)
