"""S-parameters as a network and its traces, whichever format held them."""

import numpy as np
from numpy.typing import NDArray

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.traces import Floats, Network, Trace
from limitline.readers.contents import FILLER_DB
from limitline.readers.source import Source

Complexes = NDArray[np.complex128]

# An exact zero among real readings, as in a rounded S11, has no level in decibels.
_ZERO_DB = -300.0
_FLOOR_DB = -120.0


def complex_values(source: Source, form: str, first: Floats, second: Floats, at: int) -> Complexes:
    """Pairs of numbers in the form `ri`, `ma` or `db`, with angles in degrees."""
    if form == "ri":
        values = first + 1j * second
    else:
        if form == "ma" and (negative := first[(first < 0) & np.isfinite(first)]).size:
            raise source.refusal(say("magnitude_is_negative", value=float(negative[0])), at)
        magnitude = 10 ** (first / 20) if form == "db" else first
        values = magnitude * np.exp(1j * np.radians(second))
        if form == "db":  # "0 0" throughout is filler here too, not a lossless path.
            values[:, ~(first.any(axis=0) | second.any(axis=0))] = 0
    return np.where(np.abs(values) < 1e30, values, np.nan)


def network_traces(source: Source, network: Network) -> list[Trace]:
    """A trace in decibels for each parameter that was measured. Filler becomes NaN in `network`."""
    s, reference = network.s, network.reference_ohm
    absent = np.asarray(np.isnan(s).all(axis=0))
    _blank_filler(s)
    levels = 20 * np.log10(np.abs(s))
    unmeasured = np.count_nonzero(~np.isnan(levels), axis=0) == 0
    levels = np.round(np.maximum(levels, _ZERO_DB), 12)
    traces, left_out = [], []
    for origin in range(len(reference)):
        for to in range(len(reference)):
            name = f"S{to + 1}{'_' if max(to, origin) >= 9 else ''}{origin + 1}"
            if not unmeasured[to, origin]:
                ohms = float(reference[to]) if reference[to] == reference[origin] else None
                x, values = network.frequencies_hz, levels[:, to, origin]
                traces.append(Trace(name, x, values, unit="dB", impedance_ohm=ohms))
            elif not absent[to, origin]:
                left_out.append(name)
    if left_out:
        source.note(say("parameters_not_measured", parameters=listed(left_out)))
    return traces


def _blank_filler(s: Complexes) -> None:
    """Put NaN for what was not measured: as a reflection, a zero would be a perfect VSWR."""
    levels = 20 * np.log10(np.abs(s))
    # One-path analysers write zero, or a floor, for the parameters that they cannot measure.
    floor = (len(s) > 1) & (s == s[0]).all(axis=0) & (levels[0] <= _FLOOR_DB)
    # A sweep that was stopped early leaves a run of points with every parameter zero.
    empty = np.pad(np.count_nonzero(levels > FILLER_DB, axis=(1, 2)) == 0, 1)
    s[empty[1:-1] & (empty[:-2] | empty[2:])] = np.nan
    s[:, floor | ~(levels > FILLER_DB).any(axis=0)] = np.nan
