"""What a measurement says of itself that flatters a unit, and that nothing can confirm."""

from collections.abc import Iterator

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.series import Series
from limitline.messages import say
from limitline.model.verdict import Assumption


def on_the_lab_s_word(series: Series, equipment: Equipment) -> Iterator[Assumption]:
    spec, pointer = equipment.ruleset.quantities[series.quantity], series.pointer
    stated = series.uncertainty
    if not spec.exact and 0 in (stated.values() if isinstance(stated, dict) else [stated]):
        detail = say("zero_uncertainty", quantity=series.quantity)
        yield Assumption(code="zero_uncertainty", detail=detail, pointer=f"{pointer}/uncertainty")
    if series.u_cispr and series.u_cispr > (spec.u_cispr.value if spec.u_cispr else 0):
        detail = say("own_u_cispr", quantity=series.quantity, stated=f"{series.u_cispr:g}")
        if spec.u_cispr:
            held = f"{spec.u_cispr.value:g}"
            detail = say(
                "u_cispr_over_ours",
                quantity=series.quantity,
                stated=f"{series.u_cispr:g}",
                held=held,
            )
        yield Assumption(code="u_cispr", detail=detail, pointer=f"{pointer}/u_cispr")
    if spec.emission and series.is_sweep and _is_constant(series):
        detail = say("constant_trace", quantity=series.quantity)
        yield Assumption(code="constant_trace", detail=detail, pointer=pointer)
    for name, value in series.conditions.items():
        if value in equipment.ruleset.conditions[name].on_trust:
            detail = say("condition_on_trust", quantity=series.quantity, name=name, value=value)
            yield Assumption(code="max", detail=detail, pointer=f"{pointer}/conditions/{name}")


def _is_constant(series: Series) -> bool:
    """A receiver always shows some noise."""
    read = series.uncorrected.values if series.uncorrected else series.values
    return bool(np.fmax.reduce(read) == np.fmin.reduce(read))
