"""A rule version as an editor posts it, before it is published."""

from typing import Any

from limitline.judging.vetting import faults_of
from limitline.messages import say, together
from limitline.model.refusal import NotFound, Refusal, TooLarge, clip
from limitline.readers.json_text import parse_json
from limitline.rulebook.bases import resolve
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.checks.house import unreachable
from limitline.rulebook.house.wording import described, newer_bases
from limitline.rulebook.version import RuleVersion

MOST_REASON = 4000
_MOST_BYTES = 16 * 1024 * 1024


def read_draft(body: bytes, rulebook: Rulebook, org: str) -> tuple[RuleVersion, Any]:
    """The version, and the reason that stands in it or beside it in an envelope."""
    if len(body) > _MOST_BYTES:
        raise TooLarge(say("ruleset_too_large", megabytes=_MOST_BYTES >> 20))
    stated = parse_json(body)
    reason = None
    if isinstance(stated, dict):
        reason = stated.pop("reason", None)
        stated = stated["ruleset"] if stated.keys() == {"ruleset"} else stated
    if not isinstance(stated, dict):
        raise Refusal(say("draft_not_an_object"))
    if any(held.id == stated.get("id") and held.is_private for held in rulebook):
        stated.setdefault("visibility", "private")
    return resolve(stated, rulebook.get, rulebook, org), reason


def check_draft(version: RuleVersion, rulebook: Rulebook, *, run_cases: bool) -> None:
    try:
        faults = faults_of(version, run_cases=run_cases, rulebook=rulebook)
    except NotFound as missing:  # Something that the draft names, not the draft's own address.
        faults = missing.faults
    if faults:
        raise Refusal.of(faults)


def warnings_on(version: RuleVersion, rulebook: Rulebook) -> list[str]:
    """What the author of a sound version should know, though it does not stop publishing."""
    return [*unreachable(version), *newer_bases(version, rulebook)]


def reason_for(version: RuleVersion, given: Any, rulebook: Rulebook) -> str:
    changes = version.ruleset.changes
    # `changes` will do, unless it was only copied along with an earlier version.
    if given is None and all(held.content.get("changes") != changes for held in rulebook):
        given = changes
    if given is None and (entries := version.ruleset.tighten[version.inherited_tightenings :]):
        given = clip(together(*map(described, entries)), MOST_REASON)
    if not isinstance(given, str) or not given.strip() or len(given) > MOST_REASON:
        raise Refusal(say("publishing_needs_reason", most=MOST_REASON), pointer="/reason")
    return given.strip()
