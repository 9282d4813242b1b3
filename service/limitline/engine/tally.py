"""Which of a series' posted readings the rules have dealt with."""

import numpy as np

from limitline.model.traces import Flags, Floats


class Tally:
    """Whatever is derived from a series shares its tally, and marks it by position."""

    def __init__(self, x: Floats) -> None:
        self.x = x
        self.judged = np.zeros(x.size, dtype=bool)
        self.used = np.zeros(x.size, dtype=bool)
        self.owed = np.zeros(x.size, dtype=bool)
        """The readings in the band of a rule that took them. None of these may be left over."""
        self.taken = False
        """Some rule takes readings under these conditions."""
        self.waiting = False
        """A rule is incomplete for want of another reading that this one needs."""

    def at(self, x: Floats, chosen: Flags) -> Flags:
        """The readings at the chosen ones of the positions `x`."""
        if x is self.x:
            return chosen
        return np.isin(self.x, x[chosen])
