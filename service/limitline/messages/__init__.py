"""The sentences that users read, by code, in English and Japanese.

The words are in `en/*.po` and `ja/*.po`, one file for each part of the service.
"""

from functools import cache
from pathlib import Path
from typing import Literal, Self, TypeAlias

Language: TypeAlias = Literal["en", "ja"]


class Message(str):
    """An English sentence that remembers its code and values, so that it can be translated."""

    code: str
    values: dict[str, object]

    def __new__(cls, code: str, values: dict[str, object]) -> Self:
        message = super().__new__(cls, templates("en")[code].format_map(values))
        message.code, message.values = code, values
        return message

    def __reduce__(self) -> tuple[type[Self], tuple[str, dict[str, object]]]:
        return type(self), (self.code, self.values)

    def in_language(self, language: Language) -> str:
        values = {
            name: value.in_language(language) if isinstance(value, Message) else value
            for name, value in self.values.items()
        }
        return templates(language)[self.code].format_map(values)


def say(code: str, /, **values: object) -> Message:
    """The catalogue's sentence for `code`, with `values` in its braces."""
    return Message(code, values)


@cache
def templates(language: Language) -> dict[str, str]:
    from babel.messages.pofile import read_po

    found = {}
    for path in sorted((Path(__file__).parent / language).glob("*.po")):
        with path.open("rb") as file:
            found |= {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}
    return found
