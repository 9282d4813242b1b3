"""What a reader makes of an instrument's file."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True)
class ScanRange:
    """A stretch of a trace that was swept with settings of its own."""

    start_hz: float
    """It runs from here to the start of the next."""
    rbw_hz: float | None
    detector: str | None = None


@dataclass(frozen=True)
class Trace:
    """One curve. What the file does not state is None, never a guess."""

    name: str
    x: Floats
    """Ascending and finite: hertz, degrees or seconds, as `axis` says."""
    values: Floats
    """Finite, or NaN where the file has no reading."""
    axis: Literal["frequency", "angle", "time"] = "frequency"
    unit: str | None = None
    """A name from `limitline.model.units`, or the file's own word for a unit unknown there."""
    detector: str | None = None
    """`peak`, `quasi_peak`, `average`, `rms`, `sample`, or the file's word for another."""
    rbw_hz: float | None = None
    impedance_ohm: float | None = None
    frequency_hz: float | None = None
    """Where a pattern or a zero-span trace was taken."""
    listed: bool = False
    """The points are a list of signals, not a sweep."""
    conditions: dict[str, str] = field(default_factory=dict)
    """What the file says that it was measured on, such as `{"line": "N"}`."""
    ranges: tuple[ScanRange, ...] = ()
    """Ascending; given only where bandwidth or detector changes along the trace."""
    transducer: str | None = None
    """A correction that the instrument has already added to these readings."""
    overloaded: bool = False
    """The instrument flagged an overload, so the readings may be too low."""
    kind: Literal["reading", "raw", "correction", "unheaded"] = "reading"
    """A `raw` reading stands beside its corrected level, or beside the factor that it lacks."""
    interpolation: Literal["linear", "log"] | None = None
    """How a correction runs between its points."""


@dataclass(frozen=True)
class Network:
    """The S-parameters of a Touchstone file."""

    frequencies_hz: Floats
    s: NDArray[np.complex128]
    """Indexed [frequency, to port, from port]; NaN where a parameter was not measured."""
    reference_ohm: Floats
    """One reference impedance for each port; NaN where the format has no place for it."""

    @property
    def has_reference(self) -> bool:
        return not np.isnan(self.reference_ohm).any()


@dataclass(frozen=True)
class SkippedRow:
    line: int
    reason: str


@dataclass(frozen=True)
class FileContents:
    format: str
    traces: tuple[Trace, ...]
    network: Network | None = None
    skipped: tuple[SkippedRow, ...] = ()
    """The first few rows among the data that gave no point; `skipped_count` counts them all."""
    skipped_count: int = 0
    notes: tuple[str, ...] = ()
    unread: tuple[SkippedRow, ...] = ()
    """The first few rows that may hold a reading and were not read. They stop a pass."""
    unread_count: int = 0
    summary_count: int = 0
    """Rows that only give their columns' maximum, minimum or mean."""
    measured_on: date | None = None
    instrument: str | None = None
    frequency_unit: str | None = None
    """The unit that the file writes its frequencies in."""


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that leaves it open. Each is a field of a measurement."""

    frequency_unit: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None
