"""The replies that are the service's own, as OpenAPI describes them."""

from datetime import date, datetime
from typing import Any, Literal

from limitline.model.approvals import StandingName
from limitline.model.base import Open, Status, Title
from limitline.model.definitions import PostedFile
from limitline.model.plan import RuleLimits
from limitline.model.verdict import RulesetRef, Verdict
from limitline.records.impact import Unit
from limitline.records.keys import Role
from limitline.records.ledger import Kind
from limitline.records.replay import Difference
from limitline.rulebook.history import HistoryEntry


class EvaluationSummary(Open):
    id: str
    created_at: datetime
    org: str
    verdict: Status
    provisional: bool
    tested_on: date
    ruleset: RulesetRef
    equipment: Unit
    standing: StandingName = "valid"
    needs_amendment: bool = False
    campaign: str | None = None
    issued: bool = False
    """It is the verdict of the whole campaign, and not one of its steps."""


class EvaluationPage(Open):
    items: list[EvaluationSummary]
    next: str | None


class PostedFiles(Open):
    items: list[PostedFile]


class SvgPlot(Open):
    result: int | None
    """An index into the verdict's `results`; null for the level diagram."""
    title: str
    svg: str


class SvgPlots(Open):
    items: list[SvgPlot]


class Replay(Verdict):
    """The verdict from judging a record again. It is not stored."""

    replay_of: str
    reproduced: bool
    """Nothing differs from the stored verdict."""
    differences: list[Difference]
    stored_engine_version: str | None = None
    """The release of Limitline that gave the stored verdict."""
    explanation: str | None = None
    """Where the differences come from: another rule version, a newer engine, or both."""


class Credit(Open):
    published_at: datetime | None = None
    published_by: str | None = None
    """An organisation, or the release of Limitline that shipped the version."""
    key_id: str | None = None
    reason: str | None = None


class VersionSummary(Credit, RulesetRef):
    effective_from: date | None = None
    effective_to: date | None = None
    changes: str | None = None
    base: RulesetRef | None = None
    """The version of another set that a house set builds on."""


class Published(VersionSummary):
    warnings: list[str] = []
    """Such as a limit that no unit can meet, or a base that has a newer revision."""


class TypeSummary(Open):
    name: str
    title: Title


class RulesetSummary(Open):
    id: str
    title: Title
    document: str
    current: str | None
    """The version in force today."""
    types: list[TypeSummary]
    versions: list[VersionSummary]
    visibility: Literal["public", "private"] = "public"
    base: RulesetRef | None = None
    """What a house set builds on."""
    notices: list[Title] = []
    """A house set says here when its base has a newer revision or edition."""


class RulesetList(Open):
    items: list[RulesetSummary]


class Limits(Open):
    ruleset: RulesetRef
    type: str | None
    as_of: date
    known_at: datetime | None
    limits: list[RuleLimits]


class HistoryItem(Credit, HistoryEntry):
    """What one version did, and who published it, when and why."""


class History(Open):
    items: list[HistoryItem]


class Signed(Open):
    key_id: str
    hash: str
    """SHA-256 of the other fields but `signature`, as RFC 8785 JSON."""
    signature: str
    """Ed25519 over those same bytes, in Base64."""


class LedgerEntry(Signed):
    """One link of the chain. An evaluation's entry is its receipt."""

    format: Literal["limitline-entry-1"]
    seq: int
    at: str
    """UTC, as text because it is signed exactly as written."""
    kind: Kind
    subject: str
    org: str | None
    actor: str | None
    """The id of the access key that was used."""
    data: dict[str, Any]
    previous: str | None


class LedgerPage(Open):
    items: list[LedgerEntry]
    next: str | None


class Checkpoint(Signed):
    format: Literal["limitline-checkpoint-1"]
    seq: int
    head: str
    at: str


class SigningKey(Open):
    key_id: str
    public_key: str
    """In PEM form."""


class SigningKeys(SigningKey):
    algorithm: Literal["Ed25519"] = "Ed25519"
    earlier: list[SigningKey]


class Identity(Open):
    open: bool
    """The service has no keys and needs none."""
    org: str
    role: Role
    key_id: str | None


class Health(Open):
    status: Literal["ok"] = "ok"
    version: str
