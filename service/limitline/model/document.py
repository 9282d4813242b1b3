"""The measurement document: what a bench posts."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    field_validator,
    model_validator,
)

from limitline.messages import say
from limitline.model.base import (
    Closed,
    DecisionRule,
    Name,
    Number,
    Positive,
    Prose,
    Setting,
    UnknownKey,
)
from limitline.model.building import Building
from limitline.model.dates import Day
from limitline.model.names import match
from limitline.model.report import FormEntries, ReportDetails

MAX_MEASUREMENTS = 2000

_NEVER_SHARED = ("informative", "accept", "band", "file", "value", "values")

# A million bad readings must not become a million errors.
_FIRST_FAULT = Field(fail_fast=True)


class WithText(list[float | str | None]):
    """Readings of which some are text. The type spares the engine a search through the rest."""


def _with_text(readings: list[float | str | None]) -> WithText:
    return WithText(readings)


Numbers: TypeAlias = Annotated[list[Number], _FIRST_FAULT]
Readings: TypeAlias = Annotated[list[Number | None], _FIRST_FAULT]
Value: TypeAlias = StrictBool | Number | Name
Values: TypeAlias = Annotated[
    Readings | Annotated[list[Number | Name | None], _FIRST_FAULT, AfterValidator(_with_text)],
    Field(union_mode="left_to_right"),
]
Frequencies: TypeAlias = Annotated[
    Numbers | Annotated[list[Number | Name], _FIRST_FAULT], Field(union_mode="left_to_right")
]
Uncertainty: TypeAlias = Annotated[Number, Field(ge=0)]
CorrectionKind: TypeAlias = Literal[
    "antenna_factor", "clamp_factor", "probe_factor", "loss", "gain", "other"
]


class FromFile(Closed):
    """A file that holds the numbers, and what settles whatever it leaves open."""

    file: Name | None = None
    """A part of the multipart request; on the command line, a path beside the document."""
    trace: Name | None = None
    """One trace of the file. Without it, traces with distinct stated detectors are all used."""
    frequency_unit: Name | None = None
    """Hz, kHz, MHz or GHz."""
    decimal: Literal[".", ","] | None = None
    """The file's decimal mark, where 1,234 could be either number."""
    encoding: Name | None = None
    sheet: Name | None = None


class Correction(FromFile):
    """A transducer table or a plain offset, added to the readings."""

    name: Name | None = None
    kind: CorrectionKind | None = None
    """What it corrects for, which says which way it goes. dB/m and dBΩ say it too."""
    unit: Name | None = None
    """dB, dB/m for an antenna factor, or dBΩ for a current probe. Default: the file's, else dB."""
    offset: Number | None = None
    frequencies: Numbers | None = None
    values: Numbers | None = None
    sign: Literal["add", "subtract"] | None = None
    """Default `add`. A negative table or offset must state it: S21 of a loss needs `subtract`."""
    interpolation: Literal["linear", "log"] = "linear"
    """Whether the table runs straight against frequency or against its logarithm."""


class Measurement(FromFile, FormEntries):
    """One reading, list, sweep, pattern, attestation or file."""

    quantity: Name | None = None
    """Leave it out with a Touchstone `file` and `ports` to get every quantity between them."""
    unit: Name | None = None
    conditions: Annotated[dict[Name, Setting], Field(max_length=20)] = {}
    value: Value | None = None
    """A reading, or one past the meter's range such as ">2000". True or false, or a word such as
    良, for a requirement that is not a number."""
    values: Values | None = None
    """Null stands where the instrument gave no reading."""
    frequency: Number | Name | None = None
    """Where a single reading or a pattern was taken: a number or a channel name."""
    frequencies: Frequencies | None = None
    angles: Numbers | None = None
    """In degrees from the main beam, for a pattern."""
    searched: Annotated[list[Number], Field(min_length=2, max_length=2)] | None = None
    """Says that the points are all the emissions found from low to high, not a sweep."""
    rbw_hz: Positive | None = None
    impedance_ohm: Positive | None = None
    """The instrument's input impedance, to turn dBm into dBµV. A CITI file's reference."""
    method: Name | None = None
    """Derives the quantity from `inputs` or from the trace."""
    inputs: Annotated[
        dict[Name, StrictBool | Number | Readings | Correction | Name], Field(max_length=40)
    ] = {}
    """Each is a number, one for each point, a table like a correction, or an instrument's name."""
    ports: Annotated[list[Name | None], Field(max_length=64)] | None = None
    """The equipment's port on each port of a Touchstone file; null skips one."""
    impedance: Literal["renormalize", "as_is"] | None = None
    """What to do with a Touchstone file whose reference impedance is not the rule's."""
    corrections: Annotated[list[Correction], Field(max_length=20)] = []
    uncertainty: Uncertainty | dict[Name, Uncertainty] | None = None
    """Expanded; by quantity where one measurement gives several."""
    uncertainty_unit: Name | None = None
    """dB, % of the reading, or a unit of the reading. Default: the limit's unit."""
    u_cispr: Positive | None = None
    """The U_cispr that the lab is accredited against, in place of the one held."""
    sample: Name | Annotated[int, Field(strict=True)] | None = None
    """The unit that was measured."""
    band: Annotated[list[Number], Field(min_length=2, max_length=2)] | None = None
    """Confines a sweep to [low, high], in `frequency_unit`. Its other points are set aside."""
    informative: StrictBool = False
    """Sets the measurement aside. If it breaks a limit, a pass is provisional."""
    accept: Annotated[dict[Name, Prose], Field(max_length=20)] = {}
    """The code of each plausibility check that the lab overrules, with its reason."""
    instruments: Annotated[list[Name], Field(max_length=20)] = []
    """Posted instruments, by name. Their corrections are applied."""
    tested_on: Day | None = None
    """The day of this measurement, where it is not the document's."""
    note: Prose | None = None


class SharedFields(Measurement):
    """Fields that are given once for many measurements."""

    @model_validator(mode="after")
    def _nothing_of_one_measurement(self) -> Self:
        for name in _NEVER_SHARED:
            if name in self.model_fields_set:
                raise UnknownKey(name, say("never_a_default", name=name))
        if any(match(name, ["source"]) for name in self.conditions):
            raise UnknownKey("conditions", say("never_a_default", name="source"))
        return self


class Defaults(SharedFields):
    """Fields for the measurements that do not state them.

    `corrections` and `instruments` add to a measurement's own. Readings, `file`, `informative`,
    `accept`, `band` and the condition `source` are never defaults.
    """

    quantities: Annotated[list[Name], Field(max_length=100)] = []
    """Confines these defaults to some quantities."""


class FilePattern(SharedFields):
    """Makes a measurement of each file whose name fits, with the fields given here."""

    match: Name
    """Such as `{serial}_{port}-{port}.s2p`. Braces hold `port`, `serial`, `sample`, `quantity`
    or a condition, and `*` stands for any text."""


def _as_list(stated: object) -> object:
    return [stated] if isinstance(stated, dict) else stated


class Equipment(Closed):
    type: Name
    functions: Annotated[list[Name], Field(max_length=10)] = []
    """Further types that equipment with several functions must also meet."""
    company: Name | None = None
    model: Name | None = None
    serial: Name | None = None
    lot: Name | None = None
    """The production lot, by which units are summarised."""
    attributes: Annotated[
        dict[Name, Setting | Annotated[Numbers, Field(min_length=1, max_length=500)]],
        Field(max_length=50),
    ] = {}
    note: Prose | None = None


class DeclaredLimit(Closed):
    """A mask that the lab supplies for a limit that Limitline does not hold."""

    quantity: Name
    frequency_unit: Name
    offsets: Annotated[Numbers, Field(min_length=2, max_length=50)]
    """Distances from the carrier, ascending; the mask is the same on both sides."""
    limits: Annotated[Numbers, Field(min_length=2, max_length=50)]
    """The highest level allowed at each offset, in the quantity's unit."""
    source: Prose | None = None


class Document(Closed):
    """Measurements of one piece of equipment, and the rule set to judge them by."""

    ruleset: Name
    version: Name | None = None
    """Pins a version. Default: the one in force on `tested_on`."""
    tested_on: Day | None = None
    """Default: today in Japan."""
    scope: Literal["full", "submitted"] | Annotated[list[Name], Field(min_length=1)] = "full"
    equipment: Equipment
    measurements: Annotated[
        list[Measurement], Field(max_length=MAX_MEASUREMENTS), _FIRST_FAULT
    ] = []
    decision_rule: DecisionRule = "simple"
    statistics: Literal["80/80"] | None = None
    small_sample_reason: Prose | None = None
    first_sample: Name | None = None
    """The id of an earlier evaluation whose units join this document's under `statistics`."""
    declared_limits: Annotated[list[DeclaredLimit], Field(max_length=10)] = []
    building: Building | None = None
    """A distribution chain, for a rule set that works out a level diagram."""
    report: ReportDetails | None = None
    setup: Name | None = None
    """A posted set-up, which fills in what this document leaves out."""
    defaults: Annotated[
        list[Defaults],
        Field(max_length=50),
        BeforeValidator(_as_list, json_schema_input_type=Defaults | list[Defaults]),
    ] = []
    """One object, or a list. Of several that state a field, the last holds."""
    patterns: Annotated[list[FilePattern], Field(max_length=50)] = []
    """The first that fits a file's name is used."""
    campaign: Name | None = None
    """The id of the campaign that this document is a step of."""
    supersedes: Name | None = None
    """The id of an evaluation that this one replaces."""
    supersedes_reason: Prose | None = None
    note: Prose | None = None

    @field_validator("scope", mode="before")
    @classmethod
    def _scope_as_typed(cls, scope: object) -> object:
        """Any other single word is the name of one group."""
        if not isinstance(scope, str):
            return scope
        return match(scope, ("full", "submitted")) or [scope]
