"""The one exception for input that cannot be judged, and where each fault lies."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from pydantic import ValidationError

MAX_BYTES = 64 * 1024 * 1024
MAX_POINTS = 2_000_000
MAX_DEPTH = 32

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
        line = f"line {self.line}" if self.line else None
        place = " ".join(part for part in (self.file, line, self.pointer) if part)
        return f"{place}: {self.detail}" if place else self.detail

    def at(self, pointer: str) -> "Fault":
        """A fault in a file, tied to the measurement that names the file."""
        return replace(self, pointer=f"{pointer}/{self.field or 'file'}")

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}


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
    return short.encode("utf-8", "replace").decode()


def pointer_to(*path: str | int) -> str:
    """An RFC 6901 JSON pointer."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in path)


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
        detail = item["msg"].removeprefix("Value error, ")
        if item["type"] == "missing":
            path.append(item["loc"][-1])
            detail = f"`{path[-1]}` is required"
        elif key := getattr(item.get("ctx", {}).get("error"), "key", None):
            path.append(key)
        pointer = pointer_to(*path)
        # Of a union's branches, the one that ran our own check has the telling message.
        if pointer not in faults or item["type"] == "value_error":
            faults[pointer] = Fault(detail, pointer)
    return list(faults.values())
