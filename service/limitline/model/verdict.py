"""The verdict: what Limitline answers."""

from datetime import date, datetime
from typing import Literal, TypeAlias

from pydantic import Field

from limitline.model.approvals import CampaignStep, InstrumentUsed, SetupUsed
from limitline.model.base import Basis, DecisionRule, Open, Status, Title
from limitline.model.building import LevelDiagram
from limitline.model.document import Equipment
from limitline.model.report import ReportDetails

Conditions: TypeAlias = dict[str, str | float]


class RulesetRef(Open):
    id: str
    version: str
    digest: str


class LaterRevision(RulesetRef):
    """The latest revision of an edition that judged the document, and what it gives."""

    verdict: Status


class Clause(Open):
    document: str
    section: str | None = None
    table: str | None = None
    method: str | None = None


class Point(Open):
    """A reading beside its limit, both in the result's unit."""

    margin: float | None = None
    """Positive when there is room; for a two-sided limit, the distance to the nearer side."""
    measured: float | None = None
    limit: float | None = None
    bound: Literal["min", "max"] | None = None
    """Whether `limit` is a minimum or a maximum."""
    strict: bool = False
    """A reading that equals the limit does not meet it."""
    other_limit: float | None = None
    """Of a two-sided limit, the side that is farther from the reading."""
    frequency_hz: float | None = None
    angle_deg: float | None = None
    conditions: Conditions = {}
    sample: str | None = None
    reading_detector: str | None = None
    """The detector that this reading was taken with, which need not be the limit's."""


class Final(Point):
    """A final reading to take, with the prescan reading that asks for it."""

    measurement: int | None = None
    """The index of the prescan's measurement. Null for a first sample's."""
    detector: str | None = None
    rbw_hz: float | None = None
    method: str | None = None
    """What to take it with."""
    within_hz: float | None = None
    """Tune to the highest reading within this distance of `frequency_hz`."""


class SweepOffer(Open):
    """A sweep with the limit's detector that takes the place of many finals."""

    from_hz: float
    to_hz: float
    detector: str | None = None
    rbw_hz: float | None = None
    """The bandwidth to sweep in, which is also the largest step."""
    conditions: Conditions = {}
    sample: str | None = None
    measurement: int | None = None
    """The index of the prescan's measurement. Null for a first sample's."""


class BandResult(Point):
    """The worst point of one band."""

    from_hz: float | None = None
    to_hz: float | None = None
    from_deg: float | None = None
    to_deg: float | None = None
    basis: Basis = "printed"
    alternatives: list[float | None] = []
    """The other values that an inferred cell could have; null stands for no limit."""


class Missing(Open):
    """Something that the rule needs and the document lacks."""

    kind: Literal["not_measured", "coverage", "frequency", "no_reading", "settings", "sample"]
    detail: str
    conditions: Conditions = {}
    sample: str | None = None
    from_hz: float | None = None
    to_hz: float | None = None
    from_deg: float | None = None
    to_deg: float | None = None
    frequency_hz: float | None = None


class Hold(Open):
    """Something other than a limit or a missing reading that stops a pass."""

    code: str
    detail: str
    """The cause and the cure."""
    pointer: str
    """The measurement that it concerns."""
    reason: str
    """`not_judged`, `test_invalid`, `implausible`, `settings` or `remeasure`."""
    acceptable: bool
    """Whether the lab may overrule it, with `accept` on that measurement."""


class Assumption(Open):
    """Something that was taken on the lab's word, or by default."""

    code: str
    detail: str
    pointer: str


class Accounting(Open):
    """What became of each reading."""

    judged: int = 0
    used: int = 0
    """Fed a method or a difference, or was settled by a final reading."""
    set_aside: int = 0
    unaccounted: int = 0
    """Any of these stops a pass."""


class SetAside(Open):
    """Why some readings were set aside."""

    code: str
    detail: str
    readings: int


class UnitLevel(Open):
    sample: str
    level: float
    """The unit's highest reading of the emission, over polarisations, lines and leads."""
    assumed: bool = False
    """The unit lists nothing there, and takes the highest level of the others."""


class SampleStatistics(Open):
    """Mean + kS at the point that decides."""

    n: int
    mean: float
    standard_deviation: float
    k: float
    k_source: Literal["printed", "computed"]
    bound: float
    margin: float
    applied_to: Literal["each_frequency", "worst_gap"]
    units: list[UnitLevel]
    clause: Clause


class Derivation(Open):
    """How the judged value came from what was posted."""

    method: str
    formula: str
    test_method: str | None = None
    inputs: dict[str, float] = {}
    """The readings and intermediate values behind `value`."""
    value: float | None = None


class HouseLimit(Open):
    """Marks a limit that is an organisation's own, and gives the standard's beside it."""

    org: str
    """Who set the limit. `local` for rule files and for an open service."""
    base_limit: float | None = None
    base_margin: float | None = None
    """At the result's own point, or at the base's worst point if the margin there is less.
    Both are null where the base has no such limit."""
    base_frequency_hz: float | None = None
    base_status: Status | None = None
    """What the base gives for this rule."""
    looser: bool


class Result(Point):
    """One rule, at its worst point."""

    rule: str
    title: Title
    quantity: str
    group: str | None = None
    status: Status
    reason: str | None = None
    """`remeasure`, `conditional_pass`, `conditional_fail`, `limit_not_held`, `settings`,
    `not_measured`, `coverage`, `sample`, `not_judged`, `test_invalid` or `implausible`."""
    code: str | None = None
    """What stops a pass: the code of a hold, else `reason`, else `limit`. Null on a pass."""
    acceptable: bool = False
    """Whether accepting its holds would make it pass."""
    holds: list[Hold] = Field(default_factory=list)
    unit: str | None = None
    attested: bool | None = None
    decision_margin: float | None = None
    """To the limit as the decision rule moves it."""
    guard_band: float | None = None
    uncertainty: float | None = None
    uncertainty_unit: str | None = None
    """The expanded uncertainty U of the deciding reading, as the lab stated it."""
    u_cispr: float | None = None
    """What U was compared with under `cispr_16_4_2`. Null where simple acceptance stood in."""
    clause: Clause
    basis: Basis
    house_limit: HouseLimit | None = None
    provisional: bool = False
    bands: list[BandResult] = Field(default_factory=list)
    failing: list[Conditions] = Field(default_factory=list)
    """The conditions of each port, line and so on that fails, not only of the worst."""
    missing: list[Missing] = Field(default_factory=list)
    remeasure: list[Final] = Field(default_factory=list)
    """Every final that is needed, each at the worst point of the stretch that it will settle."""
    sweep_instead: list[SweepOffer] = Field(default_factory=list)
    """Ranges that need many finals. A sweep of one takes the place of the finals in it."""
    emissions: list[Point] = Field(default_factory=list)
    """The highest separate emissions relative to the limit, worst first."""
    total: float | None = None
    """The sum of the listed emissions, where the method asks for it."""
    statistics: SampleStatistics | None = None
    derivation: Derivation | None = None
    points_judged: int = 0
    points_unjudged: int = 0
    """Points that no limit of this rule covers."""
    notes: list[str] = Field(default_factory=list)


class Recorded(Open):
    """A measurement that is kept and shown but not judged."""

    measurement: int
    quantity: str
    title: Title
    conditions: Conditions = {}
    unit: str | None = None
    points: int
    lowest: float | None = None
    highest: float | None = None
    reason: Literal["no_limit", "exempt", "outside_scope", "outside_limits", "used_by_another"]
    detail: str
    derivation: Derivation | None = None


class AppliedCorrection(Open):
    name: str
    unit: str
    sign: Literal["add", "subtract"]
    lowest: float
    highest: float
    """The least and the most that was added to a reading."""
    from_hz: float | None = None
    to_hz: float | None = None


class Input(Open):
    """What was read from one measurement, or from one trace of its file."""

    measurement: int
    quantity: str | None = None
    file: str | None = None
    format: str | None = None
    instrument: str | None = None
    measured_on: date | None = None
    """These two are the file's own statements."""
    trace: str | None = None
    conditions: Conditions = {}
    """Such as its port or its line."""
    unit: str | None = None
    detector: str | None = None
    rbw_hz: float | None = None
    points: int
    from_hz: float | None = None
    to_hz: float | None = None
    skipped_rows: int = 0
    readings: int = 0
    """`points`, and the file's rows that were not read as points but may hold a reading."""
    accounting: Accounting | None = None
    """Adds up to `readings`. Null in a verdict of release 1.0.0."""
    set_aside: list[SetAside] = Field(default_factory=list)
    corrections: list[AppliedCorrection] = Field(default_factory=list)
    sample: str | None = None
    note: str | None = None
    remarks: list[str] = Field(default_factory=list)


class Verdict(Open):
    """The judgement of one document."""

    id: str | None = None
    """Null when the evaluation was not stored."""
    created_at: datetime | None = None
    verdict: Status
    provisional: bool
    scope: Literal["full", "submitted"] | list[str]
    ruleset: RulesetRef
    base: RulesetRef | None = None
    """The standard that a house set builds on."""
    base_verdict: Status | None = None
    """What that standard gives. Unless it is `pass`, this is no pass under the standard."""
    later_revisions: list[LaterRevision] = Field(default_factory=list)
    """For a pass by a superseded revision, pinned or as a base. Unless each passes it too, the
    pass is provisional."""
    engine_version: str
    tested_on: date
    equipment: Equipment
    decision_rule: DecisionRule
    statistics: Literal["80/80"] | None = None
    small_sample_reason: str | None = None
    first_sample: str | None = None
    results: list[Result]
    optional_results: list[Result] = Field(default_factory=list)
    """Optional clauses that were posted. They never change `verdict`."""
    recorded: list[Recorded] = Field(default_factory=list)
    inputs: list[Input] = Field(default_factory=list)
    assumptions: list[Assumption] = Field(default_factory=list)
    notices: list[Title] = Field(default_factory=list)
    level_diagram: LevelDiagram | None = None
    report: ReportDetails | None = None
    setups: list[SetupUsed] = Field(default_factory=list)
    instruments: list[InstrumentUsed] = Field(default_factory=list)
    campaign: str | None = None
    """The campaign that this is a step of, or the whole of."""
    steps: list[CampaignStep] | None = None
    """What the verdict of a whole campaign rests on. Null for any other verdict."""
    approved_by: str | None = None
    """Who approved the issue of a campaign."""
    supersedes: str | None = None
    """The evaluation that this one replaces, or the earlier issue that it amends."""
    supersedes_reason: str | None = None
    note: str | None = None
