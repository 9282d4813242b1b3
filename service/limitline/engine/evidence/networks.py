"""Losses, gains and VSWRs from S-parameters."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from limitline.engine.conditions import required_values
from limitline.engine.equipment import Equipment
from limitline.engine.evidence.choice import choose_traces
from limitline.engine.evidence.corrections import Corrected
from limitline.engine.numbers import snap
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.names import listed, match, unknown
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Floats, Network, Trace
from limitline.model.units import UNITS
from limitline.rulebook.format.vocabulary import NetworkPath

Complex = NDArray[np.complex128]

# A total reflection or a null must be judged, so both stop short of infinity.
_LARGEST_REFLECTION = 0.999
_SMALLEST_TRANSMISSION = 1e-9


class PathTrace(NamedTuple):
    quantity: str
    port: str | None
    """If the rules name one."""
    trace: Trace
    through: str | None = None
    """The port that the signal goes in at."""


def network_traces(
    m: Measurement,
    quantity: str | None,
    contents: FileContents,
    pads: Corrected | None,
    equipment: Equipment,
    pointer: str,
) -> Iterator[PathTrace]:
    """Each quantity that the file gives, between each pair of ports that has a limit."""
    network = contents.network
    assert network is not None
    x = snap(network.frequencies_hz)
    paths = {
        name: spec.network
        for name, spec in equipment.ruleset.quantities.items()
        if spec.network and (name == quantity if quantity else equipment.rules_fed_by(name))
    }
    if pads:
        amplifies = any(path.kind == "gain" for path in paths.values())
        network = replace(network, s=_without_pads(network.s, pads.trace.values, amplifies))
    s = _at_reference(network, m, equipment.ruleset.impedance_ohm, pointer)

    def trace(path: NetworkPath, name: str, parameter: Complex) -> Trace:
        size = np.abs(parameter)
        if path.kind == "vswr":
            size = np.minimum(size, _LARGEST_REFLECTION)
            return Trace(name, x, (1 + size) / (1 - size), unit="1")
        level = 20 * np.log10(np.maximum(size, _SMALLEST_TRANSMISSION))
        return Trace(name, x, -level if path.kind == "loss" else level, unit="dB")

    if quantity and m.ports is None:
        to, source = _named_parameter(m, paths[quantity], contents, pointer)
        only = trace(paths[quantity], _label(to, source), s[:, to, source])
        yield PathTrace(quantity, None, only)
        return
    if m.trace is not None:
        raise Refusal(say("ports_or_trace_needed"), pointer=f"{pointer}/trace")
    index = _port_index(m, s.shape[1], equipment, pointer)
    measured = np.asarray(~np.isnan(s).all(axis=0))
    for name, path in paths.items():
        upstream = _upstream(name, x, equipment)
        for port, directions in _paths(name, path, list(index), equipment):
            ends = [(index[to], index[source]) for to, source in directions]
            if path.kind == "loss" and len(ends) == 1 and not measured[ends[0]]:
                ends = [ends[0][::-1]]  # A passive path loses alike in both directions.
            for to, source in ends:
                parameter = np.where(upstream, s[:, source, to], s[:, to, source])
                if not np.isnan(parameter).all():
                    one = trace(path, _label(to, source), parameter)
                    yield PathTrace(name, port, one, through=directions[0][1])


def _without_pads(s: Complex, correction_db: Floats, amplifies: bool) -> Complex:
    """A path crosses two pads, and a reflection one pad twice. A one-port file has one pad.

    Beside a passive part a correction can only be a loss, whichever sign it is written with.
    """
    through_db = correction_db if amplifies else np.abs(correction_db)
    reflected_db = np.maximum(through_db, 0) * (2 if s.shape[1] == 1 else 1)
    is_reflection = np.eye(s.shape[1], dtype=bool)
    added_db = np.where(is_reflection, reflected_db[:, None, None], through_db[:, None, None])
    return np.asarray(s * 10 ** (added_db / 20))


def _paths(
    quantity: str, path: NetworkPath, present: list[str], equipment: Equipment
) -> Iterator[tuple[str | None, list[tuple[str, str]]]]:
    """`_directions`, and again with each separate input in the place of its main one."""
    yield from _directions(quantity, path, present, equipment)
    for name, spec in equipment.version.separate_inputs(equipment.type).items():
        for port, directions in _directions(quantity, path, [*present, spec.of], equipment):
            if name in present and directions[0][1] == spec.of:
                yield port, [(name if to == spec.of else to, name) for to, _ in directions]


def _label(to: int, source: int) -> str:
    return f"S{to + 1}{'_' if max(to, source) > 8 else ''}{source + 1}"


def _directions(
    quantity: str, path: NetworkPath, present: list[str], equipment: Equipment
) -> Iterator[tuple[str | None, list[tuple[str, str]]]]:
    """For each port or pair that the rules name, its (to, from) ends among those present."""
    rules = equipment.rules_fed_by(quantity)
    named = [str(v[0]) for rule in rules for v in required_values(rule, "port", equipment)]
    ports = equipment.ruleset.types[equipment.type].ports or present
    driven = next((port for port in path.inputs if port in ports), "")
    unnamed = present if path.kind == "vswr" else [path.output or ""]
    for port in dict.fromkeys(named or unnamed):
        first, _, second = port.partition("-")
        if path.kind == "vswr":
            directions = [(port, port)]
        else:
            directions = [(second, first), (first, second)] if second else [(port, driven)]
        if set(directions[0]) <= set(present):
            yield (port if named else None), directions


def _upstream(quantity: str, x: NDArray[np.float64], equipment: Equipment) -> NDArray[np.bool_]:
    """Where the signal runs from output to input: nearer to a `reverse` band than to another."""
    nearest, upstream = np.full(x.size, np.inf), np.zeros(x.size, dtype=bool)
    rules = equipment.rules_fed_by(quantity)
    if not any(band.reverse for rule in rules for band in rule.bands):
        return upstream
    edges = {
        (band.reverse, band.low * scale, band.high * scale)
        for rule in rules
        if rule.quantity == quantity and (scale := UNITS[rule.frequency_unit or "Hz"].scale)
        for band in rule.bands
        if isinstance(band.low, float) and isinstance(band.high, float)
    }
    for reverse, low, high in sorted(edges):
        distance = np.abs(x - np.clip(x, low, high))
        upstream = np.where(distance < nearest, reverse, upstream)
        nearest = np.minimum(nearest, distance)
    return upstream


def _port_index(m: Measurement, count: int, equipment: Equipment, pointer: str) -> dict[str, int]:
    known = equipment.ruleset.types[equipment.type].ports
    known = [*known, *equipment.version.separate_inputs(equipment.type)]
    where = f"{pointer}/ports"
    if m.ports is None and count == 1 and len(known) <= 1:
        return {known[0] if known else "": 0}
    if m.ports is None or len(m.ports) != count:
        raise Refusal(
            say(
                "ports_needed",
                count=count,
                type=equipment.type,
                known=listed(known) or say("no_ports"),
            ),
            pointer=where,
            file=m.file,
            field="ports",
            choices=known,
        )
    index: dict[str, int] = {}
    for position, spelling in enumerate(m.ports):
        if spelling is None:
            continue
        name = match(spelling, known)
        if name is None:
            raise Refusal(
                unknown(say("word_port_of", name=equipment.type), spelling, known), pointer=where
            )
        if index.setdefault(name, position) != position:
            raise Refusal(say("port_named_twice", name=name), pointer=where)
    return index


def _named_parameter(
    m: Measurement, path: NetworkPath, contents: FileContents, pointer: str
) -> tuple[int, int]:
    fitting = [t for t in contents.traces if _is_reflection(t.name) == (path.kind == "vswr")]
    candidates = FileContents(contents.format, contents.traces if m.trace else tuple(fitting))
    name = choose_traces(m, candidates, pointer)[0].name
    if all(trace.name != name for trace in fitting):
        kind = say("a_reflection") if _is_reflection(name) else say("a_transmission")
        raise Refusal(
            say("parameter_of_other_kind", name=name, kind=kind, quantity=m.quantity),
            pointer=f"{pointer}/trace",
        )
    return _ends(name)


def _ends(name: str) -> tuple[int, int]:
    to, source = re.findall(r"\d+" if "_" in name else r"\d", name)
    return int(to) - 1, int(source) - 1


def _is_reflection(name: str) -> bool:
    to, source = _ends(name)
    return to == source


def _at_reference(network: Network, m: Measurement, wanted: float | None, pointer: str) -> Complex:
    if wanted and not network.has_reference and m.impedance != "as_is":
        if m.impedance_ohm is None:
            detail = say("reference_unstated", wanted=wanted)
            where = f"{pointer}/impedance_ohm"
            raise Refusal(detail, pointer=where, file=m.file, field="impedance_ohm")
        stated = np.nan_to_num(network.reference_ohm, nan=m.impedance_ohm)
        network = replace(network, reference_ohm=stated)
    if wanted is None or np.allclose(network.reference_ohm, wanted) or m.impedance == "as_is":
        return network.s
    own = listed(f"{ohm:g}" for ohm in np.unique(network.reference_ohm))
    if m.impedance is None:
        raise Refusal(
            say("impedance_differs", own=own, wanted=wanted),
            pointer=f"{pointer}/impedance",
            file=m.file,
            field="impedance",
            choices=("renormalize", "as_is"),
        )
    cannot = Refusal(
        say("renormalising_needs_phase", wanted=wanted),
        pointer=f"{pointer}/impedance",
        file=m.file,
    )
    if np.isnan(network.s).all(axis=0).any():
        raise cannot
    try:
        return renormalized(network.s, network.reference_ohm, wanted)
    except np.linalg.LinAlgError:
        raise cannot from None


def renormalized(s: Complex, own_ohm: NDArray[np.float64], wanted_ohm: float) -> Complex:
    """Kurokawa's change of real reference impedances: A⁻¹ (S − Γ) (I − Γ S)⁻¹ A."""
    gamma = (wanted_ohm - own_ohm) / (wanted_ohm + own_ohm)
    a = np.sqrt(1 - gamma**2)
    moved = (s - np.diag(gamma)) @ np.linalg.inv(np.eye(gamma.size) - gamma[:, None] * s)
    return np.asarray(moved * a / a[:, None])
