"""A campaign as the service shows it, and the requests that issue, reopen and void."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import Field

from limitline.model.approvals import StandingName
from limitline.model.base import Closed, Open, Prose, Status, Title
from limitline.model.definitions import Reason, Signatory
from limitline.model.document import Equipment
from limitline.model.report import ReportDetails
from limitline.model.verdict import Hold, Missing, Point, RulesetRef, Verdict


class Explanation(Closed):
    reason: Reason


class Approval(Closed):
    approved_by: Signatory
    revision: Annotated[int, Field(strict=True)] | None = None
    """The campaign's `revision` that the approver saw. If it has moved on, nothing is issued."""
    report: ReportDetails | None = None
    """Adds to the campaign's, as with a report number that is only known now."""
    small_sample_reason: Prose | None = None


class Remaining(Open):
    """A rule that does not pass yet, and what it needs."""

    rule: str
    title: Title
    quantity: str
    group: str | None
    status: Status
    reason: str | None
    missing: list[Missing]
    remeasure: list[Point]
    holds: list[Hold]


class StepSummary(Open):
    id: str
    created_at: datetime
    tested_on: date
    verdict: Status
    standing: StandingName
    reason: str | None
    superseded_by: str | None
    files: list[str]


class CampaignHeading(Open):
    id: str
    org: str
    created_at: datetime
    state: Literal["open", "issued"]
    ruleset: RulesetRef
    """The version at opening. Its edition holds throughout."""
    equipment: Equipment


class CampaignSummary(CampaignHeading):
    steps: int
    issued: str | None
    """The id of the latest issued record."""
    verdict: Status | None
    """That record's."""
    standing: StandingName | None
    needs_amendment: bool


class Campaign(CampaignHeading):
    revision: int
    """Grows with every step, void notice, issue and reopening."""
    document: dict[str, Any]
    """As it was opened."""
    verdict: Verdict
    """As if all valid steps were one document. It is not stored until it is issued."""
    problem: str | None
    """Why the steps cannot be judged together yet. `verdict` is then never a pass."""
    remaining: list[Remaining]
    evaluations: list[StepSummary]
    issued: list[str]
    """The ids of the issued records, oldest first."""
    needs_amendment: bool
    """A step that the latest issued record counts has since been voided."""
    amendment_reason: str | None
    """Why it was reopened, until it is issued again."""
