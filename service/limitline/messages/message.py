"""A sentence that remembers its code and values."""

from collections.abc import Mapping
from typing import Self

from limitline.messages.catalogue import labels, sentences


class Message(str):
    """The English sentence. Whatever builds another string from it leaves the code behind."""

    code: str
    values: Mapping[str, object]

    def __new__(cls, code: str, values: Mapping[str, object], english: str | None = None) -> Self:
        if english is None:
            english = (sentences("en").get(code) or labels("en")[code]).format_map(values)
        message = super().__new__(cls, english)
        message.code, message.values = code, values
        return message

    def __reduce__(self) -> tuple[type[Self], tuple[str, Mapping[str, object], str]]:
        return type(self), (self.code, self.values, str(self))


def say(code: str, /, **values: object) -> Message:
    """The catalogue's sentence for `code`, with `values` in its braces."""
    return Message(code, values)


def together(*parts: str) -> str:
    """Several sentences as one message. Empty ones are left out."""
    first, *others = [part for part in parts if part] or [""]
    return say("sentences", first=first, others=together(*others)) if others else first
