"""The data from which a level diagram is worked out."""

from typing import Annotated

from pydantic import Field, StrictBool

from limitline.model.base import Basis, Closed, Name, Positive, Prose, Title
from limitline.model.building import CableLoss
from limitline.rulebook.format.terms import Citation, Identifier, When


class SignalBand(Closed):
    title: Title
    from_mhz: Positive
    to_mhz: Positive
    frequencies_mhz: Annotated[list[Positive], Field(min_length=1)]
    """The columns of the diagram where the document names none."""
    has_cin: StrictBool = False
    from_dish: StrictBool = False


class Cable(CableLoss):
    aliases: list[Name] = []
    basis: Basis = "printed"
    note: Prose | None = None


class BackOff(Closed):
    """How far under their rated output some boosters must run in some bands."""

    types: list[Name]
    bands: list[Identifier]
    by_db: Positive
    note: Prose


class PartFigure(Closed):
    """A limit of the parts' rule set that stands for a part's performance."""

    quantity: Identifier
    when: When = {}


class Cascade(Closed):
    """How composite intermodulation noise (CIN) grows and adds up."""

    slope: Positive
    """Decibels of a booster's CIN for each decibel of its output."""
    addition: Positive
    """20 adds the stages as voltages, 10 as powers."""
    note: Prose | None = None


class Outcomes(Closed):
    """The names in this rule set under which the diagram's figures are judged."""

    level: Identifier
    cin: Identifier
    headroom: Identifier
    """Rated output minus output, for each booster."""
    stage: Identifier
    """The text condition that says which booster."""
    band: Identifier
    """The condition that says in which of its bands."""


class System(Closed):
    clause: Citation
    bands: dict[Identifier, SignalBand]
    cables: dict[Name, Cable]
    cable_exponent: Positive
    """Between the points of its table, a cable's loss is linear in frequency to this power."""
    paths: dict[Identifier, list[Identifier]]
    """Each way through a passive part, and the quantities whose maximum is its loss."""
    rated_output: PartFigure
    """Its minimum is a booster's rated output. A type that has it is a booster."""
    back_offs: list[BackOff] = []
    gain: PartFigure
    """Its minimum is a booster's standard gain. Tilt controls pivot about the top of its band."""
    gain_range: PartFigure | None = None
    """Its minimum is how far a booster's gain can surely be turned down."""
    cin: PartFigure
    """Its maximum is a booster's CIN at the rated output."""
    cascade: Cascade
    dish: Identifier | None = None
    """The quantity whose first method gives a signal's level from its `dish`."""
    outcomes: Outcomes
    notes: list[Prose] = []
