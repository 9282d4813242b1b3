"""A reading that the operator set with a control, a little short of its limit."""

import numpy as np

from limitline.engine.conditions import meets
from limitline.engine.lines.margins import Judged
from limitline.engine.numbers import NOISE, hertz
from limitline.engine.series import described
from limitline.engine.verdicts.groups import Group
from limitline.messages import say
from limitline.rulebook.format.terms import values_of
from limitline.rulebook.format.validity import Dialled


def allow_for_the_dial(dialled: Dialled, groups: list[Group]) -> None:
    """Where the unit shows that it can reach the limit, that reading stands in for the set one."""
    for group in groups:
        if not meets(group.conditions, dialled.when):
            continue
        proofs = [
            judged
            for other in groups
            if other.sample == group.sample and meets(other.conditions, dialled.proof)
            for judged in other.judged
            if not judged.series.can_only_fail
        ]
        for judged in group.judged:
            _allow(judged, proofs, dialled)


def _allow(judged: Judged, proofs: list[Judged], dialled: Dialled) -> None:
    short = (judged.margin < judged.threshold) & (judged.margin >= -dialled.tolerance - NOISE)
    proof = described({name: values_of(wanted)[0] for name, wanted in dialled.proof.items()})
    for index in np.flatnonzero(short).tolist():
        if not judged.line.cells[judged.cell[index]].band.only_at:
            continue
        f = judged.series.x.item(index)
        if _is_met_at(f, proofs):
            judged.final_margin = judged.final_margin.copy()
            judged.final_margin[index] = np.inf
            judged.notes.append(say("dialled_short", frequency=hertz(f), proof=proof))
        else:
            judged.notes.append(say("dialled_needs_proof", frequency=hertz(f), proof=proof))


def _is_met_at(f: float, proofs: list[Judged]) -> bool:
    met = [
        margin >= judged.threshold
        for judged in proofs
        for margin in judged.margin[(judged.series.x == f) & (judged.cell >= 0)]
    ]
    return bool(met) and all(met)
