"""What analysers' exports have in common: an axis, and a column of levels for each trace."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.model.traces import Floats, Trace
from limitline.readers.cells import cell_at
from limitline.readers.settings import Settings
from limitline.readers.source import Source
from limitline.readers.vocabulary import axis_of, detector_name, known_unit, scaled, unit_name


@dataclass(frozen=True)
class Sweep:
    """What a header says of the rows below it, in the maker's words."""

    x_unit: str = ""
    """Empty where the format is always in hertz, or in seconds at zero span."""
    unit: str = ""
    names: Sequence[str] = ()
    detectors: Sequence[str] = ()
    modes: Sequence[str] = ()
    rbw_hz: float | None = None
    impedance_ohm: float | None = None
    zero_span_hz: float | None = None


def sweep_traces(source: Source, rows: Floats, sweep: Sweep, position: int) -> list[Trace]:
    """A trace for each column after the first, but for those that are switched off."""
    x_unit = known_unit(sweep.x_unit or ("Hz" if sweep.zero_span_hz is None else "s"))
    axis = axis_of(x_unit)
    if not x_unit or not axis:
        raise source.refusal(say("axis_unit_not_read", text=clip(sweep.x_unit)), position)
    x = scaled(rows[:, 0], x_unit.scale)
    if axis == "frequency":
        source.frequency_units.add(x_unit.name)
    if axis == "frequency" and sweep.zero_span_hz is not None:
        axis = "time"
    if len(x) > 10 and (x == x[0]).all():
        raise source.refusal(say("file_is_zero_span"), position)
    traces = []
    for index, values in enumerate(rows.T[1:]):
        name = cell_at(sweep.names, index) or f"Trace {index + 1}"
        mode = cell_at(sweep.modes, index)
        if re.search(r"(?i)blank", mode):
            source.note(say("trace_switched_off", name=clip(name)))
            continue
        traces.append(
            Trace(
                name,
                x,
                values,
                axis,
                unit_name(sweep.unit),
                detector_in_mode(cell_at(sweep.detectors, index), mode),
                sweep.rbw_hz,
                sweep.impedance_ohm,
                sweep.zero_span_hz,
            )
        )
    return traces


def detector_in_mode(detector: str, mode: str) -> str | None:
    """A minimum hold shows less than its detector saw, so it does not go by that name."""
    name = detector_name(detector)
    return f"{name or 'unstated'}, min hold" if re.search(r"(?i)min\W*hold", mode) else name


def zero_span_hz(settings: Settings) -> float | None:
    """The frequency that the analyser stayed at, if it did not sweep."""
    start = settings.value("Start", "Start Frequency", "Start Freq")
    if start is not None and start == settings.value("Stop", "Stop Frequency", "Stop Freq"):
        return start
    if settings.value("Span") == 0:
        return settings.value("Center Frequency", "Center Freq") or 0.0
    return None


def separator_after(source: Source, label: str) -> str:
    """What parts a header line's `label` from its value; empty if no line starts with it."""
    line = re.search(rf'(?i)\n"?{label}"? *([,;\t])', "\n" + source.head)
    return line[1] if line else ""
