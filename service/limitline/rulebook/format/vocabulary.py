"""What a rule set can speak of: types, attributes, conditions, quantities and channels."""

from datetime import date
from functools import cached_property
from typing import Literal

from pydantic import StrictBool

from limitline.model.base import Basis, Closed, Name, Number, Positive, Prose, Setting, Title
from limitline.rulebook.format.emissions import Carrier, Emission
from limitline.rulebook.format.routes import Distance
from limitline.rulebook.format.terms import Amount, Expression, Identifier, Let, UnitName, When


class SeparateInput(Closed):
    """An input that a unit may have for one band, beside the main input that the rules name."""

    of: Name
    carries_mhz: tuple[Number, Number]
    types: list[Name]


class EquipmentType(Closed):
    title: Title
    families: list[Identifier] = []
    """Names that rules may use in `types` for several types at once."""
    aliases: list[Name] = []
    ports: list[Name] = []
    attributes: dict[Identifier, Setting] = {}
    """This type's own defaults."""
    ranges: dict[Identifier, tuple[Number, Number]] = {}
    """The least and the most that an attribute can be for this type."""
    introduced: date | None = None


class AbsentType(Closed):
    """A type that this version does not hold, and the dates that explain why."""

    introduced: date | None = None
    withdrawn: date | None = None
    """The first day on which the type no longer existed."""
    note: Prose | None = None


class Attribute(Closed):
    """A fact about the equipment, which formulas may use by name."""

    title: Title
    kind: Literal["number", "numbers", "boolean", "choice"] = "number"
    choices: list[Name] = []
    default: Setting | None = None
    required: StrictBool = False
    asked: StrictBool = False
    """A test plan asks for it like a required one, though a document may leave it out."""
    min: Number | None = None
    max: Number | None = None
    types: list[Name] | None = None
    """The types or families that have it. Default: all."""
    example: Setting | list[Number] | None = None
    note: Prose | None = None


class Condition(Closed):
    """A circumstance of a measurement. Evidence counts only within equal conditions."""

    title: Title
    kind: Literal["choice", "number", "text"] = "choice"
    choices: list[Name] = []
    aliases: dict[Name, Name] = {}
    pairs: StrictBool = False
    """Two choices joined by a hyphen, in either order, are a value too."""
    default: Setting | None = None
    default_attribute: Identifier | None = None
    assumed: Title | None = None
    """A notice for the verdict whenever the default stands in."""
    frequency_unit: Literal["Hz", "kHz", "MHz", "GHz"] | None = None
    """Makes this the condition that a pattern's `frequency` fills in, in this unit."""
    tag: StrictBool = False
    """A value other than its default names a source, even if no rule is `listed` for it."""
    of_source: StrictBool = False
    """Describes a tagged source, so an untagged sweep need not state it to share a peak."""
    carriers: list[Carrier] = []
    """What the frequencies of readings that this condition tags must agree with."""
    of_test: StrictBool = False
    """A setting of the test. A reading at a value that no rule takes is set aside."""
    tolerance: Positive | None = None
    tolerance_percent: Positive | None = None
    """A logged value this near to one that a rule names is taken as that one."""
    same_as: dict[Identifier, Number] = {}
    """This condition in another unit, and what to add, for a quantity whose rules name that."""
    own_trace: StrictBool = False
    """Each value is a measurement of its own, so one trace of a file cannot stand for two."""
    all_needed: StrictBool = False
    """A tagged reading that states one of its choices needs a reading under each of the others."""
    counted_by: Identifier | None = None
    """The attribute that says how many of its values a full scope needs, as of leads."""
    on_trust: list[Name] = []
    """Choices that are the lab's word, and so are listed among the assumptions."""
    note: Prose | None = None


class Plausible(Closed):
    """The physically possible range, with room for calibration noise."""

    min: Number | None = None
    max: Number | None = None
    too_low: Prose | None = None
    """The likely cause of a reading under `min`, and its cure."""
    too_high: Prose | None = None
    band_mhz: tuple[Number, Number] | None = None
    """It holds at these frequencies only."""


class Conversion(Closed):
    """Another unit in which the quantity is read, such as return loss for VSWR."""

    unit: UnitName
    formula: Expression
    """In terms of `reading`."""
    plausible: Plausible = Plausible()


class NetworkPath(Closed):
    """How the quantity is taken from S-parameters. The rule's `each.port` gives the ports."""

    kind: Literal["loss", "gain", "vswr"]
    inputs: list[Name] = []
    """The port that drives a path named by its other end: the first that the type has."""
    output: Name | None = None
    """The other end, for a rule that names no ports."""


class Detectors(Closed):
    ranks: list[list[Name]]
    """From the highest reading to the lowest; detectors in one list read alike."""
    required: StrictBool = True
    """If false, a reading with no stated detector is taken as the final one."""

    @cached_property
    def rank_of(self) -> dict[str, int]:
        return {name: number for number, alike in enumerate(self.ranks) for name in alike}


class ReferenceUncertainty(Closed):
    value: Positive
    up_to_hz: Positive | None = None
    basis: Basis = "external"
    source: Prose


class MethodInput(Closed):
    title: Prose
    unit: UnitName | None = None
    """Left out for a yes/no input."""
    default: StrictBool | Amount | None = None
    from_quantity: Identifier | None = None
    """If not given, the reading of this quantity under the same conditions and frequency."""
    min: Number | None = None
    max: Number | None = None


class Check(Closed):
    """A setting that the test method prescribes. A trace that breaks it does not pass."""

    holds: Expression
    says: Prose


OPERATION_PARAMETERS = {
    "beamwidth": ("drop_db", "max_step_deg"),
    "front_to_back": ("back_deg", "half_width_deg", "max_step_deg"),
    "power_fraction": ("fraction",),
    "power_sum": ("noise_factor",),
}


class Method(Closed):
    """A calculation from raw readings: a formula, or a named operation on a whole trace."""

    name: Identifier
    title: Title
    test_method: Name | None = None
    types: list[Name] | None = None
    reading_unit: UnitName | None = None
    """The method takes a trace, converted to this unit and named `reading` in formulas."""
    relative: StrictBool = False
    """Only differences within the trace count, so any level in decibels will do."""
    inputs: dict[Identifier, MethodInput] = {}
    let: Let = {}
    formula: Expression | None = None
    operation: Literal["beamwidth", "front_to_back", "power_fraction", "power_sum"] | None = None
    parameters: Let = {}
    unit: UnitName | None = None
    """The unit of the outcome. Default: the quantity's."""
    settings: list[Check] = []
    basis: Basis = "printed"
    note: Prose | None = None


class IntermediateFrequency(Closed):
    """Readings in this band were posted against a converter's output, not its input."""

    types: list[Name] | None = None
    when: When = {}
    band_mhz: tuple[Positive, Positive]
    local_oscillator_mhz: Positive


class Centring(Closed):
    """A cut through a pattern is turned so that its beam lies at 0°."""

    on: Identifier
    """The quantity whose beam gives the centre."""
    at_most_deg: Positive
    """It is never turned by more than this, or than its own step."""
    fit_db: Positive
    """The beam's centre is fitted to the points within this of its top."""
    reason: Prose


class Validates(Closed):
    """Marks a quantity that tells whether the test was valid, such as the room's temperature."""

    quantities: list[Identifier] | None = None
    """Those whose measurements an unfit reading spoils. Default: all."""
    except_types: list[Name] = []
    """The types that are themselves a site, and fail."""
    flatters: Literal["over", "under"] | None = None
    """A reading on this side of its limit can only have flattered a unit, so a fail stands."""


class Quantity(Closed):
    title: Title
    unit: UnitName | None = None
    """The unit of its limits; left out for a yes/no attestation."""
    units: dict[Name, UnitName] = {}
    """Another unit for some types or families, such as dBi for a dish's gain."""
    axis: Literal["frequency", "angle", "none"] = "frequency"
    aliases: list[Name] = []
    conditions: list[Identifier] = []
    """The conditions that it may be posted with."""
    plausible: Plausible = Plausible()
    plausible_for: dict[Name, Plausible] = {}
    """Our policy for a type or family. A reading outside it stops a pass until it is accepted."""
    valid_readings: Plausible = Plausible()
    """A reading outside this shows that the test was not set up as its method asks."""
    intermediate_frequencies: list[IntermediateFrequency] = []
    centring: Centring | None = None
    validates: Validates | None = None
    distance: Distance | None = None
    conversions: list[Conversion] = []
    at_terminal: StrictBool | None = None
    """It is read at a terminal, so volts and watts convert by the impedance there.
    Default: true of a voltage, false of a power."""
    transducer: Literal["clamp_factor"] | None = None
    """The kind of correction through which alone a receiver's reading becomes this quantity."""
    network: NetworkPath | None = None
    detectors: Detectors | None = None
    emission: Emission | None = None
    methods: list[Method] = []
    gives: dict[Identifier, Identifier] = {}
    """Posting this trace posts each of these quantities, by the method named."""
    exact: StrictBool = False
    """Stated rather than measured, so no decision rule asks for its uncertainty."""
    per_unit: StrictBool = True
    """If false, it is not a property of a unit, and a sample's statistics leave it alone."""
    company_wide: StrictBool = False
    """It holds of the company, whatever the product, so a set-up may state it."""
    u_cispr: ReferenceUncertainty | None = None
    related_method: Prose | None = None
    note: Prose | None = None


class Channel(Closed):
    """A named channel. Its name may stand for whichever of its frequencies a rule covers."""

    frequencies_mhz: list[Positive]
    aliases: list[Name] = []
    width_mhz: Positive | None = None
    conditions: When = {}
    note: Prose | None = None
