"""Which results share a plot: the limits of one emission for different detectors."""

from limitline.model.plots import Plot
from limitline.model.verdict import Result


def sharing_a_plot(plots: list[Plot], results: list[Result]) -> list[list[Plot]]:
    """Alone, an average limit would have the quasi-peak readings standing over it."""
    groups: list[list[Plot]] = []
    for plot in plots:
        fitting = (g for g in groups if all(_go_together(plot, other, results) for other in g))
        if group := next(fitting, None):
            group.append(plot)
        else:
            groups.append([plot])
    return groups


def _go_together(one: Plot, other: Plot, results: list[Result]) -> bool:
    first, second = results[one.result], results[other.result]
    detectors = {first.conditions.get("detector"), second.conditions.get("detector")}
    return (
        len(detectors - {None}) == 2
        and (first.quantity, first.unit) == (second.quantity, second.unit)
        and all(first.conditions.get(k) == second.conditions.get(k) for k in ("function", "source"))
        and any(
            a.x.min() < b.x.max() and b.x.min() < a.x.max()
            for a in one.limits
            for b in other.limits
        )
    )
