"""What a verdict says of the set-ups, instruments and campaign steps that it rests on."""

from datetime import date, datetime
from typing import Literal, TypeAlias

from limitline.model.base import Open, Status

StandingName: TypeAlias = Literal["valid", "void", "superseded"]


class SetupUsed(Open):
    name: str
    revision: int


class InstrumentUsed(Open):
    """One revision of an instrument, with the calibration that it holds."""

    name: str
    revision: int
    maker: str | None = None
    model: str | None = None
    serial: str | None = None
    calibrated_on: date
    calibration_due: date
    in_calibration: bool
    """The calibration was in force on every day that it was used."""
    corrects: bool
    """It has a correction."""
    measurements: list[int]
    """Numbered as `inputs[].measurement` is."""


class CampaignStep(Open):
    id: str
    tested_on: date
    verdict: Status
    """The step's own, as it was stored."""
    standing: StandingName
    """Only a valid step's readings count."""
    reason: str | None = None
    """Why it was voided or superseded."""
    first_measurement: int = 0
    """The campaign's number for the step's measurement 0. The others follow in order."""
    measurement_count: int = 0


class Standing(Open):
    """Whether a stored evaluation still holds."""

    id: str
    standing: StandingName = "valid"
    reason: str | None = None
    at: datetime | None = None
    """When it was voided or superseded."""
    by: str | None = None
    """The organisation that did so."""
    key_id: str | None = None
    """The key that it used; null on a service without keys."""
    superseded_by: str | None = None
    supersedes: str | None = None
    campaign: str | None = None
    needs_amendment: bool = False
    """It rests on a step or a first sample that has since been voided or superseded."""
    voided_evidence: list[str] = []
    """The ids of those evaluations."""
