"""A file's traces, each under the line, polarisation or port that the file gives it."""

from dataclasses import replace

import numpy as np

from limitline.engine.conditions import complete, is_worst, read_conditions
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.choice import choose_traces, of_detector
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace


def labelled_traces(
    m: Measurement,
    quantity: str,
    detector: str | None,
    contents: FileContents,
    equipment: Equipment,
    pointer: str,
) -> list[Trace]:
    """The traces that `m` means, with their `conditions` in the rule set's words."""
    traces = list(contents.traces)
    if m.trace is not None or not any(trace.conditions for trace in traces):
        traces = choose_traces(m, contents, pointer, detector)
    else:
        traces = of_detector(traces, detector)
    names = dict.fromkeys(name for trace in traces for name in trace.conditions)
    if not names:
        return traces
    for name in names:
        traces = _by_condition(name, traces, m, quantity, equipment, pointer)
    groups: dict[frozenset[tuple[str, str]], list[Trace]] = {}
    for trace in traces:
        groups.setdefault(frozenset(trace.conditions.items()), []).append(trace)
    return [
        trace
        for group in groups.values()
        for trace in choose_traces(m, replace(contents, traces=tuple(group)), pointer, detector)
    ]


def _by_condition(
    name: str,
    traces: list[Trace],
    m: Measurement,
    quantity: str,
    equipment: Equipment,
    pointer: str,
) -> list[Trace]:
    """`traces` with one condition settled: by the file, by the measurement, or by both."""
    words = [trace.conditions.get(name) for trace in traces]
    values = [_value(name, word, quantity, equipment) for word in words]
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        if len(set(words)) > 1:
            names = [trace.name for trace in traces]
            raise Refusal(
                say("trace_labels_unknown", name=name, quantity=quantity, names=listed(names)),
                file=m.file,
                pointer=f"{pointer}/trace",
                field="trace",
                choices=names,
            )
        return [_without(name, trace) for trace in traces]
    traces = [
        replace(trace, conditions=trace.conditions | {name: value})
        for trace, value in zip(traces, known, strict=True)
    ]
    stated = read_conditions(m.conditions, equipment, pointer).get(name)
    if stated is None:
        return traces
    if is_worst(name, stated, equipment):
        pooled = _may_be_maxima(name, traces, m.searched is not None)
        return [_without(name, trace) for trace in traces] if pooled else traces
    wanted = _value(name, str(stated), quantity, equipment)
    if wanted not in known:
        raise Refusal(
            say(
                "file_label_disagrees", name=name, known=listed(dict.fromkeys(known)), stated=stated
            ),
            file=m.file,
            pointer=f"{pointer}/conditions/{name}",
        )
    return [trace for trace in traces if trace.conditions[name] == wanted]


def _value(name: str, word: str | None, quantity: str, equipment: Equipment) -> str | None:
    """The rule set's own name for the file's `word`, if it has one."""
    if word is None or name not in equipment.ruleset.conditions:
        return None
    try:
        value = complete(read_conditions({name: word}, equipment, ""), quantity, equipment, "")[
            name
        ]
    except Refusal:
        return None
    return value if isinstance(value, str) else None


def _may_be_maxima(name: str, traces: list[Trace], searched: bool) -> bool:
    """Whether the labels may only tell where each highest reading was found."""
    if all(trace.listed for trace in traces):
        return True
    places: dict[str, list[float]] = {}
    for trace in traces:
        places.setdefault(trace.conditions[name], []).extend(trace.x.tolist())
    apart = np.concatenate([np.unique(x) for x in places.values()])
    return np.unique(apart).size == apart.size and (searched or len(places) > 1)


def _without(name: str, trace: Trace) -> Trace:
    return replace(trace, conditions={n: v for n, v in trace.conditions.items() if n != name})
