"""A zero-span trace: many samples of one frequency, whose mean power is the reading."""

from dataclasses import replace

import numpy as np

from limitline.engine.evidence.methods import Derived
from limitline.engine.series import Working
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import Trace
from limitline.model.units import UNITS
from limitline.rulebook.format.vocabulary import Quantity

_FEWEST_SAMPLES = 10
"""Fewer readings of one frequency are repeats, and each is judged."""


def takes_zero_span(spec: Quantity) -> bool:
    return bool(spec.emission and spec.emission.zero_span_points)


def at_its_frequency(trace: Trace, file: str | None, pointer: str) -> Trace:
    """A file's trace against time, with each sample at the frequency that was tuned."""
    if trace.axis != "time":
        return trace
    if trace.frequency_hz is None:
        where = f"{pointer}/frequency"
        raise Refusal(say("zero_span_needs_frequency"), pointer=where, file=file, field="frequency")
    return replace(trace, axis="frequency", x=np.full(trace.x.size, trace.frequency_hz))


def mean_at_zero_span(trace: Trace, spec: Quantity) -> Derived | None:
    """None unless the trace is one, and its quantity's method takes the mean."""
    fewest = spec.emission and spec.emission.zero_span_points
    samples = trace.values[~np.isnan(trace.values)]
    if not fewest or samples.size < _FEWEST_SAMPLES or trace.x[0] != trace.x[-1]:
        return None
    unit = UNITS[trace.unit or "1"]
    if unit.decibels:
        top = samples.max()
        mean = top + 10 * np.log10(np.mean(10 ** ((samples - top) / 10)))
    elif samples.min() < 0:  # No power is negative, and a mean would hide that.
        return None
    else:
        mean = samples.mean() if unit.dimension == "power" else np.sqrt(np.mean(samples**2))
    faults: list[str] = []
    if samples.size < fewest:
        faults.append(say("zero_span_needs_points", fewest=fewest, points=samples.size))
    return Derived(
        replace(trace, x=trace.x[:1], values=np.array([mean]), listed=True),
        Working("zero_span", "sum(Ei) / n", None, {"n": samples.size}),
        faults,
    )
