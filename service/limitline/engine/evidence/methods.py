"""Deriving a quantity from raw readings, by a method of the rule data."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from limitline.engine.attributes import check_range
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.conversion import convert, convertible
from limitline.engine.evidence.corrections import input_from_table
from limitline.engine.evidence.operations import OPERATIONS, Unfit
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.evidence.settings import broken, trace_facts
from limitline.engine.numbers import LARGEST, position
from limitline.engine.series import Working
from limitline.messages import say
from limitline.model.document import Correction, Measurement
from limitline.model.names import listed, match, unknown
from limitline.model.refusal import Refusal, pointer_to
from limitline.model.traces import Floats, Trace
from limitline.model.units import UNITS
from limitline.model.verdict import Conditions
from limitline.rulebook.format.vocabulary import Method


@dataclass(frozen=True)
class Derived:
    trace: Trace
    working: Working
    broken_settings: list[str]
    reach_hz: float = 0.0
    defaults: dict[str, Any] = field(default_factory=dict)
    """The inputs that were left out, and what they were taken as."""


def methods_of(quantity: str, equipment: Equipment) -> dict[str, Method]:
    return {
        method.name: method
        for method in reversed(equipment.ruleset.quantities[quantity].methods)
        if equipment.version.is_among(equipment.type, method.types)
    }


def method_named(spelling: str, quantity: str, equipment: Equipment, pointer: str) -> Method:
    methods = methods_of(quantity, equipment)
    if name := match(spelling, methods):
        return methods[name]
    raise Refusal(
        unknown(say("word_method_of", quantity=quantity, type=equipment.type), spelling, methods),
        pointer=f"{pointer}/method",
    )


def blank_trace(m: Measurement, x: Floats | None, detector: str | None, pointer: str) -> Trace:
    """The positions of a method that works from `inputs` alone."""
    if not (m.value is None and m.values is None and m.file is None and not m.corrections):
        raise Refusal(
            say("method_takes_inputs_only", method=m.method),
            pointer=pointer,
        )
    if m.angles is not None:
        at_hz = None if x is None or x.size != 1 else float(x[0])
        angles = np.array(m.angles, dtype=np.float64)
        return Trace("", angles, np.zeros(angles.size), "angle", frequency_hz=at_hz)
    if x is None:
        lengths = [len(value) for value in m.inputs.values() if isinstance(value, list)]
        x = np.full(max(lengths, default=1), np.nan)
    if not x.size:
        raise Refusal(say("method_has_no_readings"), pointer=pointer)
    return Trace("", x, np.zeros(x.size), detector=detector, rbw_hz=m.rbw_hz)


def derive(
    method: Method,
    m: Measurement,
    trace: Trace,
    order: Any,
    conditions: Conditions,
    look_up: Callable[[str], float | None],
    read_file: ReadFile,
    equipment: Equipment,
    pointer: str,
) -> Derived:
    """Applies the method to a sorted trace; `order` sorts lists of inputs alike."""
    variables = equipment.variables(conditions) | point_variables(trace.x, trace.axis)
    if method.reading_unit:
        trace = _in_reading_unit(method, trace, pointer)
        variables["reading"] = trace.values
    variables |= trace_facts(trace.x, trace.values, trace.rbw_hz, trace.detector)
    stated = _stated_inputs(method, m, trace, order, read_file, pointer)
    inputs = _with_defaults(method, stated, variables, look_up, equipment, pointer)
    variables = equipment.extended(variables | inputs, method.let)
    faults = broken(method.settings, variables, equipment)
    if method.operation:
        return _operate(method, trace, variables, faults, equipment, pointer)
    formula = method.formula or ""
    shown = {name: variables[name] for name in [*inputs, *method.let]}
    if method.reading_unit:
        shown["reading"] = trace.values
    values = np.broadcast_to(
        np.asarray(equipment.work_out(formula, variables), float), trace.x.shape
    )
    unread = np.zeros(trace.x.size, dtype=bool)
    for value in (trace.values, *inputs.values()):
        unread |= np.isnan(value)
    for index in np.flatnonzero(~(np.abs(values) < LARGEST) & ~unread)[:1]:
        where = (
            ""
            if np.isnan(trace.x[index])
            else say("at_place", place=position(trace.x[index], trace.axis))
        )
        raise Refusal(
            say("method_gives_no_number", name=method.name, where=where, formula=formula),
            pointer=f"{pointer}/inputs",
        )
    steps = [f"{name} = {amount}" for name, amount in method.let.items()]
    text = f"{formula}, where {'; '.join(steps)}" if steps else formula
    return Derived(
        replace(trace, values=np.where(unread, np.nan, values), unit=method.unit),
        Working(method.name, text, method.test_method, shown),
        faults,
        defaults={
            name: inputs[name]
            for name, spec in method.inputs.items()
            if name not in stated and not spec.from_quantity
        },
    )


def point_variables(x: Floats, axis: str) -> dict[str, Floats]:
    if x.size and np.isnan(x[0]):
        return {}
    return {"angle_deg": x} if axis == "angle" else {"f_hz": x, "f_mhz": x / 1e6}


def _in_reading_unit(method: Method, trace: Trace, pointer: str) -> Trace:
    wanted, own = UNITS[method.reading_unit or ""], UNITS[trace.unit or ""]
    if method.relative and own.decibels:
        return trace
    if method.relative and own.dimension in ("power", "voltage", "field"):
        wanted = next(u for u in UNITS.values() if u.dimension == own.dimension and u.decibels)
    # A method's readings in dBm are an instrument's, at its input. Radiated power is in dBpW.
    if not convertible(own, wanted, wanted.name == "dBm" or None):
        raise Refusal(
            say("method_unit_wrong", name=method.name, wanted=wanted.name, unit=own.name),
            pointer=f"{pointer}/unit",
        )
    values = convert(trace.values, own, wanted, trace.impedance_ohm, pointer)
    if (~np.isfinite(values) & ~np.isnan(trace.values)).any():
        raise Refusal(
            say("reading_not_convertible", unit=own.name, wanted=wanted.name), pointer=pointer
        )
    return replace(trace, values=values, unit=wanted.name)


def _stated_inputs(
    method: Method, m: Measurement, trace: Trace, order: Any, read_file: ReadFile, pointer: str
) -> dict[str, Any]:
    inputs: dict[str, Any] = {}
    size = trace.x.size
    for spelling, stated in m.inputs.items():
        where = f"{pointer}/inputs{pointer_to(spelling)}"
        name = match(spelling, method.inputs)
        if name is None:
            raise Refusal(
                unknown(say("word_input_of", name=method.name), spelling, method.inputs),
                pointer=where,
            )
        spec = method.inputs[name]
        if isinstance(stated, bool) != (spec.unit is None):
            kind = (
                say("true_or_false")
                if spec.unit is None
                else say("a_number_in_unit", unit=spec.unit)
            )
            raise Refusal(say("must_be_kind", name=name, kind=kind), pointer=where)
        if isinstance(stated, Correction):
            values = input_from_table(stated, spec.unit or "", trace, read_file, where)
        else:
            values = np.array(stated, dtype=np.float64)
        if values.ndim and values.size != size:
            raise Refusal(
                say("input_lengths_differ", name=name, count=values.size, size=size), pointer=where
            )
        read = values[~np.isnan(values)]
        for extreme in (read.min(), read.max()) if read.size else ():
            check_range(name, float(extreme), spec.min, spec.max, where)
        if isinstance(stated, Correction):
            inputs[name] = values
        else:
            inputs[name] = values[order] if values.ndim else stated
    return inputs


def _with_defaults(
    method: Method,
    stated: dict[str, Any],
    variables: dict[str, Any],
    look_up: Callable[[str], float | None],
    equipment: Equipment,
    pointer: str,
) -> dict[str, Any]:
    inputs = dict(stated)
    for name, spec in method.inputs.items():
        if name not in inputs and spec.from_quantity:
            inputs[name] = look_up(spec.from_quantity)
        if name in equipment.ruleset.conditions and isinstance(variables.get(name), float):
            inputs.setdefault(name, variables[name])
        if inputs.get(name) is None and spec.default is not None:
            inputs[name] = equipment.work_out(spec.default, variables | inputs)
        if inputs.get(name) is None:
            other = (
                say("or_post_quantity", quantity=spec.from_quantity) if spec.from_quantity else ""
            )
            raise Refusal(
                say(
                    "method_input_needed",
                    method=method.name,
                    name=name,
                    title=spec.title,
                    other=other,
                    inputs=listed(method.inputs),
                ),
                pointer=f"{pointer}/inputs/{name}",
            )
    return inputs


def _operate(
    method: Method,
    trace: Trace,
    variables: dict[str, Any],
    faults: list[str],
    equipment: Equipment,
    pointer: str,
) -> Derived:
    operation, axis = OPERATIONS[method.operation or ""]
    read = ~np.isnan(trace.values)
    if trace.axis != axis or read.sum() < 3 or np.isnan(trace.x[0]):
        raise Refusal(
            say("method_needs_trace", name=method.name, axis=axis),
            pointer=pointer,
        )
    if not read.all():
        faults.append(say("trace_has_holes", count=read.size - read.sum()))
    parameters = {name: equipment.number(v, variables) for name, v in method.parameters.items()}
    try:
        outcome = operation(replace(trace, x=trace.x[read], values=trace.values[read]), parameters)
    except Unfit as unfit:
        raise Refusal(str(unfit), pointer=pointer) from None
    x = np.array([outcome.frequency_hz], dtype=np.float64)
    return Derived(
        Trace(trace.name, x, np.array([outcome.value]), unit=method.unit, listed=True),
        Working(method.name, outcome.formula, method.test_method, outcome.steps),
        faults + outcome.shortcomings,
        outcome.reach_hz,
    )
