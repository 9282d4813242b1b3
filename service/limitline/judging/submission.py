"""What was posted, byte for byte, and what judging it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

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


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    plots: list[Plot]
    """Empty unless they were asked for."""
    readings: list[Readings] = field(default_factory=list)
    """They come with the plots."""
    document: Document | None = None
    """What was judged, for the things that a report prints and a verdict does not hold."""
    files: Mapping[str, Upload] = field(default_factory=dict)


FindEarlier: TypeAlias = Callable[[str], Submission | None]
"""Gives what was posted for an evaluation id, or None if the caller may not see one."""
