"""Readings of one quantity under one set of conditions, ready to be judged."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from limitline.engine.numbers import tidy
from limitline.model.traces import Floats, Trace
from limitline.model.verdict import Assumption, Conditions, Derivation, Hold

WORST = "max"
"""The value of a condition for data that is already the maximum over all its values."""


@dataclass(frozen=True)
class Impossible:
    """Readings that no working set-up gives. They are refused if a limit covers them."""

    quantity: str
    x: Floats
    values: Floats
    unit: str
    cause: str
    pointer: str


@dataclass(frozen=True)
class Working:
    """How a series was derived. An input is one number, or one for each point."""

    method: str
    formula: str
    test_method: str | None = None
    inputs: dict[str, Any] = field(default_factory=dict)

    def at(self, index: int, value: float) -> Derivation:
        chosen = {name: v[index] if np.ndim(v) else v for name, v in self.inputs.items()}
        return Derivation(
            method=self.method,
            formula=self.formula,
            test_method=self.test_method,
            inputs={name: tidy(float(v)) for name, v in chosen.items() if np.isfinite(v)},
            value=tidy(value) if np.isfinite(value) else None,
        )


@dataclass(eq=False)
class Series:
    quantity: str
    conditions: Conditions
    x: Floats
    """Ascending hertz or degrees; all NaN for readings that state no position."""
    values: Floats
    """In the quantity's unit; NaN where there is no reading."""
    pointer: str
    """Where in the document it came from."""
    detector: str | None = None
    sample: str | None = None
    rbw_hz: float | None = None
    searched: tuple[float, float] | None = None
    listed: bool = False
    """Separate readings rather than a sweep."""
    reach_hz: float = 0.0
    """How far to each side a reading that was summed over a span speaks for."""
    uncertainty: float | dict[str, float] | None = None
    uncertainty_unit: str | None = None
    u_cispr: float | None = None
    working: Working | None = None
    broken_settings: list[str] = field(default_factory=list)
    impossible: list[Impossible] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    """They stop a pass of each rule that judges these readings, unless the lab accepts them."""
    assumptions: list[Assumption] = field(default_factory=list)
    accepted: frozenset[str] = frozenset()
    """The codes of the checks that the lab overrules on this measurement."""
    stated: frozenset[str] = frozenset()
    """The names of the conditions that were stated, and not filled in."""
    posted_as: Conditions | None = None
    """The conditions as posted, where `max` was spread over each value."""
    band: int | None = None
    """The one band that derived readings belong to."""
    origins: tuple[str, ...] = ()
    """The pointers of the series that it was derived from."""
    claimed: Any = None
    """A mask of the points that a tagged source has taken over."""
    borrowed: bool = False
    """The points are another series': claimed from it, or standing in for a frequency."""
    step_hz: Floats | None = None
    """At each point, the step of the sweep that it was claimed from."""
    uncorrected: Trace | None = None
    """What the instrument showed, where corrections were added to it."""

    @cached_property
    def located(self) -> bool:
        return not (self.x.size and math.isnan(self.x[0]))

    @cached_property
    def gaps(self) -> Floats:
        """From each position to the next."""
        return self.x[1:] - self.x[:-1]

    @cached_property
    def widest_gap(self) -> float:
        return float(np.maximum.reduce(self.gaps, initial=0))

    @cached_property
    def read(self) -> Any:
        """A mask of the points that have a reading, or None when all do."""
        missing = np.isnan(self.values)
        return ~missing if np.count_nonzero(missing) else None

    @cached_property
    def read_x(self) -> Floats:
        """The positions that have a reading."""
        x = self.x if self.read is None else self.x[self.read]
        return x if self.located else x[:0]


def key_of(conditions: Conditions) -> tuple[tuple[str, str | float], ...]:
    return tuple(sorted(conditions.items()))


def described(conditions: Conditions) -> str:
    return ", ".join(
        f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in conditions.items()
    )
