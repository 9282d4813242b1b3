"""The curves behind a verdict, for reports to draw."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from limitline.model.traces import Floats
from limitline.model.verdict import Conditions, Point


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
class Comparison:
    """A curve beside its limit, point for point."""

    margins: Floats
    """Infinite where there is no limit or no reading."""
    limit_at: Callable[[int], tuple[float, bool]]
    """The limit at a point that has a margin, and whether it is a maximum."""


@dataclass(frozen=True)
class LimitSegment:
    """One side of one band's limit, as a line through its points."""

    bound: Literal["min", "max"]
    x: Floats
    values: Floats
    inferred: bool


@dataclass(frozen=True)
class Readings:
    """One trace, list or figure of one quantity, whether or not a rule judged it."""

    quantity: str
    measurement: int | None
    """Its index in the document. None for a first sample's."""
    curve: Curve
    stands_in: bool
    """The points are a sweep's, and stand for a required frequency that lies between them."""
    judged: NDArray[np.bool_]
    """For each point, whether a rule compared it with a limit."""
    failing: NDArray[np.bool_]
    """For each point, whether it makes a rule fail."""
    limits: list[LimitSegment]
    worst: dict[str, Point]
    """By the id of each rule that judged them."""
    searched: tuple[float, float] | None
    """The range in which the lab looked for the listed emissions."""


@dataclass(frozen=True)
class Emission:
    """One row of an emission table."""

    point: Point
    """The level beside its limit."""
    reading: float | None
    """What the instrument showed, where corrections were added to it."""
    reading_unit: str | None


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
    emissions: list[Emission] = field(default_factory=list)
    """The highest under each set of conditions, such as each mains line or polarisation."""
    comparisons: list[Comparison | None] = field(default_factory=list)
    """One for each curve. None where the limit is not held."""
