"""Which of a file's traces a measurement or a correction means. Where that is open, it asks."""

import numpy as np

from limitline.messages import say
from limitline.model.document import Correction, FromFile, Measurement
from limitline.model.names import listed, match
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import FileContents, Trace


def choose_traces(
    source: FromFile, contents: FileContents, pointer: str, detector: str | None = None
) -> list[Trace]:
    """The trace that is named, the only one, or all where each states its own detector."""
    traces = list(contents.traces)
    if not traces:
        raise Refusal(say("file_has_no_trace"), file=source.file, pointer=f"{pointer}/file")
    names = [trace.name for trace in traces]
    if source.trace is not None:
        name = source.trace if source.trace in names else match(source.trace, names)
        name = name or match(f"trace {source.trace}", names)
        if name is None:
            detail = say("no_such_trace", name=clip(source.trace), text=listed(names))
            raise _ask_for_trace(detail, source, names, pointer)
        traces = [traces[names.index(name)]]
    elif isinstance(source, Correction):
        traces = _tables(traces)
    else:
        traces = of_detector(_levels(source, traces, pointer), detector)
    if len(traces) > 1 and not _tell_apart(traces):
        raise _ask_for_trace(say("several_traces", text=listed(names)), source, names, pointer)
    return traces


def of_detector(traces: list[Trace], detector: str | None) -> list[Trace]:
    """The traces of `detector`, if there are any, and those that may be of it without saying so."""
    units = {trace.unit for trace in traces if trace.detector == detector}
    if detector is None or not units:
        return traces
    return [
        trace
        for trace in traces
        if trace.detector == detector
        or (trace.detector is None and (trace.unit in units or trace.kind != "reading"))
        or (trace.detector is None and trace.transducer is not None)
    ]


def _tables(traces: list[Trace]) -> list[Trace]:
    """A column that is headed as a correction beats a gain in dBi, and one with no heading."""
    if not any(trace.kind == "correction" for trace in traces):
        return [trace for trace in traces if trace.kind != "unheaded" and trace.unit] or traces
    return [
        trace
        for trace in traces
        if trace.kind == "correction" or (trace.kind == "reading" and trace.unit in ("dB", "dB/m"))
    ]


def _levels(source: FromFile, traces: list[Trace], pointer: str) -> list[Trace]:
    """The readings to judge. A raw one gives way to its corrected level, or has to be named."""
    levels = [trace for trace in traces if trace.kind != "correction"] or traces
    raw = [trace for trace in levels if trace.kind == "raw"]
    others = [trace for trace in levels if trace.kind != "raw"]
    corrections = source.corrections if isinstance(source, Measurement) else []
    takes_the_factor = any(correction.file == source.file for correction in corrections)
    if not raw or (takes_the_factor and not others):
        return levels
    if not corrections and all(any(_corrects(other, one) for other in others) for one in raw):
        return others
    names = [trace.name for trace in traces]
    detail = say(
        "raw_beside_level" if others else "raw_beside_factor",
        raw=listed(trace.name for trace in raw),
        text=listed(trace.name for trace in others or traces if trace.kind != "raw"),
    )
    raise _ask_for_trace(detail, source, names, pointer)


def _corrects(level: Trace, raw: Trace) -> bool:
    """Whether `level` is known to be corrected, and has a value for each reading of `raw`."""
    return (
        level.transducer is not None
        and (level.detector, level.conditions) == (raw.detector, raw.conditions)
        and np.array_equal(level.x, raw.x)
        and not (np.isnan(level.values) & ~np.isnan(raw.values)).any()
    )


def _tell_apart(traces: list[Trace]) -> bool:
    """Each states a detector, and sweeps with the same one are parts of one scan."""
    reached: dict[str | None, float] = {}
    sweeps = [trace for trace in traces if not trace.listed and trace.x.size]
    for trace in sorted(sweeps, key=lambda trace: trace.x[0]):
        if trace.x[0] < reached.get(trace.detector, -np.inf):
            return False
        reached[trace.detector] = trace.x[-1]
    return all(trace.detector for trace in traces)


def _ask_for_trace(detail: str, source: FromFile, names: list[str], pointer: str) -> Refusal:
    return Refusal(
        detail, file=source.file, pointer=f"{pointer}/trace", field="trace", choices=names
    )
