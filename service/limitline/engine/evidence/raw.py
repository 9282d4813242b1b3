"""The numbers of one measurement as they were posted: inline, or from its file."""

import struct
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias, TypeVar

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.conversion import hertz_per, unit_named
from limitline.engine.numbers import LARGEST, snap
from limitline.messages import say, together
from limitline.model.document import FromFile, Measurement
from limitline.model.names import fold, match, unknown
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import FileContents, Floats, Trace
from limitline.model.units import UNITS, find_unit

ReadFile: TypeAlias = Callable[[FromFile, str], FileContents]
"""Gives the contents of the file that a measurement or a correction names, at a pointer."""

_Stated = TypeVar("_Stated", str, float)

_DETECTORS = {
    "peak": ("pk", "max_peak", "positive_peak", "尖頭値", "ピーク"),
    "quasi_peak": ("qp", "準尖頭値"),
    "average": ("av", "avg", "平均値"),
    "rms": ("実効値",),
    "sample": ("サンプル",),
}
_DETECTOR_NAMES = {fold(s): name for name, others in _DETECTORS.items() for s in (name, *others)}


def detector_named(spelling: str, held: list[str], pointer: str) -> str:
    if name := match(spelling, held) or _DETECTOR_NAMES.get(fold(spelling)):
        return name
    raise Refusal(
        unknown("detector", spelling, held or _DETECTORS),
        pointer=f"{pointer}/conditions/detector",
        field="detector",
    )


def positions_hz(
    m: Measurement, quantity: str, equipment: Equipment, pointer: str
) -> Floats | None:
    """`frequencies` or `frequency` in hertz, in the order posted."""
    if m.frequencies is not None and m.frequency is not None:
        raise Refusal(say("frequency_given_twice"), pointer=pointer)
    stated = m.frequencies if m.frequency is None else [m.frequency]
    if stated is None:
        return None
    try:
        x = _packed(stated).clip(-1, LARGEST)
        x *= hertz_per(m.frequency_unit, pointer) if stated else 1
    except struct.error:
        x = np.array(
            [
                _channel_hz(f, quantity, equipment, pointer)
                if isinstance(f, str)
                else f * hertz_per(m.frequency_unit, pointer)
                for f in stated
            ]
        )
    if x.size and not (x.min() >= 0 and x.max() < 1e14):
        raise Refusal(
            say("frequency_impossible"),
            pointer=f"{pointer}/frequencies",
        )
    return snap(x)


def _packed(numbers: Sequence[object]) -> Floats:
    """Several times quicker than NumPy's conversion, and it refuses text and null."""
    return np.frombuffer(struct.Struct(f"{len(numbers)}d").pack(*numbers))


def _channel_hz(spelling: str, quantity: str, equipment: Equipment, pointer: str) -> float:
    channels = equipment.ruleset.channels
    name = equipment.version.find_channel(spelling)
    if name is None:
        detail = together(say("frequency_or_channel"), unknown("channel", spelling, channels))
        raise Refusal(detail, pointer=f"{pointer}/frequencies")
    candidates = [mhz * 1e6 for mhz in channels[name].frequencies_mhz]
    for rule in equipment.rules_fed_by(quantity):
        scale = UNITS[rule.frequency_unit or "Hz"].scale
        for band in rule.bands:
            if isinstance(band.low, float) and isinstance(band.high, float):
                for hz in candidates:
                    if band.low <= hz / scale <= band.high:
                        return hz
    return candidates[0]


def inline_trace(m: Measurement, x: Floats | None, detector: str | None, pointer: str) -> Trace:
    """The measurement's own `value` or `values`, not yet in order."""
    if m.value is not None and m.values is not None:
        raise Refusal(say("value_given_twice"), pointer=pointer)
    if isinstance(m.value, bool):
        raise Refusal(say("reading_is_a_number"), pointer=f"{pointer}/value")
    if m.value is None and m.values is None and not (m.searched and x is None):
        if "value" not in m.model_fields_set:
            raise Refusal(say("readings_needed"), pointer=pointer)
        m = m.model_copy(update={"values": [None]})  # A blank that is yet to be filled in.
    readings = (m.values or []) if m.value is None else [m.value]
    try:
        values = _packed(readings)
    except struct.error:
        values = np.array(readings, dtype=np.float64)
    if not values.size and not m.searched:
        raise Refusal(say("values_empty"), pointer=f"{pointer}/values")
    at_hz = None
    if m.angles is not None:
        if x is not None and x.size != 1:
            raise Refusal(say("pattern_has_one_frequency"), pointer=f"{pointer}/frequencies")
        at_hz, x = None if x is None else float(x[0]), np.array(m.angles, dtype=np.float64)
    if x is not None and x.size != values.size:
        key = "frequencies" if m.angles is None else "angles"
        raise Refusal(
            say("lengths_differ", count=x.size, key=key, values=values.size),
            pointer=f"{pointer}/values",
        )
    return Trace(
        name="",
        x=np.full(values.size, np.nan) if x is None else x,
        values=values,
        axis="frequency" if m.angles is None else "angle",
        unit=unit_named(m.unit, pointer).name if m.unit else None,
        detector=detector,
        rbw_hz=m.rbw_hz,
        impedance_ohm=m.impedance_ohm,
        frequency_hz=at_hz,
    )


def as_stated(
    trace: Trace, m: Measurement, detector: str | None, at_hz: float | None, pointer: str
) -> Trace:
    """A file's trace, completed by the measurement, which may not contradict it."""
    own_unit = find_unit(trace.unit) if trace.unit else None
    if trace.unit and own_unit is None:
        raise Refusal(
            say("file_unit_unusable", unit=clip(trace.unit)),
            file=m.file,
            pointer=f"{pointer}/file",
        )
    return replace(
        trace,
        x=snap(trace.x),
        unit=_agreed(
            "unit",
            own_unit.name if own_unit else None,
            unit_named(m.unit, pointer).name if m.unit else None,
            m,
            pointer,
        ),
        detector=_agreed("conditions/detector", trace.detector, detector, m, pointer),
        rbw_hz=_agreed("rbw_hz", trace.rbw_hz, m.rbw_hz, m, pointer),
        impedance_ohm=_agreed("impedance_ohm", trace.impedance_ohm, m.impedance_ohm, m, pointer),
        frequency_hz=_agreed("frequency", trace.frequency_hz, at_hz, m, pointer),
    )


def _agreed(
    key: str, in_file: _Stated | None, stated: _Stated | None, m: Measurement, pointer: str
) -> _Stated | None:
    if in_file is not None and stated is not None and in_file != stated:
        raise Refusal(
            say("file_disagrees", in_file=in_file, key=key.rpartition("/")[2], stated=stated),
            file=m.file,
            pointer=f"{pointer}/{key}",
        )
    return stated if in_file is None else in_file
