"""Where a block of rows lies, and which of its columns to read."""

from collections.abc import Sequence
from dataclasses import dataclass

from limitline.model.units import Unit
from limitline.readers.cells import Decimal


@dataclass(frozen=True)
class Column:
    index: int
    unit: Unit | None = None
    """What its values are in; a cell that names another unit is converted or refused."""
    unit_in_rows: bool = False
    """Every reading carries its unit, in its own cell or at `unit_index`."""
    unit_index: int | None = None
    words: dict[str, int] | None = None
    """For a column of words: filled with those found, and the number that stands for each."""


@dataclass(frozen=True)
class Block:
    """Where rows lie in the text, and how they are written."""

    start: int
    end: int
    separator: str
    columns: Sequence[Column]
    """The axis, then the readings."""
    width: int
    """The most cells that a row may have."""
    decimal: Decimal = "."
    footer: int | None = None
    """Where rows of totals start that have a number in the axis's column."""
    has_neighbours: bool = False
    """Other tables stand beside this one, in the same rows."""

    @property
    def level_indices(self) -> list[int]:
        return [column.index for column in self.columns[1:] if column.words is None]
