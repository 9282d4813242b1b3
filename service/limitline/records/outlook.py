"""How this release and the latest revision would judge a stored record."""

from collections.abc import Callable
from typing import Any

import orjson

from limitline import __version__
from limitline.model.base import Open, Status
from limitline.model.refusal import Refusal
from limitline.model.verdict import RulesetRef, Verdict
from limitline.records.evaluations import serialise
from limitline.records.replay import Difference, differences
from limitline.rulebook.version import RuleVersion


class Outlook(Open):
    judged_otherwise: bool
    """The verdict would be another or none, or a pass would become provisional."""
    stored_verdict: Status
    verdict: Status | None
    """Null if the document would be refused."""
    provisional: bool = False
    refusal: str | None = None
    ruleset: RulesetRef
    """The latest revision of the record's edition, or that of a base which would not pass it."""
    later_revision: bool
    """That is not a revision that the record was judged by."""
    engine_version: str
    later_release: bool
    """The record was judged by another release of Limitline."""
    differences: list[Difference] = []


def outlook_of(
    verdict_json: bytes, version: RuleVersion, judge_by: Callable[[RuleVersion], Verdict]
) -> Outlook:
    """`judge_by` judges the record's own bytes again, on the record's own day."""
    stored: dict[str, Any] = orjson.loads(verdict_json)
    outlook = Outlook(
        judged_otherwise=True,
        stored_verdict=stored["verdict"],
        verdict=None,
        ruleset=version.ref,
        later_revision=version.version != stored["ruleset"]["version"],
        engine_version=__version__,
        later_release=stored["engine_version"] != __version__,
    )
    try:
        again = judge_by(version)
    except Refusal as refusal:
        outlook.refusal = refusal.faults[0].detail
        return outlook
    outlook.verdict, outlook.provisional = again.verdict, again.provisional
    outlook.differences = differences(stored, orjson.loads(serialise(again)))
    consulted = {revision["digest"] for revision in stored.get("later_revisions", ())}
    for revision in again.later_revisions:
        if revision.verdict != "pass" and revision.digest not in consulted:
            outlook.ruleset = RulesetRef(**revision.model_dump(exclude={"verdict"}))
            outlook.later_revision = True
    now_in_doubt = again.verdict == "pass" and again.provisional and not stored["provisional"]
    outlook.judged_otherwise = again.verdict != stored["verdict"] or now_in_doubt
    return outlook
