"""Turning a document's measurements into series of readings in the limits' units."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np

from limitline.engine.conditions import DETECTOR, FUNCTION, complete, read_conditions
from limitline.engine.equipment import quantity_named
from limitline.engine.evidence.centring import centred_cuts
from limitline.engine.evidence.collection import Gathered, PostedTrace
from limitline.engine.evidence.confinement import confined_to_its_input
from limitline.engine.evidence.corrections import Corrected, corrected
from limitline.engine.evidence.distance import doubt_unstated_distances
from limitline.engine.evidence.file_statements import (
    in_the_files_unit,
    scan_reaches_limits,
    with_statements,
)
from limitline.engine.evidence.methods import method_named
from limitline.engine.evidence.networks import network_traces
from limitline.engine.evidence.pads import doubting_pads, pads_of
from limitline.engine.evidence.qualifiers import as_input
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.evidence.reuse import check_reuse
from limitline.engine.evidence.series_of import SeriesMaker
from limitline.engine.evidence.traces import in_order, traces_of
from limitline.engine.evidence.words import attested, in_numbers
from limitline.engine.holds import check_acceptances
from limitline.engine.numbers import LARGEST
from limitline.engine.tally import Tally
from limitline.messages import say
from limitline.model.document import Document
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.model.verdict import Assumption, Conditions, Input
from limitline.rulebook.format.vocabulary import Method

PORT = "port"


@dataclass(frozen=True)
class PostedDocument:
    """A document, with the way to its files."""

    document: Document
    read_file: ReadFile
    invalid: Mapping[int, str] = field(default_factory=dict)
    """Why the test behind a measurement is invalid, such as a lapsed calibration, by its index."""


def gather(gathered: Gathered, documents: Mapping[str, PostedDocument]) -> None:
    """`postings` has each document under the pointer to its measurements."""
    equipment = gathered.equipment
    for pointer, posted_document in documents.items():
        count = len(posted_document.document.measurements)
        posted = [_Posted(gathered, posted_document, index, pointer) for index in range(count)]
        # A method may take another quantity's reading, wherever in the document that stands.
        for one in sorted(posted, key=lambda one: one.takes_another_reading):
            if gathered.is_for_this_type(one.conditions.pop(FUNCTION, None), one.pointer):
                one.gather()
    if turned := centred_cuts([*gathered.series, *gathered.asides], equipment):
        for trace in gathered.traces:
            trace.series = [turned.get(series, series) for series in trace.series]
    if separate := equipment.version.separate_inputs(equipment.type):
        in_use = {series.through for series in gathered.series if series.through in separate}
        for trace in gathered.traces:
            parts = (confined_to_its_input(one, in_use, equipment) for one in trace.series)
            trace.series = [series for several in parts for series in several]
    check_reuse(gathered.traces, equipment)
    doubt_unstated_distances(gathered.series, equipment)
    for trace in gathered.traces:
        for series in trace.series:
            series.tallies = (Tally(series.x),)


class _Posted:
    """One measurement on its way to becoming series."""

    def __init__(
        self, gathered: Gathered, posted_document: PostedDocument, index: int, pointer: str
    ) -> None:
        self.gathered, self.equipment = gathered, gathered.equipment
        self.index, self.read_file = index, posted_document.read_file
        self.pointer = pointer = f"{pointer}/{index}"
        m = posted_document.document.measurements[index]
        check_acceptances(m.accept, pointer)
        self.quantity = (
            None if m.quantity is None else quantity_named(m.quantity, self.equipment, pointer)
        )
        self.conditions = read_conditions(m.conditions, self.equipment, pointer)
        self.contents: FileContents | None = None
        self.method = None
        if m.method is not None and self.quantity:
            self.method = method_named(m.method, self.quantity, self.equipment, pointer)
        elif m.inputs or m.method is not None:
            raise Refusal(say("inputs_need_a_method"), pointer=pointer)
        inputs = self.method.inputs.values() if self.method else ()
        self.takes_another_reading = any(spec.from_quantity for spec in inputs)
        spec = self.equipment.ruleset.quantities.get(self.quantity or "")
        self.is_attestation = spec is not None and spec.unit is None and not self.method
        self.m, true_side = (m, None) if self.is_attestation else in_numbers(m, pointer)
        self.stated_day = m.tested_on or posted_document.document.tested_on
        day: date = self.stated_day or self.equipment.day
        invalid = posted_document.invalid.get(index)
        self.maker = SeriesMaker(gathered, self.m, pointer, self.read_file, day, invalid, true_side)
        self._kept: list[PostedTrace] = []

    def gather(self) -> None:
        m, pointer = self.m, self.pointer
        if m.file is not None:
            for key in ("value", "values", "frequencies", "angles"):
                if getattr(m, key) is not None:
                    raise Refusal(say("file_or_numbers", key=key), pointer=f"{pointer}/{key}")
            self.contents = self.read_file(m, pointer)
            self.maker = replace(self.maker, m=in_the_files_unit(m, self.contents))
        spec = self.equipment.ruleset.quantities.get(self.quantity or "")
        if self.contents and self.contents.network and (spec is None or spec.network):
            self._gather_network(self.contents)
        elif self.quantity is None:
            fed = [q for q in self.equipment.ruleset.quantities if self.equipment.rules_fed_by(q)]
            raise Refusal(
                say("state_the_quantity", quantities=listed(fed)),
                pointer=f"{pointer}/quantity",
                field="quantity",
                choices=fed,
            )
        elif m.ports is not None:
            raise Refusal(say("ports_need_touchstone"), pointer=f"{pointer}/ports")
        elif self.is_attestation:
            answer = attested(m, self.quantity, self.equipment, pointer)
            trace = Trace("", np.array([np.nan]), np.array([answer], dtype=np.float64))
            self._keep(self.quantity, self.conditions, Corrected(trace, trace), slice(None), None)
        else:
            stated = self.conditions.pop(DETECTOR, None)
            for trace in traces_of(
                m, self.quantity, stated, self.method, self.contents, self.equipment, pointer
            ):
                self._gather_trace(self.quantity, self.conditions | trace.conditions, trace)

    def _gather_network(self, contents: FileContents) -> None:
        m, pointer, equipment = self.m, self.pointer, self.equipment
        if m.method:
            raise Refusal(say("touchstone_takes_no_method"), pointer=pointer)
        wanted = self.conditions.get(PORT)
        wanted = wanted and equipment.version.main_input(equipment.type, wanted)
        if wanted and self.quantity:
            wanted = complete({PORT: wanted}, self.quantity, equipment, pointer)[PORT]
        pads = pads_of(m, self.quantity, contents, self.read_file, equipment, pointer)
        for path in network_traces(m, self.quantity, contents, pads, equipment, pointer):
            if path.port is None or wanted in (None, path.port):
                conditions = self.conditions | ({PORT: path.port} if path.port else {})
                self._gather_trace(path.quantity, conditions, path.trace, pads, path.through)
        if not self._kept:
            raise Refusal(
                say("file_gives_no_quantity", type=equipment.type)
                if self.quantity is None
                else say("file_lacks_quantity", quantity=self.quantity, type=equipment.type),
                pointer=f"{pointer}/ports",
                file=m.file,
            )
        for kept in self._kept:
            kept.series[0].from_network = True
        if m.impedance == "as_is":
            assumed = Assumption(code="as_is", detail=say("as_is"), pointer=f"{pointer}/impedance")
            self._kept[0].series[0].assumptions.append(assumed)

    def _gather_trace(
        self,
        quantity: str,
        conditions: Conditions,
        trace: Trace,
        pads: Corrected | None = None,
        through: str | None = None,
    ) -> None:
        """`pads` were taken out of the S-parameters already. `through` is the input used."""
        if trace.values.size and np.fmax.reduce(np.abs(trace.values)) >= LARGEST:
            raise Refusal(say("reading_too_large"), pointer=self.pointer)
        trace, order = in_order(trace)
        if pads:
            done = pads.of(trace)
        else:
            done = corrected(trace, self.m.corrections, self.read_file, self.pointer)
            if done.applied and self.contents and self.contents.network:
                done = doubting_pads(done, self.m, quantity, self.equipment, self.pointer)
        if self.contents:
            done = with_statements(done, self.m, self.contents, self.stated_day, self.pointer)
        read = as_input(self.m, self.index, quantity, trace, self.contents, done.applied)
        if (port := self.conditions.get(PORT, conditions.get(PORT))) is not None:
            main = self.equipment.version.main_input(self.equipment.type, conditions[PORT])
            through = str(port) if through in (None, main) else through
            conditions = conditions | {PORT: main}
            # A booster's gain has no port. The input that is named only tells its band.
            separate = self.equipment.version.separate_inputs(self.equipment.type).values()
            is_an_input = any(one.of == main for one in separate)
            if is_an_input and PORT not in self.equipment.ruleset.quantities[quantity].conditions:
                del conditions[PORT]
        placed = bool(
            self.contents and scan_reaches_limits(self.contents, quantity, self.equipment)
        )
        for series in self._keep(quantity, conditions, done, order, read).series:
            series.through, series.of_a_wider_scan = through, placed

    def _keep(
        self, quantity: str, conditions: Conditions, done: Corrected, order: Any, read: Input | None
    ) -> PostedTrace:
        gives = {} if self.method else self.equipment.ruleset.quantities[quantity].gives
        methods: dict[str, Method | None] = {
            given: method_named(name, given, self.equipment, self.pointer)
            for given, name in gives.items()
        }
        kept = PostedTrace(
            key=(self.pointer, len(self._kept)),
            pointer=self.pointer,
            label=done.trace.name,
            values=done.as_read.values,
            input=read,
            informative=self.m.informative,
            file=self.contents,
            contents=None if self._kept else self.contents,
        )
        for given, method in (methods or {quantity: self.method}).items():
            kept.series += self.maker.series_of(given, conditions, done, method, order)
        self._kept.append(kept)
        self.gathered.keep(kept)
        return kept
