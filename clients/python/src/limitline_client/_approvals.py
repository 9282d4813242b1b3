"""The operations of an approval: instruments, set-ups, campaigns and void notices."""

import uuid
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import httpx

from limitline_client._calls import (
    IDEMPOTENCY_KEY,
    Call,
    Evaluation,
    Page,
    page_of,
    posting,
    record_path,
    segment,
    verdict_in,
)
from limitline_client._content import Document, Files, document_bytes, read_files
from limitline_client._replies import (
    Campaign,
    CampaignSummary,
    Instrument,
    Setup,
    Standing,
    Verdict,
)

T = TypeVar("T")


def add_instrument(instrument: Document, *, files: Files = ()) -> Call[Instrument]:
    """Posts an instrument with one calibration. A known name gets a new revision."""
    return _post("/v1/instruments", _json_as(Instrument), instrument, files)


def instrument(name: str, *, revision: int | None = None) -> Call[Instrument]:
    """That revision, or else the latest."""
    return Call(f"/v1/instruments/{segment(name)}", _json_as(Instrument), {"revision": revision})


def instruments(*, org: str | None = None, page_size: int = 100) -> Call[Page[Instrument]]:
    """The latest revision of each."""
    return Call("/v1/instruments", page_of(Instrument), {"org": org, "limit": page_size})


def add_setup(setup: Document, *, files: Files = ()) -> Call[Setup]:
    """Posts a `name` and a partial `document`. A known name gets a new revision."""
    return _post("/v1/setups", _json_as(Setup), setup, files)


def setup(name: str, *, revision: int | None = None) -> Call[Setup]:
    """That revision, or else the latest."""
    return Call(f"/v1/setups/{segment(name)}", _json_as(Setup), {"revision": revision})


def setups(*, org: str | None = None, page_size: int = 100) -> Call[Page[Setup]]:
    """The latest revision of each."""
    return Call("/v1/setups", page_of(Setup), {"org": org, "limit": page_size})


def open_campaign(
    document: Document, *, files: Files = (), idempotency_key: str | None = None
) -> Call[Campaign]:
    """Opens one from a document without measurements. Each step names its `id` as `campaign`."""
    key = idempotency_key or str(uuid.uuid4())
    return _post("/v1/campaigns", _json_as(Campaign), document, files, key)


def campaign(campaign: CampaignSummary | Campaign | str) -> Call[Campaign]:
    """Its verdict so far, and what remains."""
    return Call(_campaign_path(campaign), _json_as(Campaign))


def campaigns(*, org: str | None = None, page_size: int = 100) -> Call[Page[CampaignSummary]]:
    """Newest first."""
    return Call("/v1/campaigns", page_of(CampaignSummary), {"org": org, "limit": page_size})


def issue(
    campaign: CampaignSummary | Campaign | str,
    *,
    approved_by: str,
    revision: int | None = None,
    report: Mapping[str, Any] | None = None,
    small_sample_reason: str | None = None,
    idempotency_key: str | None = None,
) -> Call[Verdict]:
    """Stores the campaign's verdict, whatever it is, as one signed record.

    Pass the `revision` that the approver saw. If the campaign has moved on, `Conflict` is raised.
    """
    approval = {"approved_by": approved_by, "revision": revision, "report": report}
    approval["small_sample_reason"] = small_sample_reason
    key = idempotency_key or str(uuid.uuid4())
    return _post(f"{_campaign_path(campaign)}/issue", verdict_in, approval, key=key)


def reopen(campaign: CampaignSummary | Campaign | str, *, reason: str) -> Call[Campaign]:
    """Starts an amendment. The issued record stands until the next issue supersedes it."""
    path, key = f"{_campaign_path(campaign)}/reopen", str(uuid.uuid4())
    return _post(path, _json_as(Campaign), {"reason": reason}, key=key)


def void(evaluation: Evaluation, *, reason: str) -> Call[Standing]:
    """Signs a notice that the record does not count. The record itself stays as it is."""
    return _post(f"{record_path(evaluation)}/void", _json_as(Standing), {"reason": reason})


def standing(evaluation: Evaluation) -> Call[Standing]:
    """Whether a record is valid, void or superseded, with who, when and why."""
    return Call(f"{record_path(evaluation)}/standing", _json_as(Standing))


def _post(
    path: str,
    read: Callable[[httpx.Response], T],
    content: Document,
    files: Files = (),
    key: str | None = None,
) -> Call[T]:
    call = Call(path, read, headers={IDEMPOTENCY_KEY: key} if key else {})
    return posting(call, document_bytes(content), read_files(files))


def _campaign_path(campaign: CampaignSummary | Campaign | str) -> str:
    return f"/v1/campaigns/{segment(campaign if isinstance(campaign, str) else campaign.id)}"


def _json_as(reply: Callable[[Any], T]) -> Callable[[httpx.Response], T]:
    return lambda response: reply(response.json())
