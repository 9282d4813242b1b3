"""What a result lacks, in as few lines as say all of it."""

import re
from collections.abc import Iterable

from limitline.model.verdict import Missing
from limitline.reports.figures import frequency
from limitline.reports.words import Words

# The engine's sentences hold figures that no field does. Any other sentence is shown as it is.
_SENTENCES = {
    "step": r"needs readings at most (?P<step>.+) apart",
    "rbw": r"the resolution bandwidth must be (?P<wanted>.+), not (?P<stated>.+)",
    "rbw_unstated": r"the resolution bandwidth must be (?P<wanted>.+); state `rbw_hz`",
    "points": r"the sweep must have at least (?P<wanted>\d+) points, not (?P<stated>\d+)",
    "detector": r".*[Nn]eeds a reading with the (?P<detector>\w+) detector or a higher one",
    "nothing": r"no readings|There is no reading",
    "holes": r"\d+ (point\(s\)|points of the trace) have no reading",
    "pattern": r"The pattern has a gap of (?P<gap>\S+) .*; the largest step is (?P<step>\S+)",
    "uses": r"The limit depends on the (?P<quantity>\w+) measured under the same conditions",
    "any_of": r"No reading at (?P<places>.+ or .+)",
    "unit": r"This unit was not measured under .*|the other units have a level here, .*",
}


def missing_lines(items: list[Missing], words: Words) -> list[str]:
    """A line for each cause, with its ranges and with all the conditions that lack the same."""
    by_cause: dict[tuple[str, str], list[Missing]] = {}
    for item in items:
        conditions = words.conditions(item.conditions, item.sample)
        by_cause.setdefault((conditions, _why(item, words)), []).append(item)
    by_line: dict[str, list[str]] = {}
    for (conditions, why), alike in by_cause.items():
        by_line.setdefault(words.labelled(_places(alike, words), why), []).append(conditions)
    return [
        words.bracketed(line, words("semicolon").join(filter(None, conditions)))
        for line, conditions in by_line.items()
    ]


def _places(items: list[Missing], words: Words) -> str:
    points = sorted({item.frequency_hz for item in items if item.frequency_hz is not None})
    return words.joined(
        [
            *(words.span(*ends) for ends in _joined((m.from_hz, m.to_hz) for m in items)),
            *(words.angles(*ends) for ends in _joined((m.from_deg, m.to_deg) for m in items)),
            *map(frequency, points),
        ]
    )


def _joined(ranges: Iterable[tuple[float | None, float | None]]) -> list[tuple[float, float]]:
    """Ranges that touch or overlap become one."""
    joined: list[tuple[float, float]] = []
    for low, high in sorted((a, b) for a, b in ranges if a is not None and b is not None):
        if joined and low <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(high, joined[-1][1])
        else:
            joined.append((low, high))
    return joined


def _why(item: Missing, words: Words) -> str:
    ranged = item.from_hz is not None or item.from_deg is not None
    # Where there is a range, the engine's sentence opens with it.
    cause = (item.detail.split(": ", 1)[-1] if ranged else item.detail).rstrip(".")
    for key, pattern in _SENTENCES.items():
        if found := re.fullmatch(pattern, cause):
            values = {name: _worded(name, text, words) for name, text in found.groupdict().items()}
            return words(f"cause.{key}", **values)
    kind = words(f"missing.{item.kind}")
    if cause.startswith(("Not measured", "No reading at")):
        return kind
    if words.lang == "en":
        return cause
    for text in (cause, f"{cause}.", item.detail):
        if (said := words.sentence(text)) != text:
            return said
    return f"{kind} [{cause}]"


def _worded(name: str, text: str, words: Words) -> str:
    if name == "quantity":
        return words.named("quantities", text)
    if name == "places":
        return words.joined(text.split(" or "))
    low, to, high = text.partition(" to ")
    return words("span", low=low, high=high) if to else words.term(name, text)
