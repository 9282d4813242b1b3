"""What fills the forms: a judgement's readings and the type's limits, by selection."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from limitline.engine.plans.limits import limits_in_force
from limitline.judging.submission import Evaluation
from limitline.model.document import Measurement
from limitline.model.plan import LimitBand, RuleLimits
from limitline.model.plots import Readings
from limitline.model.traces import Floats
from limitline.model.verdict import Point, Result
from limitline.reports.forms.format import FormSet, Selection, Text, Wanted
from limitline.reports.words import Words
from limitline.rulebook.version import RuleVersion

MHZ = 1e6

Selections = Sequence[Selection]


@dataclass(frozen=True)
class Source:
    evaluation: Evaluation
    version: RuleVersion
    forms: FormSet
    words: Words

    def text(self, text: Text | None) -> str:
        return text or "" if text is None or isinstance(text, str) else self.words.title(text)

    def head(self, text: Text) -> str:
        """In English too, a heading keeps the standard's own word."""
        if isinstance(text, str) or self.words.lang == "ja":
            return self.text(text)
        return f"{text.ja}\n{text.en}"

    def is_for_type(self, types: list[str] | None) -> bool:
        if types is None:
            return True
        names = [name for each in types for name in self.forms.families.get(each, [each])]
        return self.version.is_among(self.evaluation.verdict.equipment.type, names)

    def measurement(self, readings: Readings) -> Measurement:
        """The one that gave the readings, or an empty one if the document does not hold it."""
        document, index = self.evaluation.document, readings.measurement
        if document is None or index is None or index >= len(document.measurements):
            return Measurement()
        return document.measurements[index]

    def readings(self, selections: Selections) -> list[Readings]:
        """Those with at least one point that the selections admit."""
        return [
            readings
            for quantity in quantities_of(selections)
            for readings in self._by_quantity.get(quantity, [])
            if admits(selections, readings.curve.conditions)
            and self.points(readings, selections).any()
        ]

    def searches(self, selections: Selections) -> list[Readings]:
        """The searches over some of the selected range, whether or not they found anything."""
        return [
            readings
            for quantity in quantities_of(selections)
            for readings in self._by_quantity.get(quantity, [])
            if readings.searched
            and admits(selections, readings.curve.conditions)
            and overlaps(*readings.searched, selections)
        ]

    def worst_point(self, result: Result, selections: Selections) -> Point:
        """Of those under the selected conditions."""
        if admits(selections, result.conditions):
            return result
        points = (
            readings.worst[result.rule]
            for readings in self._by_quantity.get(result.quantity, [])
            if result.rule in readings.worst and admits(selections, readings.curve.conditions)
        )
        return min(points, key=lambda point: point.margin or 0, default=Point())

    def points(self, readings: Readings, selections: Selections) -> NDArray[np.bool_]:
        """Which of the points have a reading, at a frequency that the selections admit."""
        return ~np.isnan(readings.curve.values) & self.within(readings.curve.x, selections)

    def within(self, x_hz: Floats, selections: Selections) -> NDArray[np.bool_]:
        inside = np.ones(x_hz.size, bool)
        for selection in selections:
            if selection.band_mhz:
                low, high = selection.band_mhz
                inside &= (x_hz >= low * MHZ) & (x_hz <= high * MHZ)
            if selection.at_mhz:
                inside &= miss(x_hz, selection.at_mhz) <= self.forms.frequency_tolerance
        return inside

    def results(self, quantities: Sequence[str]) -> list[Result]:
        return [r for r in self.evaluation.verdict.results if r.quantity in quantities]

    def limits(self, selections: Selections) -> list[tuple[RuleLimits, list[LimitBand]]]:
        """The type's rules for the selection, measured or not, each with its bands there."""
        found = []
        for rule in self._limits:
            if rule.quantity in quantities_of(selections):
                bands = [band for band in rule.bands if _band_is_selected(band, selections)]
                if (bands or not rule.bands) and _may_hold(rule.conditions, selections):
                    found.append((rule, bands))
        return found

    @cached_property
    def _limits(self) -> list[RuleLimits]:
        verdict = self.evaluation.verdict
        equipment = verdict.equipment
        return limits_in_force(
            self.version, equipment.type, on=verdict.tested_on, attributes=equipment.attributes
        )

    @cached_property
    def _by_quantity(self) -> dict[str, list[Readings]]:
        found: dict[str, list[Readings]] = {}
        for readings in self.evaluation.readings:
            found.setdefault(readings.quantity, []).append(readings)
        return found


def quantities_of(selections: Selections) -> list[str]:
    return [quantity for selection in selections for quantity in selection.quantities]


def miss(x_hz: Floats, wanted_mhz: Sequence[float]) -> Floats:
    """By what share of it each frequency misses the nearest wanted one."""
    return np.asarray(np.min([np.abs(x_hz / (f * MHZ) - 1) for f in wanted_mhz], axis=0))


def admits(selections: Selections, stated: Mapping[str, str | float]) -> bool:
    return all(
        _is_wanted(stated.get(name), wanted)
        for selection in selections
        for name, wanted in selection.where.items()
    )


def _is_wanted(value: str | float | None, wanted: list[Wanted]) -> bool:
    if isinstance(value, int | float):
        return any(isinstance(w, tuple) and w[0] <= value <= w[1] for w in wanted)
    return value in wanted


def _may_hold(when: Mapping[str, Sequence[str | float]], selections: Selections) -> bool:
    """Whether a limit for the conditions `when` concerns what is selected."""
    return all(
        any(_is_wanted(value, wanted) for value in when[name])
        for selection in selections
        for name, wanted in selection.where.items()
        if name in when
    )


def _band_is_selected(band: LimitBand, selections: Selections) -> bool:
    return _may_hold(band.when, selections) and overlaps(band.from_hz, band.to_hz, selections)


def overlaps(from_hz: float | None, to_hz: float | None, selections: Selections) -> bool:
    """Whether a band has more than an edge in common with the selected ones."""
    if from_hz is None or to_hz is None:
        return True
    bands = (selection.band_mhz for selection in selections if selection.band_mhz)
    return all(from_hz < high * MHZ and to_hz > low * MHZ for low, high in bands)
