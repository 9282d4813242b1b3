"""Readings of one quantity under one set of conditions, ready to be judged."""

import math
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from limitline.engine.numbers import tidy
from limitline.engine.tally import Tally
from limitline.messages import Message
from limitline.model.traces import Flags, Floats, Indices, Trace
from limitline.model.verdict import Assumption, Conditions, Derivation, Hold

WORST = "max"
"""The value of a condition for data that is already the maximum over all its values."""

_FEWEST_IN_A_SWEEP = 10
_GRID_SAMPLE = 200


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


@dataclass(frozen=True)
class Aside:
    """Why readings are kept from the rules."""

    why: Message
    is_compared: bool = False
    """They are compared all the same, and one that breaks a limit makes a pass provisional."""
    uncorrected: bool = False
    """They lie past a correction's table, and hold its end value."""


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
    of_a_wider_scan: bool = False
    """An instrument's export that reaches the limits, so that no frequency is in a wrong unit."""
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
    doubts: list[str] = field(default_factory=list)
    """Each makes a pass on these readings provisional."""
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
    day: date | None = None
    through: str | None = None
    """The equipment's input that the signal went in at."""
    true_side: Floats | None = None
    """1 or -1 where the true value lies above or below a reading such as ">2000", else 0."""
    top: float | None = None
    """Of a pattern: the level of its beam, where that lies between two of its points."""
    can_only_fail: bool = False
    """It was taken outside a rule's conditions of test, where the limit holds all the same."""
    aside: Aside | None = None

    # For the accounting: how the points stand to the readings that were posted.
    posted_points: slice | Indices = field(default_factory=lambda: slice(None))
    from_network: bool = False
    from_method: bool = False
    condensed: bool = False
    """Its one point stands for a whole trace."""
    tallies: tuple[Tally, ...] = ()
    minuend: tuple[Tally, ...] = ()
    """Of a difference: the tallies of the readings that the reference was subtracted from."""
    read_at: Floats | None = None
    """Where the readings were taken, if they were moved to a required frequency."""

    def part(self, points: Flags | Indices) -> "Series":
        """Some of the points, with all else that goes point by point."""
        x, working, posted = self.x[points], self.working, self.posted_points
        if working:
            inputs = {name: v[points] if np.ndim(v) else v for name, v in working.inputs.items()}
            working = replace(working, inputs=inputs)
        if not self.condensed and not self.origins:
            posted = (np.arange(self.x.size) if isinstance(posted, slice) else posted)[points]
        impossible = [
            replace(bad, x=bad.x[among], values=bad.values[among])
            for bad in self.impossible
            if (among := np.isin(bad.x, x) | np.isnan(bad.x)).any()
        ]
        return replace(
            self,
            x=x,
            values=self.values[points],
            working=working,
            impossible=impossible,
            posted_points=posted,
            true_side=None if self.true_side is None else self.true_side[points],
            step_hz=None if self.step_hz is None else self.step_hz[points],
        )

    def move_to(self, x: Floats) -> None:
        """Gives the points other positions, in the same order."""
        self.impossible = [replace(bad, x=x[self.x.searchsorted(bad.x)]) for bad in self.impossible]
        self.x = x
        for cached in ("gaps", "widest_gap", "read_x", "is_sweep"):
            vars(self).pop(cached, None)

    @cached_property
    def is_sweep(self) -> bool:
        """Its points lie on a grid, linear or logarithmic, where a list's lie anywhere."""
        if self.from_network:
            return True
        if self.listed or not self.located or self.x.size < _FEWEST_IN_A_SWEEP:
            return False
        x = self.x[:_GRID_SAMPLE]
        with np.errstate(all="ignore"):
            linear, logarithmic = np.diff(x), np.diff(np.log(np.abs(x)))
            even = np.abs(np.diff(linear)) <= linear[1:] / 4
            even |= np.abs(np.diff(logarithmic)) <= logarithmic[1:] / 4
        return bool(2 * np.count_nonzero(even) > even.size)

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
