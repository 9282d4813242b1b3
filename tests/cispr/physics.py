"""A measuring receiver and the emissions at its input, with tables 1 and 5 typed in afresh."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tests.cispr.lab import readings


def mains_limit(mhz, detector):
    falling = 66 - 10 * np.log(mhz / 0.15) / np.log(0.5 / 0.15)
    quasi_peak = np.where(mhz < 0.5, falling, np.where(mhz <= 5, 56, 60))
    return quasi_peak - (10 if detector == "average" else 0)


def field_limit(mhz, detector):
    return np.where(mhz <= 230, 40.0, 47.0)


@dataclass(frozen=True)
class Table:
    quantity: str
    low: float
    high: float
    rbw: float
    """In MHz, like the range."""
    detectors: tuple
    limit: object
    floor: float

    @cached_property
    def tunings(self):
        """Fine enough that no line reads more than 0.4 dB low."""
        return np.linspace(self.low, self.high, int(4 * (self.high - self.low) / self.rbw))


MAINS = Table("mains_voltage", 0.15, 30, 0.009, ("quasi_peak", "average"), mains_limit, 20)
FIELD = Table("radiated_field", 30, 1000, 0.12, ("quasi_peak",), field_limit, 18)


@dataclass(frozen=True)
class Line:
    """A carrier. Every detector reads it alike, through a Gaussian filter."""

    mhz: float
    level: float

    def reading(self, mhz, detector, table):
        return self.level - 6 * ((mhz - self.mhz) / (table.rbw / 2)) ** 2


@dataclass(frozen=True)
class Hump:
    """Pulses through a resonance. The slower detectors read them lower."""

    mhz: float
    level: float
    octaves: float
    """From the top to where it is 6 dB down."""
    under_peak: dict

    def reading(self, mhz, detector, table):
        fall = 6 * (np.log2(mhz / self.mhz) / self.octaves) ** 2
        return self.level - fall - self.under_peak.get(detector, 0)


class Receiver:
    def __init__(self, table, emissions):
        self.table, self.emissions = table, emissions
        self._read = {}

    def levels(self, detector):
        """At each tuning. The voltages of the emissions and the noise add."""
        if detector not in self._read:
            table = self.table
            parts = [one.reading(table.tunings, detector, table) for one in self.emissions]
            noise = table.floor - {"peak": 0, "quasi_peak": 5, "average": 10}[detector]
            volts = sum(10 ** (np.maximum(part, -200) / 20) for part in [noise, *parts])
            self._read[detector] = 20 * np.log10(volts + np.zeros(table.tunings.size))
        return self._read[detector]

    def true_margin(self):
        table = self.table
        return min((table.limit(table.tunings, d) - self.levels(d)).min() for d in table.detectors)

    def prescan(self, points):
        """Each point holds the highest level within half a step, as an analyser's does."""
        table = self.table
        mhz = np.linspace(table.low, table.high, points)
        starts = table.tunings.searchsorted(mhz - (mhz[1] - mhz[0]) / 2)
        return self._posted(mhz, np.maximum.reduceat(self.levels("peak"), starts), "peak")

    def final(self, asked):
        """The highest reading within the distance that the verdict gives."""
        distance = np.abs(self.table.tunings * 1e6 - asked.frequency_hz)
        near = np.flatnonzero(distance <= max(asked.within_hz or 0, distance.min()))
        levels = self.levels(asked.detector)
        top = near[[levels[near].argmax()]]
        return self._posted(self.table.tunings[top], levels[top], asked.detector)

    def sweep(self, offer):
        first, past = self.table.tunings.searchsorted([offer.from_hz / 1e6, offer.to_hz / 1e6])
        part = slice(first, past, 2)
        return self._posted(
            self.table.tunings[part], self.levels(offer.detector)[part], offer.detector
        )

    def _posted(self, mhz, levels, detector):
        by_mhz = dict(zip(mhz.round(6).tolist(), levels.round(2).tolist(), strict=True))
        return readings(self.table.quantity, by_mhz, detector) | {"rbw_hz": self.table.rbw * 1e6}
