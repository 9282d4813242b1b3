"""Issuing a campaign as one signed record, and reopening it for an amendment."""

from datetime import date

from limitline.messages import say
from limitline.model.campaigns import Approval
from limitline.model.verdict import Verdict
from limitline.records import campaign_events, campaigns, evaluations, ledger, links
from limitline.records.errors import Conflict
from limitline.records.evaluations import Record
from limitline.records.keys import Caller
from limitline.records.store import Store
from limitline.rulebook.catalogue import Rulebook

_ATTEMPTS = 5


def issue(
    store: Store,
    rulebook: Rulebook,
    by: Caller,
    campaign_id: str,
    approval: Approval,
    today: date,
    idempotency_key: str | None = None,
) -> tuple[Record, bool]:
    """The record, and whether it is new. A retry with the same key gets the first one.

    It judges outside the write lock, and starts again if the campaign has moved on meanwhile.
    """
    for _ in range(_ATTEMPTS):
        judged = campaigns.judge_campaign(
            store.database, rulebook, campaign_id, by.org, today, approval
        )
        campaign_id, seen = judged.opening["subject"], judged.history.revision
        verdict, pinned = judged.evaluation.verdict, judged.evaluation.pins
        draft = evaluations.draft(judged.submission, verdict, by, idempotency_key, pinned)
        with store.database.writing() as connection:
            if idempotency_key and (
                first := evaluations.find_by_key(connection, by.org, idempotency_key)
            ):
                _check_retry(first, campaign_id, approval)
                return first, False
            history = campaign_events.history_of(connection, campaign_id)
            if history.is_issued:
                raise Conflict(say("campaign_is_issued", id=campaign_id))
            if approval.revision not in (None, history.revision):
                break
            if history.revision == seen:
                if judged.problem:
                    raise judged.problem
                return links.store(connection, store.signer, [draft])[0], True
    raise Conflict(say("campaign_has_changed"))


def reopen(
    store: Store, by: Caller, campaign_id: str, reason: str, idempotency_key: str | None = None
) -> None:
    with store.database.writing() as connection:
        campaign_id = campaigns.find(connection, campaign_id, by.org)["subject"]
        history = campaign_events.history_of(connection, campaign_id)
        data = {
            "campaign": {"id": campaign_id, "event": "reopen"},
            "reason": reason,
            "idempotency_key": idempotency_key,
        }
        earlier = (entry["data"] for entry in history.of_kind("reopen"))
        if idempotency_key and any(data.items() <= first.items() for first in earlier):
            return
        if not history.is_issued:
            raise Conflict(say("campaign_is_open"))
        event = ledger.Event("campaign_reopened", campaign_id, data, by.org, by.key_id)
        campaign_events.add(connection, ledger.append(connection, store.signer, [event])[0])


def _check_retry(first: Record, campaign_id: str, approval: Approval) -> None:
    verdict = Verdict.model_validate_json(first.verdict_json)
    if (verdict.campaign, verdict.approved_by) != (campaign_id, approval.approved_by):
        raise Conflict(say("idempotency_key_reused", id=first.id))
