"""An axis and its columns of readings, as traces."""

from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.refusal import clip
from limitline.model.traces import Floats, Trace
from limitline.model.units import UNITS, Unit, find_unit
from limitline.readers.cells import Decimal
from limitline.readers.labels import parted
from limitline.readers.rows import Block, Column, read_rows
from limitline.readers.source import Source
from limitline.readers.tables.columns import Group
from limitline.readers.tables.layout import Layout
from limitline.readers.tables.named import Named
from limitline.readers.tables.row_settings import RowSettings
from limitline.readers.tables.titles import stated_frequency_unit
from limitline.readers.vocabulary import axis_of, scaled

_FREQUENCY_UNITS = ("Hz", "kHz", "MHz", "GHz")


def group_traces(
    source: Source, layout: Layout, group: Group, decimal: Decimal, hint: str | None
) -> list[Trace]:
    _refuse_levels_for_axis(source, layout, group.axis)
    unit = _axis_unit(source, layout, group.axis, hint)
    settings = RowSettings(source, group)
    words: dict[str, dict[str, int]] = {name: {} for name in group.labels}
    columns = [replace(group.axis.column, unit=unit), *(level.column for level in group.levels)]
    columns += [Column(index, words=words[name]) for name, index in group.labels.items()]
    of_settings = slice(len(columns), len(columns) + len(settings.columns))
    columns += [*settings.columns, *([group.taken_at] if group.taken_at else [])]
    block = Block(
        layout.start,
        layout.end,
        layout.separator,
        columns,
        group.width,
        decimal,
        layout.footer,
        group.has_neighbours,
    )
    rows = read_rows(source, block)
    if not len(rows):
        raise source.refusal(say("no_row_with_decimal_mark", mark=decimal), layout.start)
    x = scaled(rows[:, 0], unit.scale)
    if group.axis.heading.unit_text == "rad":
        x = np.degrees(x)
    if axis_of(unit) == "frequency" and not group.axis.column.unit_in_rows:
        source.frequency_units.add(unit.name)
    frequency_hz = _one_frequency(source, layout, group.taken_at, rows[:, -1])
    traces = [
        Trace(
            level.heading.name or f"Column {level.column.index + 1}",
            x,
            rows[:, index],
            axis_of(unit) or "frequency",
            level.column.unit.name if level.column.unit else level.heading.unit_text,
            level.heading.detector,
            frequency_hz=frequency_hz,
            transducer=level.transducer,
            kind=level.kind,
        )
        for index, level in enumerate(group.levels, 1)
    ]
    labels = [(n, list(words[n]), rows[:, i]) for i, n in enumerate(words, len(traces) + 1)]
    return [
        settings.applied(part, rows[own, of_settings], layout.header_position)
        for trace in traces
        for part, own in parted(source, trace, labels, layout.header_position)
    ]


def _refuse_levels_for_axis(source: Source, layout: Layout, axis: Named) -> None:
    """No `frequency_unit` makes frequencies of a column that has negative numbers."""
    if axis.heading.role == "level" and min(axis.values, default=0) < 0:
        raise source.refusal(say("first_column_negative"), layout.start)


def _one_frequency(
    source: Source, layout: Layout, column: Column | None, values: Floats
) -> float | None:
    if not column:
        return None
    frequencies = np.unique(values[~np.isnan(values)])
    if len(frequencies) > 1:
        raise source.refusal(say("cuts_at_several_frequencies"), layout.header_position)
    return float(scaled(frequencies, column.unit.scale).sum()) if column.unit else None


def _axis_unit(source: Source, layout: Layout, axis: Named, hint: str | None) -> Unit:
    stated, odd = axis.column.unit, axis.heading.unit_text
    if not stated and not odd and axis.heading.role not in ("angle", "time"):
        stated = stated_frequency_unit(layout.title)
    role = axis_of(stated) or axis.heading.role
    if role in ("angle", "time"):
        return stated or UNITS["deg" if role == "angle" else "s"]
    if odd or (stated and role != "frequency"):
        raise source.refusal(
            say(
                "axis_column_in_other_unit",
                column=axis.column.index + 1,
                unit=stated.name if stated else odd,
                units=listed(_FREQUENCY_UNITS),
            ),
            layout.header_position,
        )
    if axis.column.unit_in_rows and stated:
        return stated
    return agreed_frequency_unit(source, stated, hint, layout.header_position)


def agreed_frequency_unit(
    source: Source, stated: Unit | None, hint: str | None, position: int
) -> Unit:
    """The unit that the file states, or else the user. They may not differ."""
    hinted = find_unit(hint) if hint else None
    if hint and axis_of(hinted) != "frequency":
        detail = say("hint_not_a_frequency_unit", text=clip(hint), units=listed(_FREQUENCY_UNITS))
    elif stated and hinted and stated != hinted:
        detail = say("frequency_unit_contradicts_file", stated=stated.name, hinted=hinted.name)
    elif (unit := stated or hinted) and axis_of(unit) == "frequency":
        return unit
    else:
        detail = say("table_without_frequency_unit")
    raise source.refusal(detail, position, "frequency_unit", _FREQUENCY_UNITS)
