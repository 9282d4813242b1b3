"""Columns that say how each row was measured: bandwidth, overload, date and angle."""

import re
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.traces import Floats, Indices, Trace
from limitline.readers.dates import date_in
from limitline.readers.rows import Column
from limitline.readers.settings import setting_value, with_bandwidths
from limitline.readers.source import Source
from limitline.readers.statements import OVERLOAD, is_set
from limitline.readers.tables.columns import Group
from limitline.readers.tables.named import Named
from limitline.readers.tables.titles import BANDWIDTH

_DATE = re.compile(r"(?i)date|timestamp|日付|日時|測定日")


class RowSettings:
    """Their cells are read as words, so that an odd one never holds up the readings."""

    def __init__(self, source: Source, group: Group) -> None:
        self._source = source
        self._named = [named for named in group.settings if _matters(named)][:4]
        self.columns = [Column(named.column.index, words={}) for named in self._named]
        for named in group.settings:
            if named.cells and _DATE.match(named.heading.name):
                source.measured_on = source.measured_on or date_in(named.cells[0])

    def applied(self, trace: Trace, codes: Floats, position: int) -> Trace:
        """`trace` with what its rows state. `codes` has a column for each of `columns`."""
        angles = []
        for named, column, code in zip(self._named, self.columns, codes.T, strict=True):
            words, rows = list(column.words or ()), code.astype(np.intp)
            if named.heading.role == "angle":
                angles.append(rows)
            elif OVERLOAD.fullmatch(named.heading.name):
                flagged = np.array([is_set(word) for word in words])[rows].any()
                trace = replace(trace, overloaded=trace.overloaded or bool(flagged))
            else:
                unit = named.column.unit.name if named.column.unit else ""
                hertz = np.array([setting_value(word, unit) or 0 for word in words])
                trace = with_bandwidths(self._source, trace, hertz[rows])
        if any(_is_grid(trace.x, rows) for rows in angles):
            raise self._source.refusal(say("several_angles_at_each_point"), position)
        return trace


def _matters(named: Named) -> bool:
    name, unit = named.heading.name, named.column.unit
    is_bandwidth = re.fullmatch(f"(?i){BANDWIDTH}", name) and unit and unit.dimension == "frequency"
    return bool(named.heading.role == "angle" or is_bandwidth or OVERLOAD.fullmatch(name))


def _is_grid(x: Floats, angles: Indices) -> bool:
    """Whether most places come at the same several angles. A list of emissions has one each."""
    pairs = np.unique(np.column_stack([x, angles]), axis=0)
    places, turns = (len(np.unique(column)) for column in pairs.T)
    return turns > 1 and places > 1 and len(pairs) > max(places, turns, 0.7 * places * turns)
