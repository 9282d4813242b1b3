"""Taking ports, conditions and serials from a file's name."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from limitline.messages import say
from limitline.model.document import FilePattern
from limitline.model.names import match, unknown
from limitline.model.refusal import Refusal
from limitline.rulebook.version import RuleVersion

_PART = re.compile(r"(\{[^{}]*\}|\*+)")
_TOUCHSTONE = re.compile(r"\.(s\d+p|ts|cti)$", re.IGNORECASE)
_NUMBER = r"[-+]?\d++(?:\.\d++)?"
_TEXT = ".+?"
_MOST_FIELDS = 12


def fields_for(
    filename: str, patterns: Sequence[FilePattern], version: RuleVersion | None
) -> tuple[dict[str, Any], str | None] | None:
    """What the first pattern that fits says of a file: a measurement's fields, and a serial."""
    name = _plain(re.split(r"[/\\]", filename)[-1])
    for pattern in patterns:
        expression, names = compiled(pattern.match, version)
        if found := expression.fullmatch(name):
            return _fields(pattern, list(zip(names, found.groups(), strict=True)), name)
    return None


@lru_cache(maxsize=256)
def compiled(pattern: str, version: RuleVersion | None) -> tuple[re.Pattern[str], list[str]]:
    """The expression, and the name of each of its groups. With no version, any name will do."""
    names: list[str] = []
    stretches = [""]
    for position, part in enumerate(_PART.split(_plain(pattern))):
        if position % 2 == 0:
            if "{" in part or "}" in part:
                raise Refusal(say("pattern_has_stray_brace", text=pattern), pointer="/match")
            stretches[-1] += re.escape(part)
        elif part.startswith("*"):
            stretches.append(".*?")
        else:
            name, spellings = _field(part[1:-1].strip(), version)
            if (name in names and name != "port") or len(names) == _MOST_FIELDS:
                raise Refusal(say("pattern_repeats_field", name=name), pointer="/match")
            names.append(name)
            if spellings == _TEXT:
                stretches.append("")
            stretches[-1] += f"({spellings})"
    # Free text ends at the first place where what follows it fits. Trying every other place
    # as well would take time that grows as a power of the name's length.
    expression = "".join(f"(?>{stretch})" for stretch in stretches[:-1]) + stretches[-1]
    return re.compile(expression, re.IGNORECASE), names


def _field(spelling: str, version: RuleVersion | None) -> tuple[str, str]:
    """The field's own name, and an expression for its values."""
    if version is None:
        return spelling, _TEXT
    ruleset = version.ruleset
    known = ["serial", "sample", "quantity", "detector", *ruleset.conditions]
    name = match(spelling, known)
    if name is None:
        raise Refusal(unknown(say("word_pattern_field"), spelling, known), pointer="/match")
    if name == "quantity":
        aliases = [alias for spec in ruleset.quantities.values() for alias in spec.aliases]
        return name, _any_of([*ruleset.quantities, *aliases])
    condition = ruleset.conditions.get(name)
    if condition is None or condition.kind == "text":
        return name, _TEXT
    words = [*condition.choices, *condition.aliases]
    if condition.kind == "number":
        return name, f"{_NUMBER}|{_any_of(words)}" if words else _NUMBER
    return name, _any_of(words)


def _any_of(words: Iterable[str]) -> str:
    """The longest first, so that out1 is not read as out, and out12 as neither."""
    longest_first = sorted({_plain(word) for word in words}, key=lambda word: (-len(word), word))
    options = (re.escape(word).replace("_", "[-_ ]?") for word in longest_first)
    return rf"(?:{'|'.join(options)})(?!\d)"


def _fields(
    pattern: FilePattern, values: list[tuple[str, str]], filename: str
) -> tuple[dict[str, Any], str | None]:
    fields = {name: getattr(pattern, name) for name in pattern.model_fields_set - {"match"}}
    ports = [value for name, value in values if name == "port"]
    named = {name: value for name, value in values if name != "port"}
    serial = named.pop("serial", None)
    fields |= {name: named.pop(name) for name in ("sample", "quantity") if name in named}
    if ports and _TOUCHSTONE.search(filename):
        fields["ports"] = ports
    elif ports:
        named["port"] = "-".join(ports)
    if named:
        fields["conditions"] = pattern.conditions | named
    return fields, serial


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("‐", "-")
