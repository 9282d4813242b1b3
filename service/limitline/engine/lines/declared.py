"""A mask that the lab declares where Limitline does not hold the limit."""

from itertools import pairwise

import numpy as np

from limitline.engine.equipment import Equipment, quantity_named
from limitline.engine.evidence.conversion import hertz_per
from limitline.engine.evidence.scaling import implausible
from limitline.engine.lines.line import Side, line_for, scale_of
from limitline.engine.numbers import hertz, snap
from limitline.messages import say
from limitline.model.document import DeclaredLimit
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.formula import Variables


class Mask:
    def __init__(self, stated: DeclaredLimit, equipment: Equipment, pointer: str) -> None:
        self.quantity = quantity_named(stated.quantity, equipment, pointer)
        self.source = stated.source
        self._equipment, self._pointer = equipment, pointer
        if not any(rule.not_held for rule in equipment.rules_fed_by(self.quantity)):
            raise Refusal(
                say("limit_is_held", quantity=self.quantity),
                pointer=pointer,
            )
        scale = hertz_per(stated.frequency_unit, pointer)
        self._offsets = snap(np.clip(stated.offsets, -1e14, 1e14) * scale)
        self._limits = np.clip(stated.limits, -1e14, 1e14)
        steps = np.diff(self._offsets)
        if self._offsets.size != self._limits.size or self._offsets[0] < 0 or (steps < 0).any():
            raise Refusal(say("offsets_ascend"), pointer=pointer)
        plausible = equipment.ruleset.quantities[self.quantity].plausible
        for bad in implausible(self.quantity, self._offsets, self._limits, "", plausible, pointer):
            raise Refusal(
                say("declared_limit_impossible", limit=bad.values[0], cause=bad.cause),
                pointer=f"{pointer}/limits",
            )

    def side(self, rule: Rule, variables: Variables) -> Side:
        """The mask about the carrier. At a step, the lower level applies."""
        equipment = self._equipment
        carrier = equipment.number(rule.carrier or 0, variables) * scale_of(rule, equipment)
        cells = line_for(rule, equipment, variables).cells
        reach = snap(np.abs([edge - carrier for cell in cells for edge in (cell.start, cell.stop)]))
        if reach.min() < self._offsets[0] or reach.max() > self._offsets[-1]:
            raise Refusal(
                say("offsets_must_reach", low=hertz(reach.min()), high=hertz(reach.max())),
                pointer=f"{self._pointer}/offsets",
            )

        def limit(x: Floats) -> Floats:
            away = snap(np.abs(x - carrier))
            lowest = np.full(x.size, np.inf)
            for (near, a), (far, b) in pairwise(zip(self._offsets, self._limits, strict=True)):
                level = min(a, b) if near == far else a + (b - a) * (away - near) / (far - near)
                lowest = np.where((near <= away) & (away <= far), np.minimum(lowest, level), lowest)
            return lowest

        return limit
