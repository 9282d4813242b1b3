"""The traces of one measurement, each with the unit and detector that its limit needs."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.labels import labelled_traces
from limitline.engine.evidence.methods import blank_trace
from limitline.engine.evidence.raw import (
    as_stated,
    detector_named,
    inline_trace,
    positions_hz,
)
from limitline.engine.evidence.zero_span import at_its_frequency, takes_zero_span
from limitline.engine.numbers import snap
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.rulebook.format.vocabulary import Method


def traces_of(
    m: Measurement,
    quantity: str,
    stated: object,
    method: Method | None,
    contents: FileContents | None,
    equipment: Equipment,
    pointer: str,
) -> list[Trace]:
    """`stated` is the detector that the measurement names, if any."""
    detectors = equipment.ruleset.quantities[quantity].detectors
    held = [name for rank in detectors.ranks for name in rank] if detectors else []
    detector = None if stated is None else detector_named(str(stated), held, pointer)
    x = positions_hz(m, quantity, equipment, pointer)
    if method and not method.reading_unit:
        return [blank_trace(m, x, detector, pointer)]
    if contents is None:
        traces = [inline_trace(m, x, detector, pointer)]
    else:
        at_hz = None if x is None else float(x[0])
        chosen = labelled_traces(m, quantity, detector, contents, equipment, pointer)
        if not method:
            chosen = [part for trace in chosen for part in _by_scan_range(trace)]
        # A file may hold traces of detectors that this standard does not use.
        chosen = [trace for trace in chosen if trace.detector in held] or chosen
        if not detectors:  # A column headed "Average" is then no more than a name.
            chosen = [replace(trace, detector=None) for trace in chosen]
        traces = [as_stated(trace, m, detector, at_hz, pointer) for trace in chosen]
    if takes_zero_span(equipment.ruleset.quantities[quantity]):
        traces = [at_its_frequency(trace, m.file, pointer) for trace in traces]
    if any(trace.axis == "time" for trace in traces):
        raise Refusal(say("zero_span_is_no_spectrum"), file=m.file, pointer=f"{pointer}/file")
    unit = equipment.unit_of(quantity)
    for trace in traces:
        if trace.unit is None and trace.values.size and (unit != "1" or contents):
            raise Refusal(
                say("unit_needed", quantity=quantity, unit=unit),
                pointer=f"{pointer}/unit",
                file=m.file,
                field="unit",
            )
        if detectors and trace.detector not in held and (trace.detector or detectors.required):
            found = (
                say("detector_unusable", detector=trace.detector)
                if trace.detector
                else say("detector_unstated")
            )
            raise Refusal(
                say("limit_depends_on_detector", quantity=quantity, held=listed(held), found=found),
                pointer=f"{pointer}/conditions/detector",
                file=m.file,
                field="detector",
                choices=held,
            )
    return [replace(trace, unit=trace.unit or unit) for trace in traces]


def _by_scan_range(trace: Trace) -> list[Trace]:
    """A part for each bandwidth, as the largest step and the reach of a final depend on it."""
    if not trace.ranges:
        return [trace]
    edges = [-np.inf, *(scan.start_hz for scan in trace.ranges[1:]), np.inf]
    parts = []
    for scan, (low, high) in zip(trace.ranges, pairwise(edges), strict=True):
        inside = (trace.x >= low) & (trace.x < high)
        if inside.any():
            parts.append(
                replace(
                    trace,
                    x=trace.x[inside],
                    values=trace.values[inside],
                    rbw_hz=scan.rbw_hz,
                    detector=trace.detector or scan.detector,
                )
            )
    return parts


def in_order(trace: Trace) -> tuple[Trace, Any]:
    """The trace ascending, with angles from -180 to 180, and the index that sorted it."""
    x = trace.x
    if trace.axis == "angle":
        x = snap(np.where(np.abs(x) <= 180, x, (x + 180) % 360 - 180))
    order: Any = np.argsort(x, kind="stable") if (x[1:] < x[:-1]).any() else slice(None)
    return replace(trace, x=x[order], values=trace.values[order]), order
