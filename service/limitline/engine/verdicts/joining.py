"""Joining traces that were taken under the same conditions."""

from dataclasses import replace

import numpy as np

from limitline.engine.series import Series


def joined(traces: list[Series]) -> Series:
    """Several traces as one, with the largest uncertainty and the faults of all."""
    origins = tuple(pointer for one in traces for pointer in one.origins or (one.pointer,))
    if len(traces) == 1:
        return replace(traces[0], origins=origins)
    x = np.concatenate([one.x for one in traces])
    order = np.argsort(x, kind="stable")
    return replace(
        traces[0],
        x=x[order],
        values=np.concatenate([one.values for one in traces])[order],
        uncertainty=_largest_uncertainty(traces),
        broken_settings=[fault for one in traces for fault in one.broken_settings],
        impossible=[bad for one in traces for bad in one.impossible],
        notes=[note for one in traces for note in one.notes],
        holds=[hold for one in traces for hold in one.holds],
        tallies=tuple(dict.fromkeys(tally for one in traces for tally in one.tallies)),
        origins=origins,
    )


def end_to_end(traces: list[Series]) -> list[Series]:
    """Traces that do not overlap joined into one. A repeat of a range stays a trace of its own."""
    chains: list[list[Series]] = []
    for trace in sorted((one for one in traces if one.x.size), key=lambda one: one.x[0]):
        for chain in chains:
            if chain[-1].x[-1] < trace.x[0]:
                chain.append(trace)
                break
        else:
            chains.append([trace])
    return [joined(chain) for chain in chains]


def _largest_uncertainty(group: list[Series]) -> float | dict[str, float] | None:
    stated = [series.uncertainty for series in group]
    if None in stated:
        return None
    plain = [u for u in stated if isinstance(u, float | int)]
    tables = [u for u in stated if isinstance(u, dict)]
    if not tables:
        return max(plain)
    shared = set.intersection(*map(set, tables))
    return {name: max([*plain, *(table[name] for table in tables)]) for name in shared}
