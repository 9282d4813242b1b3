"""Instruments and set-ups: what a lab posts once and then uses by name."""

from datetime import date, datetime
from typing import Annotated, Any, Self, TypeAlias

from pydantic import AfterValidator, Field, model_validator

from limitline.messages import say
from limitline.model.base import Closed, Name, Open, Prose, UnknownKey
from limitline.model.dates import Day
from limitline.model.document import Correction
from limitline.model.names import fold


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError(say("text_is_blank"))
    return text.strip()


def _usable_name(name: str) -> str:
    if not name.isprintable() and not name.replace("\u3000", " ").isprintable():
        raise ValueError(say("name_has_control_characters"))
    if not fold(name).strip("."):
        raise ValueError(say("text_is_blank"))
    return name.strip()


Signatory: TypeAlias = Annotated[Name, AfterValidator(_not_blank)]
Reason: TypeAlias = Annotated[Prose, AfterValidator(_not_blank)]
OwnName: TypeAlias = Annotated[Name, AfterValidator(_usable_name)]


class NewInstrument(Closed):
    """An instrument with one calibration. Posting its name again makes a new revision."""

    name: OwnName
    calibrated_on: Day
    calibration_due: Day
    """The last day on which the calibration holds."""
    maker: Name | None = None
    model: Name | None = None
    serial: Name | None = None
    correction: Correction | None = None
    """Added to the readings of each measurement that lists the instrument."""
    replaces: Annotated[int, Field(strict=True, ge=1, lt=2**31)] | None = None
    """An earlier revision whose `calibrated_on` was wrong. New tests never use that one."""
    note: Prose | None = None

    @model_validator(mode="after")
    def _due_after_calibration(self) -> Self:
        if self.calibration_due < self.calibrated_on:
            raise UnknownKey("calibration_due", say("due_before_calibration"))
        return self


class NewSetup(Closed):
    """What a bench's documents share. Posting its name again makes a new revision."""

    name: OwnName
    document: dict[str, Any]
    """Part of a document: its terms, `defaults`, `patterns`, and as `measurements` the answers
    that hold for the whole company."""
    note: Prose | None = None


class PostedFile(Open):
    name: str
    filename: str
    size: int
    digest: str


class Revision(Open):
    name: str
    revision: int
    org: str
    created_at: datetime
    note: str | None = None
    files: list[PostedFile] = Field(default_factory=list)


class Instrument(Revision):
    calibrated_on: date
    calibration_due: date
    maker: str | None = None
    model: str | None = None
    serial: str | None = None
    correction: dict[str, Any] | None = None
    """As it was posted."""
    replaces: int | None = None
    warnings: list[str] = []


class Setup(Revision):
    document: dict[str, Any]
    """As it was posted."""
