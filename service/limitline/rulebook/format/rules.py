"""Tables, their rules and the bands of each limit line."""

from datetime import date
from typing import Annotated, Literal, TypeAlias

from pydantic import Field, StrictBool

from limitline.model.base import Basis, Closed, Name, Number, Positive, Prose, Title
from limitline.rulebook.format.terms import (
    Amount,
    Citation,
    Expression,
    FrequencyUnit,
    Identifier,
    Let,
    UnitName,
    Value,
    When,
)
from limitline.rulebook.format.validity import Dialled, ValidRange
from limitline.rulebook.format.vocabulary import Check

MOST_BANDS = 200

Level: TypeAlias = Amount | tuple[Amount, Amount]
"""A number, a formula, or the values at the two ends of a slope."""


class Limit(Closed):
    """One cell of a table: `min`, `max`, both, or `within` about `nominal`."""

    min: Level | None = None
    max: Level | None = None
    nominal: Amount = 0.0
    within: Positive | None = None
    within_percent: Positive | None = None
    strict: StrictBool = False
    """The clause says "less than": a reading equal to the limit fails."""
    basis: Basis | None = None
    """Default: the rule's."""
    alternatives: Annotated[list[Number | None], Field(max_length=12)] = []
    """Other readings of an inferred cell's one number; null stands for no limit."""
    note: Prose | None = None


class Band(Limit):
    """A limit over a range of frequency or angle. Edges are inclusive but for `above`, `below`."""

    from_: Amount | None = Field(None, alias="from")
    above: Amount | None = None
    to: Amount | None = None
    below: Amount | None = None
    slope: Literal["linear", "log"] = "linear"
    when: When = {}
    if_: Expression | None = Field(None, alias="if")
    at: list[Number | Annotated[list[Number], Field(min_length=1)]] = []
    """Required frequencies, in place of a sweep. A list is met by any of its members."""
    at_within: Positive | None = None
    """How far from a required frequency a reading may lie. Default: the set's tolerance."""
    only_at: StrictBool = False
    """The limit is judged at the required frequencies and nowhere else."""
    step: Positive | None = None
    """The largest step, where the standard sets one."""
    rbw_hz: Positive | tuple[Positive, Positive] | None = None
    """The resolution bandwidth, or range of them, that the method prescribes here."""
    reference_bandwidth_hz: Positive | None = None
    """A level read in a narrower bandwidth is raised to this one."""
    min_points: int | None = None
    """The fewest points that a sweep may have."""
    if_posted: StrictBool = False
    """Readings here are judged, but none is asked for."""
    reverse: StrictBool = False
    """The signal runs from output to input here."""

    @property
    def required(self) -> list[list[float]]:
        return [entry if isinstance(entry, list) else [entry] for entry in self.at]

    @property
    def low(self) -> float | str | None:
        return self.above if self.from_ is None else self.from_

    @property
    def high(self) -> float | str | None:
        return self.below if self.to is None else self.to


class Planned(Closed):
    """A required value that follows from the equipment's attributes."""

    value: Value | None = None
    formula: Expression | None = None
    """May give several values, of which any one will do."""
    if_: Expression | None = Field(None, alias="if")


Required: TypeAlias = Value | Annotated[list[Value], Field(min_length=1)] | Planned


class Source(Closed):
    """What the rule's quantity follows from, when it is not posted itself."""

    operation: Literal["formula", "ripple", "difference", "declared"]
    quantity: Identifier | None = None
    when: When = {}
    unless: When = {}
    formula: Expression | None = None
    """`formula`: in terms of `reading`. `declared`: of attributes and posted conditions."""
    window: Positive | None = None
    """`ripple`: the width of a sliding window. Default: the whole band."""
    factor: Positive = 1
    """`ripple`: multiplies maximum minus minimum."""
    line: tuple[Number, Number] | None = None
    """`ripple`: taken about the straight line between these levels at the band's ends."""
    reference: dict[Identifier, Value] = {}
    """`difference`: the conditions in which the reading to subtract differs."""


class Total(Closed):
    """List every emission, and their sum, when one exceeds this fraction of the limit."""

    above_fraction: Positive
    note: Prose
    """Why a sum over the limit makes the result provisional instead of failing it."""


class Rule(Closed):
    """One row of a table. Its key in `rules` is its id, which stays across versions."""

    quantity: Identifier
    title: Title | None = None
    """Default: the quantity's."""
    types: list[Name] | None = None
    group: Identifier | None = None
    clause: Citation = Citation()
    basis: Basis | None = None
    need: Literal["required", "if_posted", "optional"] = "required"
    """`if_posted` counts only when posted; `optional` is shown and never blocks a pass."""
    required_if: Expression | None = None
    """Where this does not hold of the equipment's attributes, the rule is `if_posted`."""
    if_: Expression | None = Field(None, alias="if")
    """Applies only where this holds of the equipment's attributes."""
    effective_from: date | None = None
    effective_to: date | None = None
    replaces: list[Name] = []
    """Rules that do not apply while this one does."""
    alternative_of: Name | None = None
    """This is another reading of that rule: never reported, it can make it provisional."""
    when: When = {}
    unless: When = {}
    valid: dict[Identifier, ValidRange] = {}
    """Its conditions of test, beside those that the set's `test_conditions` give it."""
    dialled: Dialled | None = None
    partial: StrictBool = False
    """Another rule has the quantity's other bands, and takes readings that lie in none of these."""
    each: dict[Identifier, Annotated[list[Required], Field(max_length=100)]] = {}
    """A full scope needs every combination of these values."""
    parts: dict[Identifier, list[Name] | Identifier] = {}
    """Conditions by which it may be answered in parts. A full scope then needs every part: those
    listed, or those that a quantity's rules need. An answer that states no part is for all."""
    detector: Name | None = None
    sweep: Identifier | None = None
    """A name from the rule set's `sweeps`. Without it, a band needs its `at`, or any reading."""
    whole_range: tuple[Positive, Positive] | None = None
    """The range that a scan's points are spread over. Default: the span of the bands."""
    listed: StrictBool = False
    """Its sources are listed, not swept: one reading or a `searched` range is enough."""
    until_tagged: StrictBool = False
    """Its limit is one source's. A peak over it stops a pass until the lab names its source."""
    source: Source | None = Field(None, alias="from")
    uses: dict[Identifier, Identifier] = {}
    """Variables that stand for another quantity's reading under the same conditions."""
    let: Let = {}
    offset: Expression | None = None
    """Added to every limit of the rule."""
    frequency_unit: FrequencyUnit | None = None
    limit: Limit | None = None
    bands: Annotated[list[Band], Field(max_length=MOST_BANDS)] = []
    limit_unit: UnitName | None = None
    """The unit that the limits are printed in, such as µV/m. They are judged in decibels."""
    about: Expression | None = None
    """A carrier's frequency. The edges of the bands are offsets from it."""
    mirror: StrictBool = False
    """The bands hold at negative angles too, or at negative offsets from `about`."""
    not_held: Prose | None = None
    """Why the bands have no limit. A lab may then declare one, by distance from `carrier`."""
    carrier: Expression | None = None
    settings: list[Check] = []
    most_uncertainty: Positive | None = None
    """The method's accuracy, in the limit's unit. A stated U over it makes a pass provisional."""
    total: Total | None = None
    note: Prose | None = None


class Exemption(Closed):
    quantity: Identifier
    types: list[Name]
    note: Prose


class Table(Closed):
    """A printed table or clause. Its `types`, `group`, `basis` and unit are its rules' defaults."""

    title: Title
    clause: Citation
    types: list[Name] | None = None
    group: Identifier | None = None
    basis: Basis = "printed"
    frequency_unit: FrequencyUnit = "MHz"
    notes: list[Prose] = []
    exemptions: list[Exemption] = []
    rules: dict[Name, Rule]
