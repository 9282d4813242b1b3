"""Where only one source is limited, a peak over its limit stops a pass until it is tagged."""

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.holds import hold
from limitline.engine.lines.margins import Judged
from limitline.engine.series import Series
from limitline.engine.sweeps.peaks import in_decibels
from limitline.engine.sweeps.pool import Pool
from limitline.engine.sweeps.skirts import Skirts
from limitline.engine.sweeps.steps import Steps
from limitline.messages import say
from limitline.model.units import Unit
from limitline.model.verdict import Assumption


def names_its_source(series: Series, equipment: Equipment) -> bool:
    """The lab has said what each of these readings is of. That cannot be said of a sweep."""
    return not series.is_sweep and not series.stated.isdisjoint(equipment.version.tags)


def await_tags(group: list[Judged], steps: Steps, unit: Unit | None) -> None:
    """The readings of other sources have no limit, and take their peaks out of the sweeps."""
    named = [judged for judged in group if names_its_source(judged.series, steps.equipment)]
    for judged in named:
        series = judged.series
        judged.final_margin = np.full(series.x.size, np.inf)
        if (judged.margin < judged.threshold).any():
            assumed = Assumption(
                code="source", detail=say("not_the_source"), pointer=series.pointer
            )
            series.assumptions = [*series.assumptions, assumed]
    pool = Pool((judged, judged.cell >= 0) for judged in named)
    levels_db = pool.column(lambda judged: in_decibels(judged.values, unit))
    for judged in group:
        if names_its_source(judged.series, steps.equipment):
            continue
        judged.rank[:] = 1
        shows_nothing = judged.reads_low & (judged.margin >= judged.threshold)
        judged.final_margin = np.where(shows_nothing, np.inf, judged.margin)
        if pool.x.size and judged.series.read_x.size:
            _, explained = Skirts(judged.series, steps, unit).of(pool.x, levels_db)
            judged.final_margin[explained] = np.inf
        judged.awaiting = judged.final_margin < judged.threshold
        if judged.awaiting.any():
            series = judged.series
            untagged = hold("untagged_peak", say("tag_each_peak"), series.pointer, "remeasure")
            series.holds = [*series.holds, untagged]
