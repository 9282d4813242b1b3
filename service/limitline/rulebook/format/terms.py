"""The small types that rule files are written in."""

from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, Field, StringConstraints

from limitline.model.base import Closed, Name, Number, Prose
from limitline.model.names import unknown
from limitline.model.units import UNITS, find_unit
from limitline.rulebook.formula import parse


def _parsed(text: str) -> str:
    parse(text)
    return text


def _spelt(spelling: str) -> str:
    if unit := find_unit(spelling):
        return unit.name
    raise ValueError(unknown("unit", spelling, UNITS))


Expression: TypeAlias = Annotated[str, AfterValidator(_parsed)]
Amount: TypeAlias = Number | Expression
UnitName: TypeAlias = Annotated[str, AfterValidator(_spelt)]
FrequencyUnit: TypeAlias = Literal["Hz", "kHz", "MHz", "GHz"]
Identifier: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,59}$")]
RulesetId: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9-]{0,59}$")]
Version: TypeAlias = Annotated[
    str, StringConstraints(pattern=r"^[0-9A-Za-z][0-9A-Za-z.-]{0,29}\.[1-9][0-9]{0,5}$")
]
Let: TypeAlias = Annotated[dict[Identifier, Amount], Field(max_length=40)]
"""Named values, worked out in order; each may use those before it."""
Value: TypeAlias = Number | Name
When: TypeAlias = dict[Identifier, Value | Annotated[list[Value], Field(min_length=1)]]
"""Conditions, each with the value or values that it must have."""


def values_of(wanted: Value | list[Value]) -> list[Value]:
    return wanted if isinstance(wanted, list) else [wanted]


class Citation(Closed):
    """Where a requirement stands. A rule's citation overrides its table's, key by key."""

    document: Prose | None = None
    """Default: the rule set's `document`."""
    section: Name | None = None
    table: Name | None = None
    method: Name | None = None
