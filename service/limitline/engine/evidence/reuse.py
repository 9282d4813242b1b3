"""One trace of a file that was posted for more than one thing."""

import hashlib

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.collection import PostedTrace
from limitline.engine.holds import hold
from limitline.engine.series import Series, described
from limitline.messages import say
from limitline.model.traces import FileContents
from limitline.model.verdict import Assumption, Conditions

_UNIT = "sample"


def check_reuse(traces: list[PostedTrace], equipment: Equipment) -> None:
    """A trace is known by its numbers, so a copy under another name is the same trace."""
    from_files = [trace for trace in traces if trace.file and not trace.series[0].aside]
    if len({trace.pointer for trace in from_files}) < 2:
        return
    digests: dict[int, bytes] = {}
    first_use: dict[object, PostedTrace] = {}
    for trace in from_files:
        assert trace.file
        if id(trace.file) not in digests:
            digests[id(trace.file)] = _digest(trace.file)
        whole = digests[id(trace.file)]
        # Flat lines and a symmetrical part's S-parameters are alike without being copies.
        telling = trace.file.network is None and np.unique(trace.values).size > 2
        key = trace.values.tobytes() if telling else (whole, trace.label)
        first = first_use.setdefault((trace.series[0].quantity, key), trace)
        assert first.file
        two_columns = digests[id(first.file)] == whole and first.label != trace.label
        if first.pointer != trace.pointer and not two_columns:
            _note_reuse(trace.series[0], first, equipment)


def _digest(contents: FileContents) -> bytes:
    digest = hashlib.blake2b()
    for trace in contents.traces:
        digest.update(trace.values.tobytes())
    return digest.digest()


def _note_reuse(series: Series, first: PostedTrace, equipment: Equipment) -> None:
    ours, theirs = _posted_for(series), _posted_for(first.series[0])
    differing = [name for name in ours if theirs.get(name, ours[name]) != ours[name]]
    if not differing:
        return
    values = {
        "measurement": first.name,
        "own": described({name: ours[name] for name in differing}),
        "other": described({name: theirs[name] for name in differing}),
    }
    known = equipment.ruleset.conditions
    if any(name != _UNIT and known[name].own_trace for name in differing):
        series.holds.append(hold("same_trace", say("same_trace", **values), series.pointer))
    else:
        detail = say("trace_reused", **values)
        series.assumptions.append(Assumption(code="reuse", detail=detail, pointer=series.pointer))


def _posted_for(series: Series) -> Conditions:
    return series.conditions | ({_UNIT: series.sample} if series.sample else {})
