"""One limit, and one band's range, in the words of a printed table."""

from typing import Any

from limitline.rulebook.format.rules import Band, Limit, Rule
from limitline.rulebook.pages.markdown import code
from limitline.rulebook.wording import figure


def amount(value: Any) -> str:
    if isinstance(value, tuple):
        return f"{figure(value[0])} → {figure(value[1])}"
    return code(value) if isinstance(value, str) else figure(value)


def cell(limit: Limit, rule: Rule) -> str:
    at_least, at_most = (">", "\\<") if limit.strict else ("≥", "≤")
    sides = [
        f"{sign} {amount(value)}"
        for sign, value in ((at_least, limit.min), (at_most, limit.max))
        if value is not None
    ]
    nominal = f"{amount(limit.nominal)} " if limit.nominal else ""
    for width, unit in ((limit.within, ""), (limit.within_percent, " %")):
        if width is not None:
            sides.append(f"{nominal}±{figure(width)}{unit}{' exclusive' * limit.strict}")
    words = ", ".join(sides) or ("not held" if rule.not_held else "no limit")
    if isinstance(limit, Band) and limit.slope == "log":
        words += " (log)"
    basis = limit.basis or rule.basis
    if basis == "inferred":
        others = ", ".join(figure(other) for other in limit.alternatives)
        return f"**{words}**†" + (f" (or {others})" if others else "")
    return words if basis == "printed" else f"{words} ({basis})"


def heading(band: Band, unit: str) -> str:
    low = "" if band.low is None else "over " * (band.above is not None) + amount(band.low)
    high = "" if band.high is None else "under " * (band.below is not None) + amount(band.high)
    if not (low and high):
        return f"from {low} {unit}" if low else f"up to {high} {unit}" if high else "everywhere"
    plain = all(edge[0].isdigit() for edge in (low, high))
    return f"{low} {unit}" if low == high else f"{low}{'–' if plain else ' to '}{high} {unit}"
