"""Checking the document that opens a campaign."""

from dataclasses import replace
from datetime import date

from limitline.judging.documents import judge_resolved
from limitline.judging.library import Library
from limitline.judging.setups import check_shared_fields
from limitline.judging.stages import resolve_terms
from limitline.judging.submission import Evaluation, Submission
from limitline.judging.terms import terms_of
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook


def read_opening(
    submission: Submission, rulebook: Rulebook, library: Library, today: date
) -> Evaluation:
    """Judges it as it stands, so that a wrong type, attribute or scope is refused at once."""
    terms = terms_of(parse_json(submission.document), library)
    document = terms.document
    if document.measurements:
        raise Refusal(say("campaign_opens_empty"), pointer="/measurements")
    for name in ("campaign", "supersedes", "supersedes_reason"):
        if getattr(document, name) is not None:
            raise Refusal(say("not_in_a_campaign", name=name), pointer=f"/{name}")
    if document.first_sample is not None:
        if document.statistics is None:
            raise Refusal(say("first_sample_needs_statistics"), pointer="/first_sample")
        if library.first_sample(document.first_sample) is None:
            raise Refusal(say("no_first_sample", id=document.first_sample), pointer="/first_sample")
    versions = rulebook.versions(document.ruleset)
    check_shared_fields(document, submission, versions, library)
    resolved = resolve_terms(terms, submission.files, library, rulebook, today)
    if document.statistics and resolved.version.ruleset.statistics is None:
        raise Refusal(say("campaign_has_no_statistics"), pointer="/statistics")
    scope = "full" if document.scope == "submitted" else document.scope
    alone = {"scope": scope, "statistics": None, "first_sample": None}
    empty = replace(resolved, document=resolved.document.model_copy(update=alone))
    return judge_resolved(empty, rulebook, library, today=today)
