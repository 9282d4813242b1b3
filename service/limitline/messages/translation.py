"""Putting a sentence into the reader's language."""

import re
from collections.abc import Mapping
from string import Formatter

from limitline.messages.catalogue import Language, rule_notes, templates
from limitline.messages.message import Message
from limitline.messages.recognition import is_quoted, is_users_text, recognised

_ID = re.compile(r"[\w.]+")


def translated(text: str, language: Language, *, phrase: bool = False) -> str:
    """A sentence of Limitline's in `language`. One that the catalogue lacks stays as it is.

    A `phrase`, such as a formula, is recognised by fewer words than a sentence.
    """
    return text if language == "en" else _in(recognised(text, as_value=phrase), language, {})


def with_titles(text: str, language: Language, titles: Mapping[str, str]) -> str:
    """As `translated`, for a reader who knows a quantity by its title and not by its id."""
    return _in(recognised(text), language, titles)


def code_of(text: str) -> str | None:
    """The code of a sentence. Of several together, that of the first."""
    message = recognised(text)
    if not isinstance(message, Message):
        return None
    first = message.values.get({"sentences": "first", "with_label": "detail"}.get(message.code, ""))
    return code_of(first) if isinstance(first, str) else message.code


def _in(text: str, language: Language, titles: Mapping[str, str]) -> str:
    if not isinstance(text, Message):
        return text
    if text.code == "rule_note":
        return rule_notes().get(text, text) if language == "ja" else text
    values = dict(text.values)
    for name, value in values.items():
        if isinstance(value, Message):
            values[name] = _in(value, language, titles)
        elif name == "name" and str(value) in titles and not is_quoted(text.code, name):
            values[name] = titles[str(value)]
        elif isinstance(value, str) and not is_users_text(text.code, name):
            said = value if value in titles else recognised(value, as_value=True)
            if not isinstance(said, Message):
                said = _ID.sub(lambda found: titles.get(found[0], found[0]), said)
            values[name] = _in(said, language, titles)
    return _Filler().vformat(templates(language)[text.code], (), values)


class _Filler(Formatter):
    """A value that was read back from an English sentence is text, and already formatted."""

    def format_field(self, value: object, format_spec: str) -> str:
        return value if isinstance(value, str) else format(value, format_spec)
