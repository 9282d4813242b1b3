"""What was posted, byte for byte, and what judging it gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, TypeAlias

from limitline.model.document import Document
from limitline.model.plots import Plot, Readings
from limitline.model.verdict import Verdict


@dataclass(frozen=True)
class Upload:
    filename: str
    data: bytes


@dataclass(frozen=True)
class Submission:
    document: bytes
    files: Mapping[str, Upload] = field(default_factory=dict)
    """By the name of the multipart part."""
    pins: Sequence["Pin"] = ()
    """For a stored one: what it was judged with."""
    judged_for: date | None = None
    """For a stored one: the day that stands in if the document states none."""
    issues_campaign: bool = False
    """It asks for the verdict of a whole campaign, whose steps are among `pins`."""
    parsed: object = field(default=None, compare=False, repr=False)
    """The document's JSON, if it has been parsed already."""

    @property
    def size(self) -> int:
        return len(self.document) + sum(len(upload.data) for upload in self.files.values())


PinKind: TypeAlias = Literal["instrument", "setup", "campaign", "step", "void", "first_sample"]


@dataclass(frozen=True)
class Pin:
    """Something stored earlier that a verdict rests on, exactly as it was then."""

    kind: PinKind
    name: str
    """An instrument's or a set-up's name; otherwise the id of a campaign or an evaluation."""
    facts: Mapping[str, Any]
    """The `data` of its ledger entry."""
    submission: Submission
    seq: int = 0
    hash: str = ""
    """With `seq`, it names the ledger entry. A local file has neither."""

    @property
    def revision(self) -> int:
        return int(self.facts.get("revision", 1))


@dataclass(frozen=True)
class Evaluation:
    verdict: Verdict
    plots: list[Plot]
    """Empty unless they were asked for."""
    readings: list[Readings] = field(default_factory=list)
    """They come with the plots."""
    document: Document | None = None
    """What was judged, for the things that a report prints and a verdict does not hold."""
    files: Mapping[str, Upload] = field(default_factory=dict)
    pins: Sequence[Pin] = ()
    """What must be kept with it, to judge it again."""


FindEarlier: TypeAlias = Callable[[str], Submission | None]
"""Gives what was posted for an evaluation id, or None if the caller may not see one."""
