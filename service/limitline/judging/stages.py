"""The stages before the engine: terms, then the rule version, then one plain document."""

from collections.abc import Mapping
from datetime import date

from limitline.judging.campaigns import joined
from limitline.judging.editions import version_for
from limitline.judging.library import Library
from limitline.judging.resolution import Resolved, resolve
from limitline.judging.submission import Submission, Upload
from limitline.judging.terms import Terms, check_step, terms_of, version_of
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion


def resolve_submission(
    submission: Submission,
    library: Library,
    rulebook: Rulebook,
    today: date,
    version: RuleVersion | None = None,
) -> Resolved:
    """`version` overrides the choice of the document or its campaign."""
    terms = terms_of(submission.parsed or parse_json(submission.document), library)
    if submission.issues_campaign:
        assert terms.campaign and terms.opening
        version = version or version_of(terms.campaign, terms.opening, rulebook)
        return joined(terms, submission.pins, library, version)
    day = submission.judged_for or today
    return resolve_terms(terms, submission.files, library, rulebook, day, version)


def resolve_terms(
    terms: Terms,
    files: Mapping[str, Upload],
    library: Library,
    rulebook: Rulebook,
    today: date,
    version: RuleVersion | None = None,
) -> Resolved:
    day = terms.document.tested_on or today
    if version is None and terms.campaign and terms.opening:
        version = version_of(terms.campaign, terms.opening, rulebook)
        check_step(terms.document, terms.opening, version, rulebook)
    version = version or version_for(terms.document, rulebook, day)
    return resolve(terms, files, library, version, day)
