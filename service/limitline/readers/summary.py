"""What was read from a file, as the service and the command line show it."""

from datetime import date
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from limitline.model.traces import FileContents, Floats, Trace


class TraceSummary(BaseModel):
    """One trace. What the file does not state is null."""

    name: str = Field(description="What a measurement's `trace` names.")
    unit: str | None
    detector: str | None
    axis: Literal["frequency", "angle", "time"]
    points: int
    missing_points: int = Field(description="How many of the points have no reading.")
    span: list[float] = Field(
        min_length=2, max_length=2, description="First and last point: hertz, degrees or seconds."
    )
    rbw_hz: float | None
    impedance_ohm: float | None
    frequency_hz: float | None = Field(description="Where a pattern or zero-span trace was taken.")
    listed: bool = Field(description="The points are a list of signals, not a sweep.")
    conditions: dict[str, str] = Field(description="The line, polarisation or port, if stated.")
    transducer: str | None = Field(description="A correction that the readings already include.")
    overloaded: bool = Field(description="The instrument flagged an overload.")
    raw: bool = Field(description="The table also gives a corrected level, or a factor to add.")
    frequencies_hz: list[float] | None
    angles_deg: list[float] | None
    times_s: list[float] | None
    values: list[float | None] = Field(description="One for each point; null is no reading.")


class SkippedLine(BaseModel):
    line: int
    reason: str


class TraceList(BaseModel):
    """The traces of one file."""

    format: str
    ports: int | None = Field(description="The port count of a Touchstone file.")
    reference_ohm: list[float] | None = Field(description="Each port's reference impedance.")
    skipped_count: int = Field(description="Rows among the data that gave no point.")
    skipped: list[SkippedLine] = Field(description="The first few of those rows.")
    unread_count: int = Field(description="Rows that may hold an unread reading. They stop a pass.")
    unread: list[SkippedLine] = Field(description="The first few of those rows.")
    measured_on: date | None
    instrument: str | None
    frequency_unit: str | None = Field(description="The unit of the file's own frequencies.")
    notes: list[str]
    traces: list[TraceSummary]


def summarise(contents: FileContents) -> TraceList:
    network = contents.network
    return TraceList(
        format=contents.format,
        ports=len(network.reference_ohm) if network else None,
        reference_ohm=network.reference_ohm.tolist() if network and network.has_reference else None,
        skipped_count=contents.skipped_count,
        skipped=[SkippedLine(line=row.line, reason=row.reason) for row in contents.skipped],
        unread_count=contents.unread_count,
        unread=[SkippedLine(line=row.line, reason=row.reason) for row in contents.unread],
        measured_on=contents.measured_on,
        instrument=contents.instrument,
        frequency_unit=contents.frequency_unit,
        notes=list(contents.notes),
        traces=[_summary(trace) for trace in contents.traces],
    )


def _summary(trace: Trace) -> TraceSummary:
    x = trace.x.tolist()
    return TraceSummary(
        name=trace.name,
        unit=trace.unit,
        detector=trace.detector,
        axis=trace.axis,
        points=len(x),
        missing_points=int(np.isnan(trace.values).sum()),
        span=[x[0], x[-1]],
        rbw_hz=trace.rbw_hz,
        impedance_ohm=trace.impedance_ohm,
        frequency_hz=trace.frequency_hz,
        listed=trace.listed,
        conditions=trace.conditions,
        transducer=trace.transducer,
        overloaded=trace.overloaded,
        raw=trace.kind == "raw",
        frequencies_hz=x if trace.axis == "frequency" else None,
        angles_deg=x if trace.axis == "angle" else None,
        times_s=x if trace.axis == "time" else None,
        values=_readings(trace.values),
    )


def _readings(values: Floats) -> list[float | None]:
    readings: list[float | None] = values.tolist()
    for index in np.flatnonzero(np.isnan(values)):
        readings[index] = None
    return readings
