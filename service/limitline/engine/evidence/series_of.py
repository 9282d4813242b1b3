"""From one corrected trace to the series that the rules are given, and those set aside."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from limitline.engine.conditions import DETECTOR, complete
from limitline.engine.evidence.collection import Gathered
from limitline.engine.evidence.confinement import confined, set_aside
from limitline.engine.evidence.corrections import Corrected
from limitline.engine.evidence.distance import at_the_reference_distance, distance_doubts
from limitline.engine.evidence.lookup import reading_of
from limitline.engine.evidence.methods import Derived, derive
from limitline.engine.evidence.qualifiers import (
    at_the_input,
    pattern_frequency,
    searched_range,
    uncertainty_of,
    uncertainty_unit_of,
)
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.evidence.scaling import in_limit_unit, invalid, unusual
from limitline.engine.evidence.transducers import clamp_doubts, through_the_clamp
from limitline.engine.evidence.zero_span import mean_at_zero_span
from limitline.engine.holds import hold
from limitline.engine.numbers import hertz, snap
from limitline.engine.series import Aside, Series
from limitline.engine.validity import nominal
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats, Trace
from limitline.model.verdict import Assumption, Conditions
from limitline.rulebook.format.vocabulary import Method


@dataclass(frozen=True)
class SeriesMaker:
    """What all the traces of one measurement share."""

    gathered: Gathered
    m: Measurement
    pointer: str
    read_file: ReadFile
    day: date
    invalid: str | None
    """Why the test was invalid, if it was."""
    true_side: Floats | None
    """For readings such as ">2000", in the order posted."""

    def series_of(
        self,
        quantity: str,
        stated: Conditions,
        corrected: Corrected,
        method: Method | None,
        order: Any,
    ) -> list[Series]:
        """`order` is the index that sorted the trace."""
        m, equipment = self.m, self.gathered.equipment
        series = self._series(quantity, stated, corrected, method, order)
        moved_hz = at_the_input(series, equipment)
        series = at_the_reference_distance(series, equipment)
        if m.informative:
            why = say("informative")
            return [replace(series, aside=Aside(why, is_compared=True), holds=[])]
        if (
            series.searched
            and (cut := corrected.within_the_tables(series.searched)) != series.searched
        ):
            series.searched = cut
            series.notes.append(say("search_past_table", low=hertz(cut[0]), high=hertz(cut[1])))
        series.holds += unusual(series, equipment) + invalid(series, equipment)
        series.holds += clamp_doubts(series, corrected, equipment)
        if self.invalid:
            series.holds.append(hold("test_invalid", self.invalid, self.pointer, "test_invalid"))
        parts = confined(series, m, moved_hz, equipment)
        parts[0].holds = parts[0].holds + distance_doubts(parts[0], equipment)
        if corrected.short is None:
            return parts
        own, aside = parts[0], Aside(corrected.short, uncorrected=True)
        if own.condensed:
            return [replace(own, aside=aside), *parts[1:]]
        beyond = corrected.beyond[own.posted_points]
        return [own.part(~beyond), *set_aside(own, beyond, aside), *parts[1:]]

    def _series(
        self,
        quantity: str,
        stated: Conditions,
        corrected: Corrected,
        method: Method | None,
        order: Any,
    ) -> Series:
        m, equipment, pointer = self.m, self.gathered.equipment, self.pointer
        as_power = through_the_clamp(corrected, quantity, equipment, pointer)
        trace = read = corrected.trace if method else as_power
        spec = equipment.ruleset.quantities[quantity]
        stated = {name: value for name, value in stated.items() if name != DETECTOR}
        if spec.axis == "angle":
            stated |= pattern_frequency(trace, stated, equipment, pointer)
        logged = complete(stated, quantity, equipment, pointer)
        conditions = nominal(logged, quantity, equipment)
        defaulted = (
            equipment.ruleset.conditions[name] for name in conditions if name not in stated
        )
        self.gathered.notices += [spec.assumed for spec in defaulted if spec.assumed]
        sample = None if m.sample is None or not spec.per_unit else str(m.sample).strip()

        def derived_from(trace: Trace) -> Derived | None:
            if method is None:
                return mean_at_zero_span(trace, spec) if self.true_side is None else None

            def look_up(other: str) -> float | None:
                return reading_of(other, conditions, sample, self.gathered.series, equipment)

            return derive(
                method, m, trace, order, conditions, look_up, self.read_file, equipment, pointer
            )

        derived = derived_from(trace)
        trace = derived.trace if derived else trace
        _check_axis(trace, quantity, spec.axis, m, pointer)
        values, impossible = in_limit_unit(trace, quantity, equipment, pointer)
        true_side = None
        if self.true_side is not None:
            self._check_bound_is_usable(quantity, method)
            # A method or a unit may turn the side round, as from return loss to VSWR.
            nudged = replace(read, values=read.values + self.true_side[order] * 1e-6)
            nudged = again.trace if (again := derived_from(nudged)) else nudged
            true_side = np.sign(in_limit_unit(nudged, quantity, equipment, pointer)[0] - values)
        return Series(
            quantity,
            conditions,
            snap(trace.x) if derived else trace.x,
            values,
            pointer,
            detector=trace.detector,
            sample=sample,
            rbw_hz=trace.rbw_hz,
            searched=searched_range(m, quantity, trace, equipment, pointer),
            listed=trace.listed or m.searched is not None,
            reach_hz=derived.reach_hz if derived else 0.0,
            uncertainty=uncertainty_of(m, equipment, pointer),
            uncertainty_unit=uncertainty_unit_of(m, pointer),
            u_cispr=m.u_cispr,
            accepted=frozenset(m.accept),
            stated=frozenset(stated),
            posted_as=None if logged == conditions else logged,
            working=derived.working if derived else None,
            broken_settings=derived.broken_settings if derived else [],
            impossible=impossible,
            holds=list(corrected.holds),
            assumptions=[*corrected.assumptions, *_defaults_of(derived, quantity, pointer)],
            uncorrected=corrected.as_read if corrected.applied and not derived else None,
            day=self.day,
            true_side=true_side,
            from_method=derived is not None,
            condensed=derived is not None and (method is None or method.operation is not None),
        )

    def _check_bound_is_usable(self, quantity: str, method: Method | None) -> None:
        rules = self.gathered.equipment.rules_fed_by(quantity)
        needed = quantity in self.gathered.equipment.version.looked_up
        if (method and method.operation) or needed or any(r.quantity != quantity for r in rules):
            raise Refusal(say("bound_cannot_be_used", quantity=quantity), pointer=self.pointer)


def _defaults_of(derived: Derived | None, quantity: str, pointer: str) -> Iterator[Assumption]:
    for name, value in derived.defaults.items() if derived else ():
        shown = listed(f"{number:g}" for number in np.unique(np.asarray(value, dtype=np.float64)))
        shown = str(value).lower() if isinstance(value, bool) else shown
        detail = say("unstated_condition", name=name, quantities=quantity, value=shown)
        yield Assumption(code="default", detail=detail, pointer=f"{pointer}/inputs/{name}")


def _check_axis(trace: Trace, quantity: str, axis: str, m: Measurement, pointer: str) -> None:
    if axis == "angle" and (trace.axis != "angle" or np.isnan(trace.x[:1]).any()):
        raise Refusal(say("takes_angles", quantity=quantity), pointer=pointer, file=m.file)
    if axis != "angle" and trace.axis == "angle":
        raise Refusal(say("takes_no_angles", quantity=quantity), pointer=pointer, file=m.file)
