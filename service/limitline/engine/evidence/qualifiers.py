"""What a measurement says about its readings, besides the numbers."""

from typing import Any

import numpy as np

from limitline.engine.conditions import meets
from limitline.engine.equipment import Equipment, quantity_named
from limitline.engine.evidence.conversion import hertz_per, unit_named
from limitline.engine.numbers import LARGEST, edge, hertz, snap
from limitline.engine.series import Series
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.model.units import UNITS
from limitline.model.verdict import Assumption, Conditions, Input


def pattern_frequency(
    trace: Trace, stated: Conditions, equipment: Equipment, pointer: str
) -> Conditions:
    for name, spec in equipment.ruleset.conditions.items():
        if spec.frequency_unit and trace.frequency_hz is not None:
            value = round(trace.frequency_hz / UNITS[spec.frequency_unit].scale, 9)
            if stated.get(name, value) != value:
                raise Refusal(say("pattern_frequency_differs", name=name), pointer=pointer)
            return {name: value}
    return {}


def at_the_input(series: Series, equipment: Equipment) -> float:
    """Moves readings that were posted against a converter's IF to its input. Returns how far."""
    for plan in equipment.ruleset.quantities[series.quantity].intermediate_frequencies:
        low, high = (mhz * 1e6 for mhz in plan.band_mhz)
        fits = meets(series.conditions, plan.when) and equipment.version.is_among(
            equipment.type, plan.types
        )
        if fits and np.any((low <= series.x) & (series.x <= high)):
            series.move_to(snap(series.x + plan.local_oscillator_mhz * 1e6))
            detail = say("against_the_if", oscillator=f"{plan.local_oscillator_mhz:g} MHz")
            series.assumptions.append(Assumption(code="if", detail=detail, pointer=series.pointer))
            return plan.local_oscillator_mhz * 1e6
    return 0.0


def searched_range(
    m: Measurement, quantity: str, trace: Trace, equipment: Equipment, pointer: str
) -> tuple[float, float] | None:
    if m.searched is None:
        return None
    where = f"{pointer}/searched"
    if equipment.ruleset.quantities[quantity].emission is None:
        raise Refusal(say("searched_is_for_emissions", quantity=quantity), pointer=where)
    scale = hertz_per(m.frequency_unit, pointer)
    low, high = (bound * scale for bound in m.searched)
    if not 0 <= low < high < LARGEST:
        raise Refusal(say("searched_is_a_range"), pointer=where)
    # A peak at the edge of the search may be found a bandwidth beyond it.
    for f in trace.x[~((trace.x >= low * 0.9) & (trace.x <= high * 1.1))][:1]:
        found = (
            say("emission_without_frequency")
            if np.isnan(f)
            else say("emission_is_at", frequency=hertz(f))
        )
        raise Refusal(
            say("emission_outside_search", found=found, low=hertz(low), high=hertz(high)),
            pointer=where,
        )
    return edge(low), edge(high)


def uncertainty_of(
    m: Measurement, equipment: Equipment, pointer: str
) -> float | dict[str, float] | None:
    stated = m.uncertainty
    if not isinstance(stated, dict):
        return stated
    where = f"{pointer}/uncertainty"
    return {quantity_named(name, equipment, where): u for name, u in stated.items()}


def uncertainty_unit_of(m: Measurement, pointer: str) -> str | None:
    if m.uncertainty_unit is None:
        return None
    return unit_named(m.uncertainty_unit, pointer, "uncertainty_unit").name


def as_input(
    m: Measurement,
    index: int,
    quantity: str,
    trace: Trace,
    contents: FileContents | None,
    applied: list[Any],
) -> Input:
    """What the verdict says was read."""
    spans = trace.axis == "frequency" and trace.x.size and not np.isnan(trace.x[0])
    remarks = list(contents.notes) if contents else []
    if contents and contents.network and m.impedance:
        remarks.append(f"impedance: {m.impedance}")
    return Input(
        measurement=index,
        quantity=quantity,
        file=m.file,
        format=contents.format if contents else None,
        instrument=contents.instrument if contents else None,
        measured_on=contents.measured_on if contents else None,
        trace=trace.name or None,
        unit=trace.unit,
        detector=trace.detector,
        rbw_hz=trace.rbw_hz,
        points=trace.x.size,
        from_hz=trace.x[0] if spans else None,
        to_hz=trace.x[-1] if spans else None,
        skipped_rows=contents.skipped_count if contents else 0,
        corrections=applied,
        sample=None if m.sample is None else str(m.sample),
        note=m.note,
        remarks=remarks,
    )
