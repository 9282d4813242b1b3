"""What a type must be measured for, and the limits that hold for it."""

from typing import Any, Literal

from limitline.model.base import Basis, Open, Title
from limitline.model.verdict import Clause, Conditions, RulesetRef


class LimitBand(Open):
    """One band's limit, with its numbers worked out."""

    from_hz: float | None = None
    to_hz: float | None = None
    from_deg: float | None = None
    to_deg: float | None = None
    min: tuple[float, float] | None = None
    """At the band's two ends."""
    max: tuple[float, float] | None = None
    slope: Literal["flat", "linear", "log", "formula"] = "flat"
    formula: str | None = None
    strict: bool = False
    when: dict[str, list[str | float]] = {}
    required_hz: list[list[float]] = []
    """Frequencies that must be read; any one of each list will do."""
    only_at_required: bool = False
    largest_step_hz: float | None = None
    """At the band's lower edge."""
    largest_step_deg: float | None = None
    rbw_hz: tuple[float, float] | None = None
    basis: Basis
    alternatives: list[float | None] = []
    note: str | None = None


class RuleLimits(Open):
    """One rule as it stands for a type."""

    rule: str
    title: Title
    quantity: str
    group: str | None = None
    need: Literal["required", "if_posted", "optional"]
    kind: Literal["limit", "attestation", "not_held"]
    unit: str | None = None
    conditions: dict[str, list[str | float]] = {}
    """The conditions that the limit is for, its detector among them."""
    clause: Clause
    basis: Basis
    limit: float | None = None
    """At `frequency_hz`, or for a rule with one limit; of a two-sided limit, the maximum."""
    bound: Literal["min", "max"] | None = None
    min: float | None = None
    max: float | None = None
    frequency_hz: float | None = None
    bands: list[LimitBand] = []
    depends_on: str | None = None
    """Why some numbers are not worked out: they need an attribute or another reading."""
    note: str | None = None


class Requirement(RuleLimits):
    follows_from: str | None = None
    """Post this quantity, and the rule is judged from it."""
    each: list[Conditions] = []
    """A full scope needs a measurement under each of these."""
    settings: list[str] = []
    conditions_of_test: dict[str, str] = {}
    """The values of each condition under which a reading is evidence."""


class MethodInput(Open):
    title: str
    unit: str | None = None
    required: bool


class MethodSummary(Open):
    name: str
    title: Title
    test_method: str | None = None
    formula: str
    reading_unit: str | None = None
    """The method takes a trace in this unit."""
    inputs: dict[str, MethodInput] = {}


class QuantitySummary(Open):
    title: Title
    unit: str | None = None
    axis: Literal["frequency", "angle", "none"]
    conditions: dict[str, list[str]] = {}
    """Each condition that it may be posted with, and its choices if it has any."""
    from_touchstone: bool
    allows_searched: bool
    judged: bool
    methods: list[MethodSummary] = []


class AttributeSummary(Open):
    title: Title
    kind: Literal["number", "numbers", "boolean", "choice"]
    choices: list[str] = []
    required: bool
    default: bool | float | str | None = None


class Plan(Open):
    """What to measure for one type."""

    ruleset: RulesetRef
    type: str
    title: Title
    ports: list[str]
    groups: dict[str, Title]
    attributes: dict[str, AttributeSummary]
    assumed_attributes: dict[str, Any]
    """Example values that stand in for required attributes that were not given."""
    quantities: dict[str, QuantitySummary]
    requirements: list[Requirement]
    document: dict[str, Any]
    """A document to fill in: put a reading in place of each null."""
