"""What a comparison of two rule versions answers."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Literal, TypeAlias

from limitline.model.base import Open

Kind: TypeAlias = Literal["tightened", "loosened", "added", "removed", "changed"]


class Change(Open):
    """One thing that differs between two versions."""

    kind: Kind
    subject: str
    """`limit`, `rule`, `type`, `quantity`, `method`, `exemption`, `condition`, `attribute`,
    `sweep`, `channel`, `group`, `table` or `ruleset`."""
    name: str
    """The id of the rule (for a limit too), or the name of the other subject."""
    types: list[str] = []
    """The types that it touches; empty where it is not tied to types."""
    field: str | None = None
    """`min` or `max` for a limit, else the key that differs, such as `each.port`."""
    old: Any = None
    new: Any = None
    """For a limit: a number, the two ends of a slope over this range, or a formula."""
    by: float | None = None
    """How far a limit moved, in `unit`; for a slope, the most that it moved."""
    unit: str | None = None
    from_hz: float | None = None
    to_hz: float | None = None
    from_deg: float | None = None
    to_deg: float | None = None
    where: str | None = None
    """The range and conditions in words."""
    detail: str = ""
    """The whole change in one sentence."""


class Compared(Open):
    id: str
    version: str
    digest: str
    effective_from: date | None = None
    effective_to: date | None = None


class Differences(Open):
    types_added: list[str] = []
    types_removed: list[str] = []
    """A type's own rules come and go with it, and are not listed again."""
    changes: list[Change] = []
    """Whatever else can change a verdict."""
    editorial: list[Change] = []
    """Titles, notes and citations, which cannot."""


class Diff(Differences):
    """What differs between two versions."""

    old: Compared
    new: Compared


def differing(old: Any, new: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    """The dotted path and both values of each leaf that differs. A list is one leaf."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from differing(old.get(key), new.get(key), f"{path}.{key}" if path else key)
    elif old != new:
        yield path, old, new
