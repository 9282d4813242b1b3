"""A whole version of a rule set, resolved into one object."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool

from limitline.model.base import Basis, Closed, Name, Number, Positive, Prose, Title
from limitline.rulebook.format.routes import OneOf
from limitline.rulebook.format.rules import Table
from limitline.rulebook.format.system import System
from limitline.rulebook.format.terms import Citation, Identifier, RulesetId, Version
from limitline.rulebook.format.tightening import Tightening
from limitline.rulebook.format.validity import ConditionsOfTest
from limitline.rulebook.format.vocabulary import (
    AbsentType,
    Attribute,
    Channel,
    Condition,
    EquipmentType,
    Quantity,
    SeparateInput,
)


class Sweep(Closed):
    """The largest step where the standard sets none: the least of whatever is given."""

    max_step_hz: Positive | None = None
    max_step_deg: Positive | None = None
    band_fraction: Positive | None = None
    window_fraction: Positive | None = None
    trace_points: Annotated[int, Field(ge=2)] | None = None
    """What a trace of this many points has over the whole range, linear or logarithmic."""
    bandwidth_detectors: list[Name] = []
    """A scan with one of these detectors steps by at most its stated bandwidth."""
    reason: Prose


class Statistics(Closed):
    """Mean + kS over a sample of units."""

    clause: Citation
    k: dict[Annotated[str, Field(pattern=r"^[1-9][0-9]{0,3}$")], Positive]
    """The printed factor for each number of units."""
    proportion: Annotated[Number, Field(gt=0, lt=1)]
    confidence: Annotated[Number, Field(gt=0, lt=1)]
    """With `proportion`, gives k past the printed table."""
    usual_minimum: int
    """Fewer units than this need a stated reason."""
    match_fraction: Annotated[Number, Field(ge=0, le=0.5)] = 0
    """Units' readings within this fraction of each other's frequency are of one emission."""
    neighbour_db: Annotated[Number, Field(ge=0)] = 0
    """But a second peak of one unit, if it is within this of the first, is another emission."""
    note: Prose | None = None


class Policy(Closed):
    """Choices that the standard leaves open. `rules/defaults.json` fills in what is left out."""

    frequency_tolerance: Annotated[Number, Field(ge=0, le=0.01)] = 0
    """A reading within this fraction of a required frequency stands for it."""
    pad_db: Positive | None = None
    """This much, added to a Touchstone file's loss with no `sign`, may be pads to take out."""
    yes: list[Name] = []
    no: list[Name] = []
    """The words in which an attestation may be answered."""
    reason: Prose | None = None


class Notice(Closed):
    text: Title
    from_: date | None = Field(None, alias="from")
    """Shown for tests on or after this day. Default: always."""


class VersionRef(Closed):
    id: RulesetId
    version: Version


class RuleSet(Closed):
    """One version of one standard's limits."""

    id: RulesetId
    version: Version
    """<edition>.<revision>"""
    digest: Name | None = None
    """Of the content. It is worked out on loading; a posted one is ignored."""
    derived_from: VersionRef | None = None
    """The base that this version was resolved from."""
    tighten: Annotated[list[Tightening], Field(max_length=100)] = []
    """Applied in order, to the limits of `tables`. The entries of a base come first."""
    visibility: Literal["public", "private"] = "public"
    """A private set exists only for its organisation and for auditors."""
    title: Title
    document: Prose
    """The standard's designation, as clauses cite it."""
    effective_from: date | None = None
    effective_to: date | None = None
    effective_basis: Basis = "printed"
    informative: StrictBool = False
    changes: Prose | None = None
    """What this version changed, and why."""
    notes: list[Prose] = []
    notices: list[Notice] = []
    impedance_ohm: Positive | None = None
    """The reference impedance of S-parameters."""
    several_functions: StrictBool = False
    policy: Policy = Policy()
    groups: dict[Identifier, Title] = {}
    types: Annotated[dict[Name, EquipmentType], Field(min_length=1)]
    absent_types: dict[Name, AbsentType] = {}
    attributes: dict[Identifier, Attribute] = {}
    conditions: dict[Identifier, Condition] = {}
    quantities: dict[Identifier, Quantity]
    test_conditions: dict[Identifier, ConditionsOfTest] = {}
    one_of: dict[Identifier, OneOf] = {}
    separate_inputs: dict[Name, SeparateInput] = {}
    sweeps: dict[Identifier, Sweep] = {}
    channels: dict[Name, Channel] = {}
    statistics: Statistics | None = None
    parts_from: VersionRef | None = None
    """The rule set that holds the parts of a building's chain."""
    system: System | None = None
    tables: Annotated[dict[Name, Table], Field(min_length=1)]
    cases: dict[Name, Any] = {}
    """Lists of cases, by file. They are checked when they are run, to keep loading quick."""
