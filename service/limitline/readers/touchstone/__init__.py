"""Touchstone 1 and 2, with any number of ports."""

import re

import numpy as np
from numpy.typing import NDArray

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.traces import FileContents, Floats, Network, Trace
from limitline.readers.contents import FILLER_DB, ascending, contents
from limitline.readers.source import Source
from limitline.readers.touchstone.header import Header, read_header
from limitline.readers.touchstone.records import read_records
from limitline.readers.vocabulary import scaled

Complexes = NDArray[np.complex128]

_FIRST_STATEMENT = re.compile(r"^[ \t]*+[^!\s].*", re.MULTILINE)
_OPTION_WORD = re.compile(r"[kmg]?hz|[syzhg]|db|ma|ri|r[0-9.]*")
_EXTENSION = re.compile(r"\.(?:[syz][0-9]{1,2}p|ts)$", re.IGNORECASE)
# An exact zero among real readings, as in a rounded S11, has no level in decibels.
_ZERO_DB = -300.0
_FLOOR_DB = -120.0


def recognises(source: Source) -> bool:
    statement = _FIRST_STATEMENT.search(source.text)
    line = statement[0][:400].partition("!")[0].strip().lower() if statement else ""
    named = _EXTENSION.search(source.name) is not None
    if line.startswith("#"):
        words = line[1:].split()
        options = {word for word in words if _OPTION_WORD.fullmatch(word)}
        # "# MHz dB" heads a plain table; an option line also names its parameter or impedance.
        telling = any(not word.endswith(("hz", "db")) for word in options)
        return named or (telling and len(options) >= max(2, len(words) // 2))
    return line.startswith("[version]") or (named and re.match(r"[0-9.]+\s", line) is not None)


def read(source: Source) -> FileContents:
    header = read_header(source)
    records, ports = read_records(source, header)
    records = records[ascending(source, records[:, 0])]
    frequencies = scaled(records[:, 0].copy(), header.scale)
    reference = _reference(source, header, ports)
    s = _matrices(source, header, _pairs(header, records[:, 1::2], records[:, 2::2]), ports)
    if header.parameter != "s":
        s = _scattering(source, header, s, reference)
    _blank_filler(s)
    levels = 20 * np.log10(np.abs(s))
    unmeasured = np.count_nonzero(~np.isnan(levels), axis=0) == 0
    levels = np.round(np.maximum(levels, _ZERO_DB), 12)
    traces, left_out = [], []
    for origin in range(ports):
        for to in range(ports):
            name = f"S{to + 1}{'_' if max(to, origin) >= 9 else ''}{origin + 1}"
            if unmeasured[to, origin]:
                left_out.append(name)
                continue
            ohms = float(reference[to]) if reference[to] == reference[origin] else None
            values = levels[:, to, origin]
            traces.append(Trace(name, frequencies, values, unit="dB", impedance_ohm=ohms))
    if left_out:
        source.note(say("parameters_not_measured", parameters=listed(left_out)))
    return contents(source, "touchstone", traces, Network(frequencies, s, reference))


def _blank_filler(s: Complexes) -> None:
    """Put NaN for what was not measured: as a reflection, a zero would be a perfect VSWR."""
    levels = 20 * np.log10(np.abs(s))
    # One-path analysers write zero, or a floor, for the parameters that they cannot measure.
    floor = (len(s) > 1) & (s == s[0]).all(axis=0) & (levels[0] <= _FLOOR_DB)
    # A sweep that was stopped early leaves a run of points with every parameter zero.
    empty = np.pad(np.count_nonzero(levels > FILLER_DB, axis=(1, 2)) == 0, 1)
    s[empty[1:-1] & (empty[:-2] | empty[2:])] = np.nan
    s[:, floor | ~(levels > FILLER_DB).any(axis=0)] = np.nan


def _reference(source: Source, header: Header, ports: int) -> Floats:
    if len(header.reference_ohm) not in (1, ports):
        raise source.refusal(
            say("touchstone_reference_count", count=len(header.reference_ohm), ports=ports),
            header.start - 1,
        )
    return np.resize(np.array(header.reference_ohm), ports)


def _pairs(header: Header, first: Floats, second: Floats) -> Complexes:
    if header.form == "ri":
        values = first + 1j * second
    else:
        magnitude = 10 ** (first / 20) if header.form == "db" else first
        values = magnitude * np.exp(1j * np.radians(second))
        if header.form == "db":  # "0 0" throughout is filler here too, not a lossless path.
            values[:, ~(first.any(axis=0) | second.any(axis=0))] = 0
    return np.where(np.abs(values) < 1e30, values, np.nan)


def _matrices(source: Source, header: Header, values: Complexes, ports: int) -> Complexes:
    if header.matrix != "full":
        rows, columns = (np.tril_indices if header.matrix == "lower" else np.triu_indices)(ports)
        matrices = np.empty((len(values), ports, ports), np.complex128)
        matrices[:, rows, columns] = matrices[:, columns, rows] = values
        return matrices
    matrices = values.reshape(-1, ports, ports)
    if ports != 2 or header.column_first is False:
        return matrices
    if header.version == 2 and header.column_first is None:
        raise source.refusal(say("touchstone_order_unstated"), header.start - 1)
    return matrices.transpose(0, 2, 1).copy()


def _scattering(source: Source, header: Header, matrices: Complexes, ohms: Floats) -> Complexes:
    """S-parameters from Z, Y, H or G, for real reference impedances."""
    ports = len(ohms)
    if header.parameter in "hg" and ports != 2:
        raise source.refusal(say("touchstone_hybrid_not_two_port"), header.start - 1)
    # +1 where the matrix gives a port's voltage from its current, -1 the other way round.
    signs = np.resize({"z": [1], "y": [-1], "h": [1, -1], "g": [-1, 1]}[header.parameter], ports)
    if header.version == 2:  # Version 1 holds them normalised already.
        weights = ohms ** (-signs / 2)
        matrices = matrices * np.outer(weights, weights)
    identity = np.eye(ports)
    try:
        s = signs[:, None] * np.linalg.solve(matrices + identity, matrices - identity)
    except np.linalg.LinAlgError:
        raise source.refusal(
            say("touchstone_not_convertible", kind=header.parameter.upper()), header.start
        ) from None
    source.note(say("touchstone_converted", kind=header.parameter.upper()))
    return np.where(np.isfinite(s), s, np.nan)
