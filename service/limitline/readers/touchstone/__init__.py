"""Touchstone 1 and 2, with any number of ports."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.traces import FileContents, Floats, Network
from limitline.readers.contents import ascending, contents
from limitline.readers.networks import Complexes, complex_values, network_traces
from limitline.readers.source import Source
from limitline.readers.touchstone.comments import commented_reference, refuse_mixed_mode
from limitline.readers.touchstone.header import Header, read_header
from limitline.readers.touchstone.records import read_records
from limitline.readers.vocabulary import scaled

_FIRST_STATEMENT = re.compile(r"^[ \t]*+[^!\s].*", re.MULTILINE)
_OPTION_WORD = re.compile(r"[kmg]?hz|[syzhg]|db|ma|ri|r[0-9.]*")
_EXTENSION = re.compile(r"\.(?:[syz][0-9]{1,2}p|ts)$", re.IGNORECASE)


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
    refuse_mixed_mode(source)
    records, ports = read_records(source, header)
    records = records[ascending(source, records[:, 0])]
    frequencies = scaled(records[:, 0].copy(), header.scale)
    reference = commented_reference(source, header, _reference(source, header, ports))
    values = complex_values(source, header.form, records[:, 1::2], records[:, 2::2], header.start)
    s = _matrices(source, header, values, ports)
    if header.parameter != "s":
        s = _scattering(source, header, s, reference)
    network = Network(frequencies, s, reference)
    return contents(source, "touchstone", network_traces(source, network), network)


def _reference(source: Source, header: Header, ports: int) -> Floats:
    if len(header.reference_ohm) not in (1, ports):
        raise source.refusal(
            say("touchstone_reference_count", count=len(header.reference_ohm), ports=ports),
            header.start - 1,
        )
    return np.resize(np.array(header.reference_ohm), ports)


def _matrices(source: Source, header: Header, values: Complexes, ports: int) -> Complexes:
    if header.matrix == "first column":
        matrices = np.full((len(values), ports, ports), np.nan, np.complex128)
        matrices[:, :, 0] = values
        return matrices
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
