"""A house set's way to move its base's limits without restating them."""

from math import inf
from typing import Annotated, Self, TypeAlias

from pydantic import Field, model_validator

from limitline.messages import say
from limitline.model.base import Closed, Name, Number, Positive, Prose
from limitline.model.units import UNITS
from limitline.rulebook.format.terms import FrequencyUnit, UnitName

Names: TypeAlias = Name | Annotated[list[Name], Field(min_length=1, max_length=200)]
Frequency: TypeAlias = Annotated[Number, Field(ge=0, le=1e15)]


class Tightening(Closed):
    """Moves each selected maximum down and each minimum up. Every given selector must match."""

    by: Annotated[Positive, Field(le=1e12)]
    unit: UnitName
    quantity: Names | None = None
    rule: Names | None = None
    type: Names | None = None
    """Types or families."""
    from_: Frequency | None = Field(None, alias="from")
    to: Frequency | None = None
    frequency_unit: FrequencyUnit = "MHz"
    from_hz: Frequency | None = None
    to_hz: Frequency | None = None
    """The range as results give it, in place of `from` and `to`."""
    note: Prose | None = None

    @model_validator(mode="after")
    def _check_the_range(self) -> Self:
        if None not in (self.from_, self.from_hz) or None not in (self.to, self.to_hz):
            raise ValueError(say("band_edge_twice"))
        low, high = self.range_hz or (0, 0)
        if low > high:
            raise ValueError(say("tighten_range_reversed"))
        return self

    @property
    def range_hz(self) -> tuple[float, float] | None:
        scale = UNITS[self.frequency_unit].scale
        low = self.from_hz if self.from_ is None else self.from_ * scale
        high = self.to_hz if self.to is None else self.to * scale
        if low is None and high is None:
            return None
        return -inf if low is None else low, inf if high is None else high

    @property
    def names_its_limits(self) -> bool:
        return self.quantity is not None or self.rule is not None


def names_in(selector: str | list[str] | None) -> list[str]:
    return [selector] if isinstance(selector, str) else selector or []
