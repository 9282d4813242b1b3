"""A reading such as ">2000" decides only what every value on that side of it would."""

import numpy as np

from limitline.engine.holds import hold
from limitline.engine.lines.margins import Judged
from limitline.engine.verdicts.groups import Group
from limitline.messages import say


def check_bounds(group: Group) -> None:
    for judged in group.judged:
        sides = judged.series.true_side
        if sides is None:
            continue
        bounded = np.flatnonzero((sides != 0) & (judged.final_margin < np.inf))
        undecided = [int(i) for i in bounded if not _decides(judged, int(i), sides[i] > 0)]
        if undecided:
            judged.final_margin = judged.final_margin.copy()
            judged.final_margin[undecided] = np.inf
            detail = say("bound_does_not_decide", reading=f"{judged.values[undecided[0]]:g}")
            group.holds.append(hold("bounded_reading", detail, judged.series.pointer, "remeasure"))


def _decides(judged: Judged, index: int, lies_above: bool) -> bool:
    if judged.margin[index] < judged.threshold:
        _, is_maximum = judged.limit_at(index)
        return is_maximum == lies_above
    cell = judged.line.cells[judged.cell[index]]
    return (cell.upper if lies_above else cell.lower) is None
