"""Turning a document's measurements into series of readings in the limits' units."""

from dataclasses import replace
from typing import Any

import numpy as np

from limitline.engine.conditions import DETECTOR, FUNCTION, complete, read_conditions
from limitline.engine.conversion import hertz_per
from limitline.engine.corrections import corrected
from limitline.engine.lookup import reading_of
from limitline.engine.methods import blank_trace, derive, method_named
from limitline.engine.networks import network_traces
from limitline.engine.numbers import LARGEST, edge, hertz, snap
from limitline.engine.raw import (
    ReadFile,
    as_stated,
    choose_traces,
    detector_named,
    inline_trace,
    positions_hz,
)
from limitline.engine.scaling import in_limit_unit
from limitline.engine.series import Series
from limitline.engine.subject import Subject
from limitline.model.base import Title
from limitline.model.document import Measurement
from limitline.model.names import listed, match, unknown
from limitline.model.refusal import MAX_POINTS, Refusal, TooLarge
from limitline.model.traces import FileContents, Trace
from limitline.model.units import UNITS
from limitline.model.verdict import Conditions, Input
from limitline.rulebook.format.vocabulary import Method

_MAX_SERIES = 5000


class Evidence:
    """Everything that was posted for one type."""

    def __init__(self, subject: Subject, functions: list[str]) -> None:
        self.subject = subject
        self.series: list[Series] = []
        self.inputs: list[Input] = []
        self.notices: list[Title] = []
        self._functions = functions
        self._points = 0

    def add(self, measurements: list[Measurement], read_file: ReadFile, pointer: str) -> None:
        posted = [
            _Posted(self, m, index, read_file, f"{pointer}/{index}")
            for index, m in enumerate(measurements)
        ]
        # A method may take another quantity's reading, wherever in the document that stands.
        for one in sorted(posted, key=lambda one: one.takes_another_reading):
            if self._is_for_this_type(one.conditions.pop(FUNCTION, None), one.pointer):
                one.gather()

    def keep(self, series: Series) -> None:
        self.series.append(series)
        self._points += series.x.size
        if self._points > MAX_POINTS or len(self.series) > _MAX_SERIES:
            raise TooLarge(
                f"The document gives over {MAX_POINTS:,} points or {_MAX_SERIES:,} traces.",
                pointer=series.pointer,
            )

    def _is_for_this_type(self, function: object, pointer: str) -> bool:
        if function is None:
            return True
        if name := match(str(function), self._functions):
            return name == self.subject.type
        raise Refusal(
            unknown("function of this equipment:", str(function), self._functions),
            pointer=f"{pointer}/conditions/function",
        )


def quantity_named(spelling: str, subject: Subject, pointer: str) -> str:
    quantities = subject.ruleset.quantities
    if name := spelling if spelling in quantities else match(spelling, quantities):
        return name
    for name, spec in quantities.items():
        if match(spelling, spec.aliases):
            return name
    raise Refusal(unknown("quantity", spelling, quantities), pointer=f"{pointer}/quantity")


class _Posted:
    """One measurement on its way to becoming series."""

    def __init__(
        self, evidence: Evidence, m: Measurement, index: int, read_file: ReadFile, pointer: str
    ) -> None:
        self.evidence, self.subject = evidence, evidence.subject
        self.m, self.index, self.read_file, self.pointer = m, index, read_file, pointer
        self.quantity = (
            None if m.quantity is None else quantity_named(m.quantity, self.subject, pointer)
        )
        self.conditions = read_conditions(m.conditions, self.subject, pointer)
        self.contents: FileContents | None = None
        self.method = None
        if m.method is not None and self.quantity:
            self.method = method_named(m.method, self.quantity, self.subject, pointer)
        elif m.inputs or m.method is not None:
            raise Refusal("`inputs` go with a `method` of a `quantity`.", pointer=pointer)
        inputs = self.method.inputs.values() if self.method else ()
        self.takes_another_reading = any(spec.from_quantity for spec in inputs)

    def gather(self) -> None:
        m, pointer = self.m, self.pointer
        if m.file is not None:
            for key in ("value", "values", "frequencies", "angles"):
                if getattr(m, key) is not None:
                    raise Refusal(f"Give `file` or `{key}`, not both.", pointer=f"{pointer}/{key}")
            self.contents = self.read_file(m, pointer)
        spec = self.subject.ruleset.quantities.get(self.quantity or "")
        if self.contents and self.contents.network and (spec is None or spec.network):
            self._gather_network(self.contents)
        elif self.quantity is None or spec is None:
            fed = [q for q in self.subject.ruleset.quantities if self.subject.rules_fed_by(q)]
            raise Refusal(
                f"State the `quantity`: {listed(fed)}.",
                pointer=f"{pointer}/quantity",
                field="quantity",
                choices=fed,
            )
        elif m.ports is not None:
            raise Refusal("`ports` goes with a Touchstone file.", pointer=f"{pointer}/ports")
        elif spec.unit is None and not self.method:
            self._gather_attestation(self.quantity)
        else:
            for trace in self._traces(self.quantity):
                self._gather_trace(self.quantity, self.conditions, trace)

    def _gather_attestation(self, quantity: str) -> None:
        m = self.m
        blank = m.value is None and "value" in m.model_fields_set
        if not (blank or isinstance(m.value, bool)) or m.values is not None or self.contents:
            raise Refusal(
                f"{quantity} is attested: `value` is true or false.", pointer=self.pointer
            )
        trace = Trace("", np.array([np.nan]), np.array([m.value], dtype=np.float64))
        self._keep(quantity, self.conditions, trace, None, slice(None), [])

    def _gather_network(self, contents: FileContents) -> None:
        m, pointer = self.m, self.pointer
        if m.method or (m.corrections and self.quantity is None):
            raise Refusal(
                "A Touchstone file takes no `method`, and `corrections` only with a `quantity`.",
                pointer=pointer,
            )
        wanted = self.conditions.get("port")
        if wanted and self.quantity:
            wanted = complete({"port": wanted}, self.quantity, self.subject, pointer)["port"]
        before = len(self.evidence.series)
        for quantity, port, trace in network_traces(
            m, self.quantity, contents, self.subject, pointer
        ):
            if port is None or wanted in (None, port):
                conditions = self.conditions | ({"port": port} if port else {})
                self._gather_trace(quantity, conditions, trace)
        if len(self.evidence.series) == before:
            raise Refusal(
                f"The file gives no {self.quantity or 'quantity'} that {self.subject.type} has a "
                "limit for between these ports.",
                pointer=f"{pointer}/ports",
                file=m.file,
            )

    def _traces(self, quantity: str) -> list[Trace]:
        m, pointer = self.m, self.pointer
        detectors = self.subject.ruleset.quantities[quantity].detectors
        held = [name for rank in detectors.ranks for name in rank] if detectors else []
        stated = self.conditions.pop(DETECTOR, None)
        detector = None if stated is None else detector_named(str(stated), held, pointer)
        x = positions_hz(m, quantity, self.subject, pointer)
        if self.method and not self.method.reading_unit:
            return [blank_trace(m, x, detector, pointer)]
        if self.contents is None:
            traces = [inline_trace(m, x, detector, pointer)]
        else:
            at_hz = None if x is None else float(x[0])
            chosen = choose_traces(m, self.contents, pointer, detector)
            # A file may hold traces of detectors that this standard does not use.
            chosen = [trace for trace in chosen if trace.detector in held] or chosen
            if not detectors:  # A column headed "Average" is then no more than a name.
                chosen = [replace(trace, detector=None) for trace in chosen]
            traces = [as_stated(trace, m, detector, at_hz, pointer) for trace in chosen]
        unit = self.subject.unit_of(quantity)
        for trace in traces:
            if trace.unit is None and trace.values.size and (unit != "1" or self.contents):
                raise Refusal(
                    f"State the readings' `unit`; {quantity} is judged in {unit}.",
                    pointer=f"{pointer}/unit",
                    file=m.file,
                    field="unit",
                )
            if detectors and trace.detector not in held and (trace.detector or detectors.required):
                found = (
                    f"it cannot be judged from {trace.detector}" if trace.detector else "state it"
                )
                raise Refusal(
                    f"The limit of {quantity} depends on the `detector` ({listed(held)}): {found}.",
                    pointer=f"{pointer}/conditions/detector",
                    file=m.file,
                    field="detector",
                    choices=held,
                )
        return [replace(trace, unit=trace.unit or unit) for trace in traces]

    def _gather_trace(self, quantity: str, conditions: Conditions, trace: Trace) -> None:
        if trace.values.size and np.fmax.reduce(np.abs(trace.values)) >= LARGEST:
            raise Refusal("A reading is too large to be a measurement.", pointer=self.pointer)
        trace, order = _in_order(trace)
        as_read = trace
        trace, applied, notes = corrected(trace, self.m.corrections, self.read_file, self.pointer)
        self._note_input(quantity, as_read, applied)
        gives = {} if self.method else self.subject.ruleset.quantities[quantity].gives
        for given, name in gives.items():
            method = method_named(name, given, self.subject, self.pointer)
            self._keep(given, conditions, trace, method, order, notes)
        if not gives:
            self._keep(quantity, conditions, trace, self.method, order, notes)

    def _keep(
        self,
        quantity: str,
        stated: Conditions,
        trace: Trace,
        method: Method | None,
        order: Any,
        notes: list[str],
    ) -> None:
        m, subject, pointer = self.m, self.subject, self.pointer
        spec = subject.ruleset.quantities[quantity]
        stated = {name: value for name, value in stated.items() if name != DETECTOR}
        if spec.axis == "angle":
            stated |= self._pattern_frequency(trace, stated)
        conditions = complete(stated, quantity, subject, pointer)
        defaulted = (subject.ruleset.conditions[name] for name in conditions if name not in stated)
        self.evidence.notices += [spec.assumed for spec in defaulted if spec.assumed]
        sample = None if m.sample is None or not spec.per_unit else str(m.sample).strip()
        derived = None
        if method:
            derived = derive(
                method,
                m,
                trace,
                order,
                conditions,
                lambda other: reading_of(other, conditions, sample, self.evidence.series, subject),
                subject,
                pointer,
            )
            trace = derived.trace
        unplaced = spec.axis == "angle" and np.isnan(trace.x[:1]).any()
        if unplaced or (spec.axis == "angle") != (trace.axis == "angle"):
            need = "`angles`" if spec.axis == "angle" else "no angles, unless by a `method`"
            raise Refusal(f"{quantity} takes {need}.", pointer=pointer, file=m.file)
        values, impossible = in_limit_unit(trace, quantity, subject, pointer)
        self.evidence.keep(
            Series(
                quantity,
                conditions,
                snap(trace.x) if derived else trace.x,
                values,
                pointer,
                detector=trace.detector,
                sample=sample,
                rbw_hz=trace.rbw_hz,
                searched=self._searched(quantity, trace),
                listed=trace.listed or m.searched is not None,
                reach_hz=derived.reach_hz if derived else 0.0,
                uncertainty=self._uncertainty(),
                u_cispr=m.u_cispr,
                working=derived.working if derived else None,
                broken_settings=derived.broken_settings if derived else [],
                impossible=impossible,
                notes=notes,
            )
        )

    def _pattern_frequency(self, trace: Trace, stated: Conditions) -> Conditions:
        for name, spec in self.subject.ruleset.conditions.items():
            if spec.frequency_unit and trace.frequency_hz is not None:
                value = round(trace.frequency_hz / UNITS[spec.frequency_unit].scale, 9)
                if stated.get(name, value) != value:
                    raise Refusal(
                        f"`{name}` and the pattern's frequency differ.", pointer=self.pointer
                    )
                return {name: value}
        return {}

    def _searched(self, quantity: str, trace: Trace) -> tuple[float, float] | None:
        if self.m.searched is None:
            return None
        where = f"{self.pointer}/searched"
        if self.subject.ruleset.quantities[quantity].emission is None:
            raise Refusal(f"`searched` is for emissions; {quantity} must be swept.", pointer=where)
        scale = hertz_per(self.m.frequency_unit, self.pointer)
        low, high = (bound * scale for bound in self.m.searched)
        if not 0 <= low < high < LARGEST:
            raise Refusal("`searched` is [low, high].", pointer=where)
        # A peak at the edge of the search may be found a bandwidth beyond it.
        for f in trace.x[~((trace.x >= low * 0.9) & (trace.x <= high * 1.1))][:1]:
            found = "has no frequency" if np.isnan(f) else f"is at {hertz(f)}"
            raise Refusal(
                f"An emission {found}, and `searched` runs from {hertz(low)} to {hertz(high)}. "
                "Both are in `frequency_unit`.",
                pointer=where,
            )
        return edge(low), edge(high)

    def _uncertainty(self) -> float | dict[str, float] | None:
        stated = self.m.uncertainty
        if not isinstance(stated, dict):
            return stated
        where = f"{self.pointer}/uncertainty"
        return {quantity_named(name, self.subject, where): u for name, u in stated.items()}

    def _note_input(self, quantity: str, trace: Trace, applied: list[Any]) -> None:
        spans = trace.axis == "frequency" and trace.x.size and not np.isnan(trace.x[0])
        contents = self.contents
        remarks = list(contents.notes) if contents else []
        if contents and contents.network and self.m.impedance:
            remarks.append(f"impedance: {self.m.impedance}")
        self.evidence.inputs.append(
            Input(
                measurement=self.index,
                quantity=quantity,
                file=self.m.file,
                format=contents.format if contents else None,
                trace=trace.name or None,
                unit=trace.unit,
                detector=trace.detector,
                rbw_hz=trace.rbw_hz,
                points=trace.x.size,
                from_hz=trace.x[0] if spans else None,
                to_hz=trace.x[-1] if spans else None,
                skipped_rows=contents.skipped_count if contents else 0,
                corrections=applied,
                sample=None if self.m.sample is None else str(self.m.sample),
                note=self.m.note,
                remarks=remarks,
            )
        )


def _in_order(trace: Trace) -> tuple[Trace, Any]:
    """The trace ascending, with angles from -180 to 180, and the index that sorted it."""
    x = trace.x
    if trace.axis == "angle":
        x = snap(np.where(np.abs(x) <= 180, x, (x + 180) % 360 - 180))
    order: Any = np.argsort(x, kind="stable") if (x[1:] < x[:-1]).any() else slice(None)
    return replace(trace, x=x[order], values=trace.values[order]), order
