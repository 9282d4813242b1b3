"""The curves behind a verdict, for reports to draw."""

from dataclasses import dataclass
from typing import Literal

from limitline.model.traces import Floats
from limitline.model.verdict import Conditions


@dataclass(frozen=True)
class Curve:
    """Readings as they were judged: corrected, derived and in the limit's unit."""

    conditions: Conditions
    sample: str | None
    x: Floats
    values: Floats
    """NaN where there is no reading."""
    listed: bool
    """Separate readings, to be drawn as marks and never joined."""


@dataclass(frozen=True)
class LimitSegment:
    """One side of one band's limit, as a line through its points."""

    bound: Literal["min", "max"]
    x: Floats
    values: Floats
    inferred: bool


@dataclass(frozen=True)
class Plot:
    result: int
    """The index of the result in the verdict's `results`."""
    axis: Literal["frequency", "angle"]
    """`x` is in hertz or in degrees."""
    log_x: bool
    curves: list[Curve]
    limits: list[LimitSegment]
    gaps: list[tuple[float, float]]
    """Ranges that need readings and have none."""
