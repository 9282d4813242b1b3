"""Fewer points than a sweep has, that look the same on the page."""

import numpy as np
from numpy.typing import NDArray

from limitline.model.traces import Floats

Indices = NDArray[np.intp]


def thin(share: Floats, values: Floats, columns: int, keep: int | None = None) -> Indices:
    """The ends, point `keep`, and in each column its lowest, its highest and its outer holes.

    `share` ascends from 0 to 1 across the plot. A hole is a NaN in `values`.
    """
    if len(values) <= columns:
        return np.arange(len(values))
    column = (share * columns).astype(np.intp)
    begins = np.diff(column, prepend=-1) != 0
    starts, group = np.flatnonzero(begins), np.cumsum(begins) - 1
    kept = [np.array([0, len(values) - 1, keep or 0])]
    for extreme in (np.fmin, np.fmax):
        kept.append(
            _firsts(np.flatnonzero(values == extreme.reduceat(values, starts)[group]), group)
        )
    holes = np.flatnonzero(np.isnan(values))
    kept += [_firsts(holes, group), _firsts(holes[::-1], group)]
    return np.unique(np.concatenate(kept))


def _firsts(indices: Indices, group: Indices) -> Indices:
    return indices[np.flatnonzero(np.diff(group[indices], prepend=-1))]
