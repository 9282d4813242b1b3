"""One limit over one band, in the form to which both readings are brought."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from limitline.model.names import fold


class Cell(NamedTuple):
    type: str
    quantity: str
    when: str = ""
    low: float | None = None
    high: float | None = None
    excluded: str = ""
    """`>` for the lower edge, `<` for the upper."""
    min: float | tuple[float, ...] | None = None
    max: float | tuple[float, ...] | None = None
    """A number, or the values at the band's start, middle and end."""
    strict: bool = False
    alternatives: frozenset[float] = frozenset()
    required: frozenset[tuple[float, ...]] = frozenset()
    only_at: bool = False
    step: float | None = None
    rbw_hz: float | tuple[float, float] | None = None
    reference_bandwidth_hz: float | None = None
    min_points: int | None = None
    clause: str = ""
    until: str = ""

    def __repr__(self):
        stated = {k: v for k, v in self._asdict().items() if v != self._field_defaults.get(k, "")}
        return " ".join(f"{key}={value}" for key, value in stated.items())


def exact(number):
    return round(float(number), 6)


def level(*values):
    values = tuple(map(exact, values))
    return values[0] if len(set(values)) == 1 else values


def qualified(**conditions):
    return " ".join(f"{k}={'|'.join(sorted(v))}" for k, v in sorted(conditions.items()) if v)


def joined(cells: Iterable[Cell]) -> Counter[Cell]:
    """Bands that touch and are otherwise alike are one, however a table divides them."""
    runs: dict[Cell, list[Cell]] = {}
    for cell in sorted(cells, key=lambda cell: cell.low or 0):
        cell = cell._replace(type=fold(cell.type))
        run = runs.setdefault(cell._replace(low=None, high=None, required=frozenset()), [])
        if run and cell.low is not None and run[-1].high == cell.low:
            run[-1] = run[-1]._replace(high=cell.high, required=run[-1].required | cell.required)
        else:
            run.append(cell)
    return Counter(cell for run in runs.values() for cell in run)


def rows(*names):
    folder = Path(__file__).parent / "reading"
    texts = ((folder / f"{name}.csv").read_text(encoding="utf-8") for name in names)
    return [row for text in texts for row in csv.DictReader(text.splitlines())]


def numbers(text):
    return [float(word) for word in text.split()]


def conditions_in(text):
    return {name: value.split("|") for name, value in (word.split("=") for word in text.split())}


SETTINGS = {
    row["item"]: numbers(row["values"]) for row in rows("bls_settings", "fm_and_cispr_settings")
}
"""Of an item with a row for each type, use `settings_by_type`."""


def settings_by_type(item):
    return [(r["types"], numbers(r["values"])) for r in rows("bls_settings") if r["item"] == item]
