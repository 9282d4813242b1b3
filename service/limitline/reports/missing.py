"""What a result lacks, in as few lines as say all of it."""

import re

from limitline.model.verdict import Missing
from limitline.reports.figures import frequency
from limitline.reports.words import Words

# The engine's sentences hold figures that no field does. Any other sentence is shown as it is.
_SENTENCES = {
    "step": re.compile(r"needs readings at most (?P<step>.+) apart"),
    "rbw": re.compile(r"the resolution bandwidth must be (?P<wanted>.+), not (?P<stated>.+)"),
    "rbw_unstated": re.compile(r"the resolution bandwidth must be (?P<wanted>.+); state `rbw_hz`"),
    "points": re.compile(
        r"the sweep must have at least (?P<wanted>\d+) points, not (?P<stated>\d+)"
    ),
    "detector": re.compile(
        r".*[Nn]eeds a reading with the (?P<detector>\w+) detector or a higher one"
    ),
    "nothing": re.compile(r"no readings"),
}
_SAID_BY_KIND = re.compile(r"Not measured.*|No reading at .*|\d+ point\(s\) have no reading")


def missing_lines(items: list[Missing], words: Words) -> list[str]:
    """Touching ranges are joined, and what several conditions lack alike is said once."""
    by_conditions: dict[str, list[Missing]] = {}
    for item in items:
        joined = by_conditions.setdefault(words.conditions(item.conditions, item.sample), [])
        if joined and _continues(item, joined[-1]):
            joined[-1] = joined[-1].model_copy(update={"to_hz": item.to_hz})
        else:
            joined.append(item)
    by_line: dict[str, dict[str, None]] = {}
    for conditions, joined in by_conditions.items():
        for item in joined:
            by_line.setdefault(_line(item, words), {})[conditions] = None
    return [
        words.bracketed(line, words("semicolon").join(filter(None, conditions)))
        for line, conditions in by_line.items()
    ]


def _continues(item: Missing, earlier: Missing) -> bool:
    touching = item.from_hz is not None and item.from_hz == earlier.to_hz
    return touching and (item.kind, _cause(item)) == (earlier.kind, _cause(earlier))


def _cause(item: Missing) -> str:
    """The engine's sentence, without the range that it opens with."""
    ranged = item.from_hz is not None or item.from_deg is not None
    return (item.detail.split(": ", 1)[-1] if ranged else item.detail).rstrip(".")


def _line(item: Missing, words: Words) -> str:
    where = words.span(item.from_hz, item.to_hz) or words.angles(item.from_deg, item.to_deg)
    cause = _cause(item)
    if words.lang == "en":
        return words.labelled(where, "Not measured" if cause.startswith("Not measured") else cause)
    where = where or ("" if item.frequency_hz is None else frequency(item.frequency_hz))
    for key, pattern in _SENTENCES.items():
        if found := pattern.fullmatch(cause):
            values = {
                name: words.term(name, text).replace(" to ", "～")
                for name, text in found.groupdict().items()
            }
            return words.labelled(where, words(f"cause.{key}", **values))
    line = words.labelled(where, words(f"missing.{item.kind}"))
    return line if _SAID_BY_KIND.fullmatch(cause) else f"{line} [{cause}]"
