"""Which other rule versions judge a document: a house set's bases, and later revisions."""

from collections.abc import Iterable

from limitline.judging.house import add_base
from limitline.judging.opinions import JudgeBy, opinion_of
from limitline.messages import say
from limitline.model.verdict import LaterRevision, Verdict
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion


def add_opinions(
    verdict: Verdict, version: RuleVersion, rulebook: Rulebook, judge_by: JudgeBy
) -> None:
    """A pass that any of them would not give becomes provisional, and says why."""
    if verdict.verdict == "pass":
        for used in (version, *version.bases):
            if (latest := rulebook.latest_revision(used)).revision > used.revision:
                opinion = opinion_of(latest, judge_by)
                later = LaterRevision(**dict(latest.ref), verdict=opinion.status)
                verdict.later_revisions.append(later)
                no_pass = say("not_a_pass_under_latest", used=used.name, latest=latest.version)
                opinion.weigh(verdict, no_pass)
        for house in version.bases[:-1]:
            no_pass = say("not_a_pass_under_house_base", base=house.name)
            opinion_of(house, judge_by).weigh(verdict, no_pass)
    if version.standard:
        add_base(verdict, version, opinion_of(version.standard, judge_by), rulebook)


def as_when_issued(rulebook: Rulebook, version: RuleVersion, later: Iterable[str]) -> Rulebook:
    """Without the revisions that came after a verdict, so that judging again reproduces it.

    `later` holds the digests of the verdict's `later_revisions`.
    """
    used = {(one.id, one.edition): one.revision for one in (version, *version.bases)}
    consulted = set(later)
    return Rulebook(
        held
        for held in rulebook
        if held.revision <= used.get((held.id, held.edition), held.revision)
        or held.digest in consulted
    )
