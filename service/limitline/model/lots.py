"""What the service answers about many units."""

from datetime import date

from pydantic import Field

from limitline.model.base import Open, Status, Title


class UnitMargin(Open):
    id: str
    """The record that gave the margin."""
    model: str | None
    serial: str | None
    tested_on: date
    order: int
    """Its place in test order among the units that have this margin, from 1."""
    margin: float
    status: Status


class RuleSummary(Open):
    """One rule's margins, one for each unit."""

    rule: str
    ruleset: str
    title: Title
    unit: str | None
    """Of the margins."""
    n: int
    """The units that have a margin."""
    failed: int
    min_margin: float | None = None
    mean_margin: float | None = None
    sd_margin: float | None = None
    """With n - 1. Null for fewer than two units, as `drift` is."""
    drift: float | None = None
    """The least-squares slope of the margin, from one unit to the next in test order."""
    drifting: bool = False
    """The margin falls by more than its scatter explains, and zero is in sight."""
    units_to_zero: int | None = None
    """If `drifting`: after how many more units the trend reaches zero. 0 if it has."""
    nearest: list[UnitMargin] = []
    """The units with the least margin, the least first."""


class LotSummary(Open):
    """A unit is a model and serial, judged on each rule's latest valid result."""

    units: int
    passed: int
    provisional: int
    """Of those that passed."""
    failed: int
    inconclusive: int
    incomplete: int
    yield_: float | None = Field(serialization_alias="yield")
    """From 0 to 1. Null when there are no units."""
    first_pass_yield: float | None
    """The share of units that passed, and did so on each rule's first valid result."""
    records: int
    """How many records were counted."""
    rules: list[RuleSummary]
    """Those that have a margin or a failure."""


class Bin(Open):
    low: float
    high: float
    units: int


class MarginSeries(Open):
    """One rule's margins over test order, and their distribution."""

    rule: str
    n: int
    points: list[UnitMargin]
    """In a large lot, only the least and the greatest of each stretch."""
    trend: tuple[float, float] | None
    """The fitted line at the first unit and at the last."""
    histogram: list[Bin]
    """Of all the units. No bin spans zero."""
