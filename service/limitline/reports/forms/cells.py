"""One reading for a cell of a form, and the limit beside it."""

import math
from dataclasses import dataclass

import numpy as np

from limitline.model.plan import LimitBand
from limitline.model.plots import Readings
from limitline.model.verdict import Point
from limitline.reports.blocks import MARKS, Cell
from limitline.reports.figures import figures, number
from limitline.reports.forms.source import Selections, Source


@dataclass(frozen=True)
class Limit:
    lowest: float = -math.inf
    highest: float = math.inf

    def margin(self, value: float) -> float:
        return min(value - self.lowest, self.highest - value)

    def text(self, source: Source, unit: str = "") -> str:
        low, high = (f"{number(end)} {unit}".rstrip() for end in (self.lowest, self.highest))
        if math.isinf(self.lowest):
            return "" if math.isinf(self.highest) else source.words("form.at_most", limit=high)
        if math.isinf(self.highest):
            return source.words("form.at_least", limit=low)
        return source.words("span", low=number(self.lowest), high=high)


@dataclass(frozen=True)
class Reading:
    """One point of a trace or list."""

    of: Readings
    index: int
    limit: Limit

    @property
    def value(self) -> float:
        return float(self.of.curve.values[self.index])

    @property
    def frequency_hz(self) -> float | None:
        x = float(self.of.curve.x[self.index])
        return None if math.isnan(x) else x

    @property
    def judged(self) -> bool:
        return bool(self.of.judged[self.index])

    @property
    def failing(self) -> bool:
        return bool(self.of.failing[self.index])

    @property
    def gravity(self) -> tuple[bool, bool, float]:
        """Sorts first the reading that a cell must show."""
        return not self.failing, not self.judged, self.limit.margin(self.value)

    def cell(self, source: Source, *asides: str) -> Cell:
        margin = self.limit.margin(self.value)
        point = Point(measured=self.value, margin=margin if math.isfinite(margin) else None)
        # A hundredth is as fine as a form needs, unless that would hide a failure or a pass.
        text = figures(point).measured if abs(margin) < 0.01 else f"{self.value:.2f}"
        aside = source.words.joined([*asides, "" if self.judged else source.words("form.unjudged")])
        if self.failing:
            return Cell(f"{MARKS['fail']}\u00a0{text}", aside, "fail")
        return Cell(text, aside)


def limit_at(source: Source, selections: Selections, frequency_hz: float | None) -> Limit:
    """The strictest of the type's limits there. With no frequency, over the whole selection."""
    lows, highs = [-math.inf], [math.inf]
    for _, bands in source.limits(selections):
        for band in bands:
            if frequency_hz is None or _covers(band, frequency_hz):
                lows += _levels(band, band.min, frequency_hz)
                highs += _levels(band, band.max, frequency_hz)
    return Limit(max(lows), min(highs))


def worst_of(source: Source, readings: Readings, points: np.ndarray, over: Selections) -> Reading:
    """The gravest of the marked points."""
    for preferred in (readings.failing, readings.judged):
        points = points & preferred if (points & preferred).any() else points
    indexes = np.flatnonzero(points)
    values = readings.curve.values[indexes]
    ends = {int(indexes[values.argmin()]), int(indexes[values.argmax()])}
    return min((reading_at(source, readings, i, over) for i in ends), key=lambda r: r.gravity)


def reading_at(source: Source, readings: Readings, index: int, over: Selections) -> Reading:
    x = float(readings.curve.x[index])
    return Reading(readings, index, limit_at(source, over, None if math.isnan(x) else x))


def _covers(band: LimitBand, frequency_hz: float) -> bool:
    return (band.from_hz or 0) <= frequency_hz <= (band.to_hz or math.inf)


def _levels(band: LimitBand, ends: tuple[float, float] | None, at_hz: float | None) -> list[float]:
    if ends is None or at_hz is None or band.from_hz is None or band.to_hz is None:
        return list(ends or ())
    return [float(np.interp(at_hz, [band.from_hz, band.to_hz], ends))]
