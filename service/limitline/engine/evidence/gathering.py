"""Turning a document's measurements into series of readings in the limits' units."""

from typing import Any

import numpy as np

from limitline.engine.conditions import DETECTOR, FUNCTION, complete, read_conditions
from limitline.engine.evidence.collection import Evidence
from limitline.engine.evidence.corrections import corrected
from limitline.engine.evidence.lookup import reading_of
from limitline.engine.evidence.methods import derive, method_named
from limitline.engine.evidence.networks import network_traces
from limitline.engine.evidence.qualifiers import (
    as_input,
    pattern_frequency,
    searched_range,
    uncertainty_of,
    uncertainty_unit_of,
)
from limitline.engine.evidence.raw import (
    ReadFile,
)
from limitline.engine.evidence.scaling import in_limit_unit
from limitline.engine.evidence.traces import in_order, traces_of
from limitline.engine.numbers import LARGEST, snap
from limitline.engine.series import Series
from limitline.engine.subject import quantity_named
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.model.verdict import Conditions
from limitline.rulebook.format.vocabulary import Method


def gather(
    evidence: Evidence, measurements: list[Measurement], read_file: ReadFile, pointer: str
) -> None:
    posted = [
        _Posted(evidence, m, index, read_file, f"{pointer}/{index}")
        for index, m in enumerate(measurements)
    ]
    # A method may take another quantity's reading, wherever in the document that stands.
    for one in sorted(posted, key=lambda one: one.takes_another_reading):
        if evidence.is_for_this_type(one.conditions.pop(FUNCTION, None), one.pointer):
            one.gather()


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
            stated = self.conditions.pop(DETECTOR, None)
            for trace in traces_of(
                m, self.quantity, stated, self.method, self.contents, self.subject, pointer
            ):
                self._gather_trace(self.quantity, self.conditions | trace.conditions, trace)

    def _gather_attestation(self, quantity: str) -> None:
        m = self.m
        blank = m.value is None and "value" in m.model_fields_set
        if not (blank or isinstance(m.value, bool)) or m.values is not None or self.contents:
            raise Refusal(
                say("attestation_is_true_or_false", quantity=quantity), pointer=self.pointer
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

    def _gather_trace(self, quantity: str, conditions: Conditions, trace: Trace) -> None:
        if trace.values.size and np.fmax.reduce(np.abs(trace.values)) >= LARGEST:
            raise Refusal("A reading is too large to be a measurement.", pointer=self.pointer)
        trace, order = in_order(trace)
        as_read = trace
        trace, applied, notes = corrected(trace, self.m.corrections, self.read_file, self.pointer)
        self.evidence.inputs.append(
            as_input(self.m, self.index, quantity, as_read, self.contents, applied)
        )
        gives = {} if self.method else self.subject.ruleset.quantities[quantity].gives
        for given, name in gives.items():
            method = method_named(name, given, self.subject, self.pointer)
            self._keep(given, conditions, trace, method, order, notes)
        if not gives:
            self._keep(quantity, conditions, trace, self.method, order, notes)
            if applied and not self.method:
                self.evidence.series[-1].uncorrected = as_read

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
            stated |= pattern_frequency(trace, stated, subject, pointer)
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
                self.read_file,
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
                searched=searched_range(m, quantity, trace, subject, pointer),
                listed=trace.listed or m.searched is not None,
                reach_hz=derived.reach_hz if derived else 0.0,
                uncertainty=uncertainty_of(m, subject, pointer),
                uncertainty_unit=uncertainty_unit_of(m, pointer),
                u_cispr=m.u_cispr,
                accepted=frozenset(m.accept),
                stated=frozenset(stated),
                working=derived.working if derived else None,
                broken_settings=derived.broken_settings if derived else [],
                impossible=impossible,
                notes=notes,
            )
        )
