"""What a check of a receipt or a bundle found, in sentences for the command line and the page."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from limitline.messages import say
from limitline.records.signing import PublicKey

if TYPE_CHECKING:
    from limitline.records.bundles.checking import Checked
    from limitline.records.outlook import Outlook

_MOST_DIFFERENCES = 20


def is_receipt(entry: Mapping[str, Any], keys: Sequence[PublicKey]) -> bool:
    return any(key.signed(entry) for key in keys) and entry.get("kind") == "evaluation"


def not_a_receipt(keys: Sequence[PublicKey]) -> str:
    return say("receipt_not_signed", keys=", ".join(key.key_id for key in keys))


def of_receipt(receipt: Mapping[str, Any], current: PublicKey) -> Iterator[str]:
    """For a genuine one."""
    data = receipt["data"]
    yield say(
        "receipt_genuine",
        id=receipt["subject"],
        verdict=data["verdict"],
        ruleset=data["ruleset"]["id"],
        version=data["ruleset"]["version"],
        at=receipt["at"],
    )
    if data["provisional"]:
        yield say("receipt_provisional")
    if receipt["key_id"] != current.key_id:
        yield say("receipt_earlier_key", earlier=receipt["key_id"], current=current.key_id)


def of_bundle(checked: "Checked", current: PublicKey) -> Iterator[str]:
    yield from of_receipt(checked.receipt, current)
    standing = checked.standing
    if standing.superseded_by:
        yield say("bundle_superseded", id=standing.superseded_by, text=standing.reason)
    elif standing.standing != "valid":
        yield say("bundle_void", at=standing.at, text=standing.reason)
    elif standing.needs_amendment:
        yield say("bundle_needs_amendment")
    else:
        yield say("bundle_valid", at=checked.made_at)
    if checked.repacked:
        yield say("bundle_repacked")
    if checked.replay.judged_otherwise or checked.replay.differences:
        yield from _otherwise(checked.replay)
    else:
        yield say("bundle_reproduced")
    latest, replay = checked.latest, checked.replay
    if latest and latest.judged_otherwise and _gist(latest) != _gist(replay):
        yield from _otherwise(latest)
    elif checked.revised_since and not latest:
        yield say("bundle_revised_since", names=", ".join(checked.revised_since))


def _gist(outlook: "Outlook") -> object:
    return outlook.refusal, outlook.differences


def _otherwise(outlook: "Outlook") -> Iterator[str]:
    by = {"release": outlook.engine_version, **outlook.ruleset.model_dump(exclude={"digest"})}
    if outlook.refusal:
        yield say("bundle_refused_today", cause=outlook.refusal, **by)
    else:
        yield say("bundle_otherwise_today", verdict=outlook.verdict, **by)
    for difference in outlook.differences[:_MOST_DIFFERENCES]:
        name = " ".join(filter(None, [difference.rule, difference.field]))
        before, after = ("-" if v is None else v for v in (difference.before, difference.after))
        yield say("bundle_difference", name=name, before=before, after=after)
