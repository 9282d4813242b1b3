"""A form's tables of values and of ticks. A cell with no reading stays blank."""

from dataclasses import dataclass, field

import numpy as np

from limitline.model.plots import Readings
from limitline.model.units import UNITS
from limitline.reports.blocks import Block, Cell, Column, Remark, Table
from limitline.reports.figures import DASH, frequency, number, with_unit
from limitline.reports.forms.cells import Reading, limit_at, reading_at, worst_of
from limitline.reports.forms.format import FormColumn, FormRow, TableBlock
from limitline.reports.forms.source import MHZ, Selections, Source, admits, miss, quantities_of

_MOST_OTHERS = 8
_SHARES = {"label": 1.3, "remark": 1.2}


@dataclass
class FilledTable:
    block: TableBlock
    over: Selections
    """The sheet's, the part's and the block's own selections."""
    source: Source
    _shown: dict[int, np.ndarray] = field(default_factory=dict)
    """For each of the readings, by its id, the points that some cell stands for."""

    def blocks(self, caption: str) -> list[Block]:
        block, source = self.block, self.source
        rows = [self._row(row) for row in block.rows]
        columns = [
            Column(source.head(c.head), _SHARES.get(c.shows, 1), centred=True)
            for c in block.columns
        ]
        table = _turned(columns, rows, caption) if block.across else Table(columns, rows, caption)
        return [table, *([Remark(source.text(block.note))] if block.note else []), *self._others()]

    def _row(self, row: FormRow) -> list[Cell]:
        source, labels = self.source, iter(row.labels)
        applies = source.is_for_type(row.types)
        found = self._found(row, [*self.over, row]) if applies else []
        cells = []
        for column in self.block.columns:
            if column.shows == "label":
                cells.append(Cell(source.text(next(labels))))
            elif column.shows == "frequency" and (row.at_mhz or applies):
                cells.append(self._frequency(row, column, found))
            elif not applies:
                cells.append(Cell("" if column.shows == "remark" else DASH))
            else:
                own = [r for r in found if admits([column], r.of.curve.conditions)]
                cells.append(self._cell(row, column, own, found))
        return cells

    def _found(self, row: FormRow, over: Selections) -> list[Reading]:
        """The row's readings, the gravest first."""
        source, found = self.source, []
        for readings in source.readings(over):
            points = source.points(readings, over)
            if row.at_mhz:
                off = np.where(points, miss(readings.curve.x, row.at_mhz), np.inf)
                nearest = np.flatnonzero(off == off.min())[: 2 * _MOST_OTHERS]
                found += [reading_at(source, readings, int(index), over) for index in nearest]
            else:
                found.append(worst_of(source, readings, points, over))
                self._marks(readings)[points] = True
        found = self._by_tones(row, found) if row.tones_mhz else found
        for reading in found:
            self._marks(reading.of)[reading.index] = True
        return sorted(found, key=lambda reading: reading.gravity)

    def _by_tones(self, row: FormRow, found: list[Reading]) -> list[Reading]:
        """Readings that state no tones fill the rows of one frequency in turn, one row each."""
        tones = [sorted(self.source.measurement(r.of).tones_mhz or []) for r in found]
        if row.tones_mhz in tones:
            return [r for r, own in zip(found, tones, strict=True) if own == row.tones_mhz]
        unstated = [r for r, own in zip(found, tones, strict=True) if not own]
        alike = self._sharing_frequency(row)
        return unstated[alike.index(row) :: len(alike)]

    def _sharing_frequency(self, row: FormRow) -> list[FormRow]:
        return [other for other in self.block.rows if other.at_mhz == row.at_mhz]

    def _marks(self, readings: Readings) -> np.ndarray:
        return self._shown.setdefault(id(readings), np.zeros(readings.curve.x.size, bool))

    def _frequency(self, row: FormRow, column: FormColumn, found: list[Reading]) -> Cell:
        at_hz = _frequency_of(row, found)
        if at_hz is None:
            return Cell("")
        value = at_hz / UNITS[column.unit].scale
        text = number(value, 7) if column.unit == "MHz" or round(value, 2) != value else None
        return Cell(f"{self.source.text(row.prefix)} {text or f'{value:.2f}'}".lstrip())

    def _cell(
        self, row: FormRow, column: FormColumn, own: list[Reading], whole_row: list[Reading]
    ) -> Cell:
        source, words, over = self.source, self.source.words, [*self.over, row, column]
        if column.shows == "model":
            return Cell(source.evaluation.verdict.equipment.model or "")
        if column.shows == "limit":
            unit = self._unit(over) if column.with_unit else None
            limit = limit_at(source, over, _frequency_of(row, own))
            return Cell(limit.text(source, unit or "") or DASH)
        if column.shows == "remark":
            notes = (source.measurement(reading.of).note or "" for reading in own)
            return Cell("", words.joined(dict.fromkeys(notes)))
        if column.shows == "tick":
            return self._tick(row, own, over)
        if not own and source.searches(over):
            return Cell(words("form.none_found") if column.shows == "value" else DASH)
        if not own:
            return Cell("", words("form.blank"))
        if column.shows == "antenna_height":
            return self._height(own[0])
        return own[0].cell(source, *self._asides(row, own, whole_row))

    def _asides(self, row: FormRow, own: list[Reading], whole_row: list[Reading]) -> list[str]:
        words, shown, asides = self.source.words, own[0], []
        printed = any(column.shows == "frequency" for column in self.block.columns)
        expected = _frequency_of(row, whole_row if printed else [])
        if expected and abs((shown.frequency_hz or 0) - expected) > 1:
            asides.append(frequency(shown.frequency_hz))
        if shown.of.stands_in:
            asides.append(words("form.between_points"))
        elif row.at_mhz and len(own) > 1:
            asides.append(words("form.worst_of", count=len(own)))
        shared = row.tones_mhz and len(self._sharing_frequency(row)) > 1
        if shared and not self.source.measurement(shown.of).tones_mhz:
            asides.append(words("form.tones_unstated"))
        return asides

    def _height(self, reading: Reading) -> Cell:
        """Given for the table's highest reading, wherever that reading states it."""
        source = self.source
        everything = [
            worst_of(source, readings, source.points(readings, self.over), self.over)
            for readings in source.readings(self.over)
        ]
        if reading.value < min(everything, key=lambda r: r.gravity).value:
            return Cell(DASH)
        same = [r for r in everything if r.value == reading.value]
        face = reading.of.curve.conditions
        heights = [
            source.measurement(r.of).antenna_height_m for r in same if r.of.curve.conditions == face
        ]
        height = next(filter(None, heights), None)
        return Cell(number(height)) if height else Cell("", source.words("form.unstated"))

    def _tick(self, row: FormRow, own: list[Reading], over: Selections) -> Cell:
        source, words = self.source, self.source.words
        good, bad = map(source.text, row.ticks or self.block.ticks)
        blank = words("form.unticked", good=good, bad=bad)
        if row.answer:
            answers = {getattr(source.measurement(r.of), row.answer) for r in own} - {None}
            return Cell(bad if any(answers) else good) if answers else Cell("", blank)
        if not own:
            return Cell("", blank)
        shown, unit = own[0], self._unit(over)
        named = {name for selection in over for name in selection.where}
        as_a_whole = not named <= shown.of.curve.conditions.keys()
        aside = with_unit(number(shown.value), unit) if unit else ""
        if shown.failing and as_a_whole:  # Something failed, but not surely this.
            return Cell("", words("form.whole_not_met"), "fail")
        if shown.failing:
            return Cell(bad, aside, "fail")
        if not shown.judged or self._is_undecided(over):
            return Cell("", words.joined([blank, aside]))
        return Cell(good, words("form.whole") if as_a_whole else aside)

    def _is_undecided(self, over: Selections) -> bool:
        return any(
            result.status == "inconclusive"
            or any(admits(over, missing.conditions) for missing in result.missing)
            for result in self.source.results(quantities_of(over))
        )

    def _unit(self, over: Selections) -> str | None:
        type_name = self.source.evaluation.verdict.equipment.type
        return self.source.version.unit_of(quantities_of(over)[0], type_name)

    def _others(self) -> list[Block]:
        """The readings that no row of the form stands for, so that none is hidden."""
        source, words, others = self.source, self.source.words, []
        if not any(column.shows == "value" for column in self.block.columns):
            return []
        for readings in source.readings(self.over):
            left = source.points(readings, self.over) & ~self._marks(readings)
            if left.sum() > _MOST_OTHERS:
                others.append(worst_of(source, readings, left, self.over))
            elif not readings.stands_in:
                others += [
                    reading_at(source, readings, int(i), self.over) for i in np.flatnonzero(left)
                ]
        rows = [
            [
                Cell(words.conditions(r.of.curve.conditions, r.of.curve.sample) or DASH),
                Cell(frequency(r.frequency_hz)),
                r.cell(source),
                Cell(r.limit.text(source) if r.judged else DASH),
            ]
            for r in sorted(others, key=lambda reading: reading.gravity)[:_MOST_OTHERS]
        ]
        heads = ("conditions", "at", "measured", "limit")
        columns = [Column(words(f"column.{head}"), 1, centred=True) for head in heads]
        return [Table(columns, rows, words("form.others"))] if rows else []


def _frequency_of(row: FormRow, found: list[Reading]) -> float | None:
    """Where the row was measured, or else where the form asks for it."""
    if found:
        return found[0].frequency_hz
    return row.at_mhz[0] * MHZ if row.at_mhz else None


def _turned(columns: list[Column], rows: list[list[Cell]], caption: str) -> Table:
    """The first column becomes the head."""
    first, *others = zip(*rows, strict=True)
    heads = [Column(columns[0].head, 2), *(Column(cell.text, 1, centred=True) for cell in first)]
    turned = [[Cell(c.head), *cells] for c, cells in zip(columns[1:], others, strict=True)]
    return Table(heads, turned, caption)
