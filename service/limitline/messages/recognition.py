"""Finding the code of a sentence that is only English text, as in every stored verdict."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from string import Formatter
from typing import cast

from limitline.messages.catalogue import rule_notes, sentences
from limitline.messages.message import Message, say, together

# A template with fewer letters of its own, such as "{first} or {second}", would fit almost any
# sentence. It is looked for only within the values of another.
_FEWEST_LETTERS = 6
_LONGEST_TEXT = 2000
_DEEPEST = 6
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=\S)")
_THREE_WORDS = re.compile(r"[A-Za-z]+ [a-z]+ [a-z]+")
_MOST_SENTENCES = 8
_QUOTES = ("'", '"', "`", "“")
_USERS_TEXT = {"file", "filename", "path", "name", "text", "sheet", "serial", "model"}


@dataclass(frozen=True)
class _Pattern:
    code: str
    words: list[str]
    """What stands before, between and after the values."""
    names: list[str]
    letters: int

    def values_in(self, text: str) -> dict[str, str] | None:
        if not self.names:
            return {} if text == self.words[0] else None
        if not (text.startswith(self.words[0]) and text.endswith(self.words[-1])):
            return None
        rest = text[len(self.words[0]) : len(text) - len(self.words[-1])]
        values = {}
        for name, following in zip(self.names, self.words[1:-1], strict=False):
            values[name], found, rest = rest.partition(following)
            if not found:
                return None
        return values | {self.names[-1]: rest}


def recognised(text: str, *, as_value: bool = False) -> str:
    """`text` as a `Message` if the catalogue has its words, and otherwise as it is."""
    return text if isinstance(text, Message) else _recognised(text, int(as_value))


def is_users_text(code: str, name: str) -> bool:
    """Whether a value quotes the user, and so stays as it is in every language."""
    return name in _USERS_TEXT or is_quoted(code, name)


def is_quoted(code: str, name: str) -> bool:
    template = sentences("en").get(code, "")
    return any(f"{quote}{{{name}}}" in template for quote in _QUOTES)


@lru_cache(maxsize=4096)
def _recognised(text: str, depth: int) -> str:
    if len(text) > _LONGEST_TEXT or depth > _DEEPEST:
        return text
    if text in rule_notes():
        return say("rule_note", note=text)
    whole = max(_whole(text, depth), _after_label(text), key=_sureness)
    if whole and not any(_SENTENCE_END.search(str(value)) for value in whole.values.values()):
        return whole
    # A value may have swallowed the sentences after it, so the shortest opening is tried.
    for end in list(_SENTENCE_END.finditer(text))[:_MOST_SENTENCES]:
        if first := _whole(text[: end.start()], 0):
            others = _recognised(text[end.end() :], depth)
            if isinstance(others, Message) or not whole:
                return together(first, others)
    return whole or text


def _after_label(text: str) -> Message | None:
    """A sentence that follows a name or a range, as in "2. Trunk: …"."""
    label, colon, rest = text.partition(": ")
    detail = _whole(rest, 0) if colon else None
    return say("with_label", name=label, detail=detail) if detail else None


def _sureness(message: Message | None) -> int:
    """How many letters of the catalogue's own it rests on."""
    if message is None:
        return -1
    if message.code == "with_label":
        return _sureness(cast(Message, message.values["detail"]))
    own = message if message.code == "rule_note" else sentences("en")[message.code]
    return sum(map(str.isalpha, re.sub(r"\{.*?\}", "", own)))


def _whole(text: str, depth: int) -> Message | None:
    for note in (text, f"{text}."):
        if note in rule_notes():
            return say("rule_note", note=note)
    for pattern in _patterns():
        if pattern.letters < _FEWEST_LETTERS and not depth:
            break
        if (values := pattern.values_in(text)) is not None:
            for name, value in values.items():
                if not is_users_text(pattern.code, name):
                    values[name] = _recognised(value, depth + 1)
            if pattern.letters >= _FEWEST_LETTERS or not any(map(_is_prose, values.values())):
                return Message(pattern.code, values, text)
    return None


def _is_prose(value: str) -> bool:
    """Unknown English is better left whole than with its "of" and "and" translated."""
    return not isinstance(value, Message) and bool(_THREE_WORDS.search(value))


@cache
def _patterns() -> list[_Pattern]:
    """Those with the most letters of their own come first, as they are the surest."""
    patterns = [_pattern(code, template) for code, template in sentences("en").items()]
    return sorted(filter(None, patterns), key=lambda pattern: -pattern.letters)


def _pattern(code: str, template: str) -> _Pattern | None:
    words, names = [""], []
    for literal, name, _, _ in Formatter().parse(template):
        words[-1] += literal
        if name is not None:
            names.append(name)
            words.append("")
    letters = sum(map(str.isalpha, "".join(words)))
    readable = all(words[1:-1]) and all(name.isidentifier() for name in names)
    return _Pattern(code, words, names, letters) if readable and letters else None
