"""The one exception for input that cannot be judged, and where each fault lies."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from limitline.messages import Language, Message, code_of, say, translated

MAX_BYTES = 64 * 1024 * 1024
MAX_POINTS = 2_000_000
MAX_DEPTH = 32

UNCODED = "refused"
"""The code of a fault whose words are a library's or the system's."""

_MAX_FAULTS = 10
_MAX_DETAIL = 600


@dataclass(frozen=True)
class Fault:
    """One thing wrong: its cause and cure, at a JSON pointer or at a file and line."""

    detail: str
    pointer: str | None = None
    file: str | None = None
    line: int | None = None
    field: str | None = None
    """The document field that would settle an ambiguity, such as `unit` or `trace`."""
    choices: tuple[str, ...] | None = None

    def __str__(self) -> str:
        return self.in_language("en")

    def in_language(self, language: Language) -> str:
        """The place and the detail as one line."""
        line = translated(say("fault_line", line=self.line), language) if self.line else None
        place = " ".join(part for part in (self.file, line, self.pointer) if part)
        detail = self._detail_in(language)
        return f"{place}: {detail}" if place else detail

    def at(self, pointer: str) -> "Fault":
        """A fault in a file, tied to the measurement that names the file."""
        return replace(self, pointer=f"{pointer}/{self.field or 'file'}")

    def as_json(self, language: Language = "en") -> dict[str, Any]:
        given = {key: value for key, value in vars(self).items() if value is not None}
        return given | {
            "detail": self._detail_in(language),
            "code": code_of(self.detail) or UNCODED,
        }

    def _detail_in(self, language: Language) -> str:
        return str(clip(translated(self.detail, language), _MAX_DETAIL))


class Refusal(Exception):
    """Input that Limitline will not judge. The service answers 422, the command line exits 2."""

    def __init__(
        self,
        detail: str,
        *,
        pointer: str | None = None,
        file: str | None = None,
        line: int | None = None,
        field: str | None = None,
        choices: Iterable[str] | None = None,
    ) -> None:
        options = None if choices is None else tuple(clip(c, 60) for c in list(choices)[:50])
        self.faults = [
            Fault(
                clip(detail, _MAX_DETAIL),
                pointer and clip(pointer, 200),
                file and clip(file, 120),
                line,
                field,
                options,
            )
        ]

    def __str__(self) -> str:
        return "; ".join(str(fault) for fault in self.faults)

    @classmethod
    def of(cls, faults: Sequence[Fault]) -> "Refusal":
        """A refusal for several faults at once; the first few are kept."""
        refusal = cls("")
        refusal.faults = [cls(**vars(fault)).faults[0] for fault in faults[:_MAX_FAULTS]]
        return refusal


class TooLarge(Refusal):
    """Input over a size cap. The service answers 413."""


class NotFound(Refusal):
    """A rule set, version or type that is not held. 404 in a path, 422 in a document."""


def clip(text: str, length: int = 40) -> str:
    """Users' text made short and encodable, for quoting in a message."""
    short = text if len(text) <= length else text[: length - 1] + "…"
    short = short.encode("utf-8", "replace").decode()
    return Message(text.code, text.values, short) if isinstance(text, Message) else short


def pointer_to(*path: str | int) -> str:
    """An RFC 6901 JSON pointer."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in path)


def complaint(error: Mapping[str, Any]) -> str:
    """What one of Pydantic's errors says, with its code if one of our own checks raised it."""
    raised = getattr(error.get("ctx", {}).get("error"), "args", None)
    if raised and isinstance(raised[0], Message):
        return raised[0]
    with suppress(KeyError, ValueError):  # The catalogue has the common kinds.
        return say(f"invalid_{error['type']}", **error.get("ctx", {}))
    return str(error["msg"]).removeprefix("Value error, ")


def faults_in(error: ValidationError, data: Any) -> list[Fault]:
    """Pydantic's errors as faults that point into `data` and never echo it."""
    faults: dict[str, Fault] = {}
    for item in error.errors(include_url=False, include_input=False)[:100]:
        path: list[str | int] = []
        node = data
        for part in item["loc"]:  # A union's branch names stand in `loc` but not in the data.
            in_list = isinstance(node, list) and isinstance(part, int) and part < len(node)
            if in_list or (isinstance(node, dict) and part in node):
                node = node[part]
                path.append(part)
        detail = complaint(item)
        if item["type"] == "missing":
            path.append(item["loc"][-1])
            detail = say("field_required", name=path[-1])
        elif key := getattr(item.get("ctx", {}).get("error"), "key", None):
            path.append(key)
        pointer = pointer_to(*path)
        # Of a union's branches, the one that ran our own check has the telling message.
        if pointer not in faults or item["type"] == "value_error":
            faults[pointer] = Fault(detail, pointer)
    return list(faults.values())
