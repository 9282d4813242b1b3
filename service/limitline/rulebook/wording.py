"""Rule data in short words, for comparisons and for printed tables."""

import json
from datetime import date
from typing import Any

from limitline.messages import say
from limitline.model.names import listed
from limitline.rulebook.format.terms import Value, When, values_of
from limitline.rulebook.format.validity import ValidRange


def figure(value: Any) -> str:
    """4.0 as 4, text as it stands, anything larger as JSON."""
    if value is None:
        return "none"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(figure(item) for item in value) + "]"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def circumstances(when: When, test: str | None = None) -> str:
    """`switch one_way, if tuned_mhz > 90`; empty where there are none."""
    parts = [
        f"{name} {' or '.join(sorted(figure(value) for value in values_of(wanted)))}"
        for name, wanted in sorted(when.items())
    ]
    return ", ".join([*parts, f"if {test}"] if test else parts)


def span(low: float | str | None, high: float | str | None, unit: str) -> str:
    """`10–76 MHz`; empty where there are no edges."""
    if low is None:
        return "" if high is None else f"up to {figure(high)} {unit}"
    if high is None:
        return f"from {figure(low)} {unit}"
    if low == high:
        return f"{figure(low)} {unit}"
    joint = " to " if isinstance(low, str) or isinstance(high, str) or low < 0 else "–"
    return f"{figure(low)}{joint}{figure(high)} {unit}"


def days(first: date | None, last: date | None) -> str:
    if first and last:
        return f"{first} to {last}"
    return f"from {first}" if first else f"until {last}" if last else "always"


def valid_values(valid: ValidRange) -> str:
    """The valid values in words."""
    if valid.min is not None and valid.max is not None:
        return say("from_to", low=f"{valid.min:g}", high=f"{valid.max:g}")
    if valid.min is not None:
        return say("at_least", number=f"{valid.min:g}")
    if valid.max is not None:
        return say("at_most", number=f"{valid.max:g}")
    return values_in_words(valid.values)


def values_in_words(values: list[Value]) -> str:
    return listed(f"{value:g}" if isinstance(value, float) else value for value in values)
