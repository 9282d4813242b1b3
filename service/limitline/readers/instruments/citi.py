"""CITIfile, as HP, Agilent and Keysight network analysers and simulators save it."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.refusal import clip
from limitline.model.traces import FileContents, Floats, Network
from limitline.readers.cells import SPACES, Decimal, number
from limitline.readers.contents import ascending, contents
from limitline.readers.length import check_count
from limitline.readers.networks import Complexes, complex_values, network_traces
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.source import Source
from limitline.readers.touchstone.header import MAX_PORTS

_KEYWORD = re.compile(
    r'^[ \t"]*(CITIFILE|VAR_LIST_BEGIN|SEG_LIST_BEGIN|BEGIN|VAR|DATA)\b(.{0,200})', re.I | re.M
)
_CLOSING = re.compile(r'\n[ \t"]*(?:VAR_LIST_|SEG_LIST_)?(END|BEGIN)\b', re.IGNORECASE)
_PARAMETER = re.compile(r"S(?:\[([1-9][0-9]?), ?([1-9][0-9]?)\]|([1-9])([1-9]))", re.IGNORECASE)
_PORT_IMPEDANCE = re.compile(r"PortZ\[([1-9][0-9]?)\]", re.IGNORECASE)
_FORMS = {"RI": "ri", "MAGANGLE": "ma", "MA": "ma", "MAG": "ma", "DBANGLE": "db", "DB": "db"}


@dataclass
class _Package:
    """What follows one CITIFILE line. Lists and arrays come in the order of their declarations."""

    position: int
    variables: list[tuple[str, float | None]] = field(default_factory=list)
    """The name and the length of each."""
    lists: list[Floats] = field(default_factory=list)
    declared: list[tuple[str, str]] = field(default_factory=list)
    """The name and the form of each array."""
    arrays: list[Complexes] = field(default_factory=list)


def recognises(source: Source) -> bool:
    return re.search(r'(?im)^[ \t"]*CITIFILE[ ,;\t]+A\.[0-9]', source.text[:8192]) is not None


def read(source: Source) -> FileContents:
    networks, traces = [], []
    for package in _packages(source):
        # An analyser's memory trace does not say which parameter it holds.
        is_unnamed = [name.upper() for name, _ in package.declared] == ["S"]
        if is_unnamed:
            package.declared = [("S11", form) for _, form in package.declared]
        if network := _network(source, package):
            found = network_traces(source, network)
            traces += [replace(trace, name="S") for trace in found] if is_unnamed else found
            networks.append(None if is_unnamed else network)
    if not networks:
        raise source.refusal(say("citi_without_parameters"))
    # An analyser may save its data, its memory and its raw data, which are not one network.
    return contents(source, "citi", traces, networks[0] if len(networks) == 1 else None)


def _packages(source: Source) -> list[_Package]:
    packages = [_Package(0)]
    position = 0
    while line := _KEYWORD.search(source.text, position):
        keyword, package, position = line[1].upper(), packages[-1], source.next_line(line.start())
        name, *words = re.findall(r'\w+\[[^\]]*\]|[^\s,;"]+', line[2].replace('","', ",")) or [""]
        source.reserve(0, keyword != "BEGIN")
        if keyword == "CITIFILE":
            packages.append(_Package(line.start()))
        elif keyword == "VAR":
            length = number(words[-1], ".") if words else None
            package.variables.append((name, length[0] if length else None))
        elif keyword == "DATA":
            package.declared.append((re.sub(r"[;\t]", ",", name), "".join(words[:1]).upper()))
        else:
            closing = _CLOSING.search(source.text, position - 1)
            if not closing or closing[1].upper() != "END":
                raise source.refusal(say("begin_without_end"), line.start())
            _read_block(source, package, keyword, position, closing.start() + 1)
            position = closing.end()
    return packages


def _read_block(source: Source, package: _Package, keyword: str, start: int, end: int) -> None:
    if keyword == "SEG_LIST_BEGIN":
        package.lists.append(_segments(source, start, end))
    elif keyword == "VAR_LIST_BEGIN":
        package.lists.append(_rows(source, start, end, 1)[:, 0])
    elif len(package.arrays) == len(package.declared):
        raise source.refusal(say("citi_arrays_differ"), start)
    else:
        form = package.declared[len(package.arrays)][1]
        if form not in _FORMS:
            raise source.refusal(say("citi_form_unknown", text=clip(form)), start)
        rows = _rows(source, start, end, 1 if form in ("MAG", "DB") else 2)
        second = rows[:, 1:] if rows.shape[1] > 1 else np.zeros_like(rows)
        package.arrays.append(
            complex_values(source, _FORMS[form], rows[:, :1], second, start)[:, 0]
        )


def _rows(source: Source, start: int, end: int, width: int) -> Floats:
    row = source.line_at(start)
    separator = next((mark for mark in ";," if mark in row), SPACES)
    decimal: Decimal = "," if separator == ";" and source.text.find(",", start, end) >= 0 else "."
    columns = [Column(index) for index in range(width)]
    return read_rows(source, Block(start, end, separator, columns, width, decimal))


def _segments(source: Source, start: int, end: int) -> Floats:
    """Each line is "SEG start stop points"."""
    parts = [np.empty(0)]
    for position, line in source.lines(start, end):
        numbers = [number(word, ".") for word in re.findall(r'[^\s,;"]+', line[:200])[1:]]
        values = [parsed[0] for parsed in numbers if parsed]
        if len(values) == len(numbers) == 3 and values[2] >= 1:
            source.reserve(int(values[2]), 1)
            parts.append(np.linspace(values[0], values[1], int(values[2])))
        elif line.strip(' ,;\t"'):
            raise source.refusal(say("citi_segment_damaged", text=clip(line)), position)
    return np.concatenate(parts)


def _network(source: Source, package: _Package) -> Network | None:
    if len(package.arrays) != len(package.declared):
        raise source.refusal(say("citi_arrays_differ"), len(source.text))
    parameters, impedances, others = {}, {}, []
    for (name, _), values in zip(package.declared, package.arrays, strict=True):
        if found := _PARAMETER.fullmatch(name):
            ends = tuple(int(port) - 1 for port in found.groups() if port)
            if ends in parameters or max(ends) >= MAX_PORTS:
                raise source.refusal(say("citi_arrays_differ"), package.position)
            parameters[ends] = values
        elif found := _PORT_IMPEDANCE.fullmatch(name):
            impedances[int(found[1]) - 1] = values
        else:
            others.append(clip(name))
    if others:
        source.note(say("citi_arrays_not_read", text=listed(others)))
    if not parameters:
        return None
    x = _frequencies(source, package)
    ports = 1 + max(map(max, parameters))
    source.reserve(len(x) * (ports * ports - len(parameters)))
    s = np.full((len(x), ports, ports), np.nan, np.complex128)
    for (to, origin), values in parameters.items():
        check_count(source, len(values), len(x), package.position)
        s[:, to, origin] = values
    reference = np.array([_ohms(source, impedances.get(port)) for port in range(ports)])
    order = ascending(source, x)
    return Network(x[order], s[order], reference)


def _frequencies(source: Source, package: _Package) -> Floats:
    """In hertz, as the format has them. Any other variable must keep to one value."""
    names = [name.lower() for name, _ in package.variables] or ["freq"]
    index = next((i for i, name in enumerate(names) if name.startswith("freq")), None)
    if index is None or len(package.lists) != len(names):
        raise source.refusal(say("citi_without_frequencies"), package.position)
    for (name, length), values in zip(package.variables, package.lists, strict=False):
        check_count(source, len(values), length, package.position)
        if len(values) > 1 and values is not package.lists[index]:
            raise source.refusal(say("citi_second_variable", name=clip(name)), package.position)
    return package.lists[index]


def _ohms(source: Source, impedances: Complexes | None) -> float:
    if impedances is None or not impedances.size:
        return np.nan
    if not np.allclose(impedances, impedances[0].real, rtol=0.01) or impedances[0].real <= 0:
        raise source.refusal(say("touchstone_impedance_varies"))
    return float(impedances[0].real)
