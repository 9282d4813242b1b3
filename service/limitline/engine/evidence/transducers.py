"""When a receiver's reading is the quantity that is limited, and when it needs a transducer."""

from dataclasses import replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.corrections import Corrected
from limitline.engine.holds import hold
from limitline.engine.series import Series
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import Trace
from limitline.model.verdict import Hold

_CLAMP = "clamp_factor"


def through_the_clamp(
    corrected: Corrected, quantity: str, equipment: Equipment, pointer: str
) -> Trace:
    """The corrected trace. A clamp factor is dB(pW) less dB(µV), so it changes the unit."""
    if _CLAMP not in corrected.kinds:
        return corrected.trace
    if equipment.ruleset.quantities[quantity].transducer != _CLAMP:
        detail = say("clamp_factor_unfit", quantity=quantity)
        raise Refusal(detail, pointer=f"{pointer}/corrections")
    return replace(corrected.trace, unit="dBpW")


def clamp_doubts(series: Series, corrected: Corrected, equipment: Equipment) -> list[Hold]:
    """A clamp factor that was left out, or given both as a correction and to a method."""
    if equipment.ruleset.quantities[series.quantity].transducer != _CLAMP:
        return []
    has_factor = _CLAMP in corrected.kinds
    if series.working and has_factor:
        inputs = [value for name, value in series.working.inputs.items() if name != "reading"]
        if any(np.any(value) for value in inputs):
            detail = say("correction_twice", first=_CLAMP, second=series.working.method)
            return [hold("correction_twice", detail, series.pointer)]
    if not series.working and not has_factor and corrected.as_read.unit == "dBm":
        detail = say("transducer_missing", quantity=series.quantity)
        return [hold("transducer_missing", detail, series.pointer)]
    return []
