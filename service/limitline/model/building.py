"""A building's distribution chain, and the level diagram worked out from it."""

from itertools import pairwise
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import AfterValidator, Field, model_validator

from limitline.messages import say
from limitline.model.base import Basis, Closed, Name, Number, Open, Positive, Prose, Setting

MAX_FREQUENCIES = 200


def _not_negative(decibels: float) -> float:
    if decibels < 0:
        raise ValueError(say("loss_is_positive", loss=-decibels))
    return decibels


Loss: TypeAlias = Annotated[Number, Field(le=200), AfterValidator(_not_negative)]
Decibels: TypeAlias = Annotated[Number, Field(ge=-200, le=200)]
PerFrequency: TypeAlias = Decibels | Annotated[list[Decibels], Field(max_length=MAX_FREQUENCIES)]
"""One value for the whole band, or one for each of its frequencies."""


class Signal(Closed):
    """What enters the chain in one band."""

    frequencies_mhz: (
        Annotated[list[Positive | Name], Field(min_length=1, max_length=MAX_FREQUENCIES)]
        | Literal["channels"]
        | None
    ) = None
    """Numbers and channel names, or `channels` for the whole plan. Default: the rule set's."""
    level_dbuv: PerFrequency | None = None
    dish: Annotated[dict[Name, Number], Field(max_length=20)] | None = None
    """In place of a level: the inputs of the rule set's link budget."""
    cin_db: PerFrequency | None = None
    """Noise and intermodulation relative to the carrier: a C/N of 20 dB is -20."""

    @model_validator(mode="after")
    def _has_one_level(self) -> Self:
        if (self.level_dbuv is None) == (self.dish is None):
            raise ValueError(say("level_or_dish"))
        return self


class BoosterSettings(Closed):
    """A booster's controls in one band, each as the decibels that it takes off."""

    input_attenuation_db: Loss = 0
    input_tilt_db: Loss = 0
    """Taken off in full at the foot of the booster's band, and not at all at its top."""
    gain_reduction_db: Loss = 0
    """From the type's standard gain."""
    tilt_db: Loss = 0


class Link(Closed):
    """One item of the chain: a `part`, a `cable` with its `length_m`, or a plain `loss_db`."""

    name: Name | None = None
    part: Name | None = None
    """A type of the rule set that holds the parts."""
    path: Name | None = None
    """The way through a part that has several, such as `through` or `tap`."""
    conditions: Annotated[dict[Name, Setting], Field(max_length=20)] = {}
    """Whatever the part's loss depends on, such as its switch."""
    settings: Annotated[dict[Name, BoosterSettings], Field(max_length=20)] = {}
    """For a booster, by band."""
    cable: Name | None = None
    length_m: Annotated[Positive, Field(le=10_000)] | None = None
    loss_db: Loss | Annotated[dict[Name, Loss], Field(max_length=20)] | None = None
    """In every band, or by band."""

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if [self.part, self.cable, self.loss_db].count(None) != 2:
            raise ValueError(say("part_cable_or_loss"))
        if (self.cable is None) != (self.length_m is None):
            raise ValueError(say("cable_needs_length"))
        if self.part is None and (self.path or self.conditions or self.settings):
            raise ValueError(say("keys_of_a_part"))
        return self


class CableLoss(Closed):
    """A cable's attenuation table."""

    frequencies_mhz: Annotated[list[Positive], Field(min_length=1, max_length=MAX_FREQUENCIES)]
    loss_db_per_km: list[Annotated[Positive, Field(le=100_000)]]

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        if len(self.frequencies_mhz) != len(self.loss_db_per_km):
            raise ValueError(say("one_loss_each"))
        if any(low >= high for low, high in pairwise(self.frequencies_mhz)):
            raise ValueError(say("frequencies_ascend"))
        return self


class Building(Closed):
    """The path from the antennas to one outlet."""

    signals: Annotated[dict[Name, Signal], Field(min_length=1, max_length=20)]
    """By band."""
    chain: Annotated[list[Link], Field(min_length=1, max_length=100)]
    cables: Annotated[dict[Name, CableLoss], Field(max_length=20)] = {}
    """Cables that the rule set does not hold, from their makers' data."""
    note: Prose | None = None


class Column(Open):
    """One frequency of the diagram."""

    band: str
    frequency_hz: float
    channel: str | None = None


class Stage(Open):
    """The signal after one item of the chain. Each list has one entry for each column."""

    name: str
    kind: Literal["source", "booster", "part", "cable", "loss"]
    type: str | None = None
    """The part's or cable's type."""
    gain_db: list[float]
    """Output minus input, so a loss is negative."""
    level_dbuv: list[float]
    cin_db: list[float | None]
    """Of everything up to here; null in a band that has no CIN."""
    basis: list[Basis]
    """Of the least certain figure behind the gain."""
    alternatives_db: list[list[float]]
    """The other gains that an inferred cell could give."""
    rules: list[str] = []
    """The rules of the parts' rule set that gave the figures."""
    input_dbuv: list[float] | None = None
    """A booster's level after its input attenuator and tilt. The rest are a booster's too."""
    standard_gain_db: list[float] | None = None
    rated_output_dbuv: list[float | None] | None = None
    own_cin_db: list[float | None] | None = None


class LinkBudget(Open):
    """How a band's level follows from its dish."""

    band: str
    formula: str
    values: dict[str, float]
    """The inputs, defaults included, and the steps."""
    level_dbuv: float


class LevelDiagram(Open):
    """Levels along the chain. The first stage is the source, and the last is the outlet."""

    parts_ruleset: str
    parts_version: str
    parts_digest: str
    columns: list[Column]
    stages: list[Stage]
    link_budgets: list[LinkBudget] = []
    notes: list[str] = []
