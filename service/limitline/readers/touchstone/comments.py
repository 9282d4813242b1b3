"""What a Touchstone file says in its comments alone: port impedances, and mixed mode."""

import re

import numpy as np

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.traces import Floats
from limitline.readers.networks import Complexes
from limitline.readers.source import Source
from limitline.readers.touchstone.header import Header

_NUMBER = r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?"
_MIXED_NAME = re.compile(r"(?:\b|_|db|re|im|mag|ang)S(?:[dc][dcs]|s[dc])[ (\[]?[0-9],?[0-9]", re.I)
_MIXED_WORDS = re.compile(r"mixed[ _-]?mode|Port\[[0-9]+\] *= *(?:Diff|Comm)[0-9]", re.IGNORECASE)
# Simulators follow each point with a real and an imaginary part for each port, over several lines.
_AT_EACH_POINT = re.compile(
    r"! ?Port Impedance([ \t]*+[-+.0-9][-+.0-9eE \t]*+(?:\n![-+.0-9eE \t]++(?=\n))*+)(?=\n)", re.I
)
# A Keysight analyser's port impedance conversion: "!PortZ  Port1:75+j0  Port2:75+j0".
_CONVERTED = re.compile(rf"Port[0-9]+: ?({_NUMBER}) ?([-+]) ?j({_NUMBER})")
_IN_WORDS = re.compile(
    r"(?:(?:port|reference|ref\.?|system|normali[sz]\w+) (?:[0-9]+ )?(?:impedances?|resistance)"
    rf"|\bZ[0o]\b|\bZref\b|normali[sz]ed to)(?: is)?[ :=]*({_NUMBER})",
    re.IGNORECASE,
)
_ALIKE = 0.01
"""Impedances this near to one another reflect -46 dB, and are taken for one."""


def _comments(source: Source) -> list[tuple[int, str]]:
    return [(found.start(), found[0][:2000]) for found in re.finditer(r"!.*", source.head)]


def refuse_mixed_mode(source: Source) -> None:
    """Version 1 has no keyword for it, and the numbers look like any others."""
    comments = _comments(source)
    is_single_ended = any(re.search(r"(?i)single[ _-]?ended", text) for _, text in comments)
    for position, text in comments:
        if _MIXED_NAME.search(text) or (_MIXED_WORDS.search(text) and not is_single_ended):
            raise source.refusal(say("touchstone_mixed_mode"), position)


def commented_reference(source: Source, header: Header, reference: Floats) -> Floats:
    """The reference impedances, where comments give others than the option line does."""
    position, impedances = _at_each_point(source, len(reference)) or _converted(source)
    if impedances.size:
        ohms = np.median(impedances.real, axis=0)
        is_constant = (np.abs(impedances - ohms) <= _ALIKE * ohms).all() and (ohms > 0).all()
        is_one_for_each_port = len(ohms) == len(reference) or np.ptp(ohms) == 0
        if not is_constant or not is_one_for_each_port:
            raise source.refusal(say("touchstone_impedance_varies"), position)
    else:
        words = [found for _, text in _comments(source) for found in _IN_WORDS.findall(text)]
        ohms = np.array([float(word) for word in words if 0 < float(word) < 1e9])
    ohms = ohms[:1] if ohms.size and np.ptp(ohms) == 0 else ohms
    if not ohms.size or (len(ohms) in (1, len(reference)) and np.allclose(ohms, reference, _ALIKE)):
        return reference
    stated = listed(dict.fromkeys(f"{value:g}" for value in ohms))
    # Prose may speak of the equipment's impedance, so it does not overrule the option line.
    if not impedances.size and (header.states_reference or len(ohms) not in (1, len(reference))):
        source.note(say("touchstone_comment_differs", ohms=stated, used=f"{reference[0]:g}"))
        return reference
    source.note(say("touchstone_impedance_from_comment", ohms=stated))
    return np.resize(ohms, len(reference))


def _at_each_point(source: Source, ports: int) -> tuple[int, Complexes] | None:
    """Where the comments start, and a row of impedances for each different one."""
    first = _AT_EACH_POINT.search(source.text)
    rows = []
    for text in set(_AT_EACH_POINT.findall(source.text)) if first else ():
        numbers = np.array(re.findall(_NUMBER, text), np.float64)
        if len(numbers) == 2 * ports * ports:  # A terminal solution gives the whole matrix.
            numbers = numbers.reshape(-1, 2)[:: ports + 1].ravel()
        if len(numbers) == 2 * ports:
            rows.append(numbers[::2] + 1j * numbers[1::2])
        elif len(numbers) > 1:
            raise source.refusal(say("touchstone_impedance_varies"), first.start() if first else 0)
    return (first.start(), np.array(rows)) if first and rows else None


def _converted(source: Source) -> tuple[int, Complexes]:
    for position, text in _comments(source):
        if text.startswith("!PortZ") and (ports := _CONVERTED.findall(text)):
            row = [complex(float(real), float(imaginary)) for real, _, imaginary in ports]
            return position, np.array([row])
    return 0, np.empty((0, 0), np.complex128)
