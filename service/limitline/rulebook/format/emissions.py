"""The policy for emissions: prescans and finals, bandwidths, tagged sources and ambient signals.

`rules/defaults.json` fills in what a version leaves out.
"""

from typing import Annotated, TypeAlias

from pydantic import Field, StrictBool

from limitline.model.base import Closed, Name, Number, Positive, Prose
from limitline.rulebook.format.terms import Expression, Identifier

Fraction: TypeAlias = Annotated[Number, Field(ge=0, le=1)]
Count: TypeAlias = Annotated[Number, Field(ge=0, le=100)]


class Ambient(Closed):
    """Lets a narrow range that an ambient signal fills take the level of its neighbours."""

    tag: Name
    """The `source` that marks such a range."""
    widest_hz: Positive
    equipment_off: Identifier
    """The quantity that is read with the equipment switched off."""
    support_db: Positive
    """That reading supports the tag if it is no more than this under the sweep."""
    reason: Prose


class Emission(Closed):
    """Marks a quantity whose readings are separate emissions, and allows `searched`."""

    excursion_db: Positive
    """How deep a dip must be to separate two peaks."""
    listed: int = 6
    bandwidths: list[tuple[Number, Positive]] = []
    """[up to this many Hz, the usual bandwidth in Hz]."""
    bandwidth_ratios: tuple[Positive, Positive] | None = None
    """The least and the most that a bandwidth may be, as multiples of the usual one."""
    wider_bandwidth_passes: StrictBool = False
    """A sweep in more than a band's `rbw_hz` covers that band, as it can only read high."""
    reach_fraction: Fraction = 0
    reach_bandwidths: Count = 0
    """A final settles its peak as far as this fraction of its frequency, this many bandwidths
    or one step, whichever is most. A tagged source claims as many bandwidths."""
    sweep_from_finals: Annotated[int, Field(ge=2)] | None = None
    """A range that needs this many finals is offered as a sweep."""
    missed_peak_db: Positive | None = None
    missed_peak_detectors: list[Name] = []
    """A final with one of these detectors that is this far under its peak probably missed it."""
    over_prescan_db: Positive | None = None
    """The most that a final may read over its prescan. Leave it out where finals are maximised."""
    over_final_db: Positive | None = None
    """The most that a final may read over that of a higher detector."""
    zero_span_points: Annotated[int, Field(ge=2)] | None = None
    """The value of a zero-span trace is its mean power, over at least this many points."""
    ambient: Ambient | None = None
    reason: Prose
    """Why these values were chosen, as they are policy."""


class Carrier(Closed):
    """A source with one frequency at a time, and its harmonics. Their tags are checked by it."""

    fundamental: Name
    harmonic: Name
    """The values of the condition that tag the two."""
    at_mhz: list[Expression] = []
    """Where the fundamental may lie. A formula counts only if all its names are stated."""
    tolerance: Fraction
    """Of the frequency."""
    width_hz: Annotated[Number, Field(ge=0)] = 0
    """How far apart readings of one fundamental may lie, as a picture and a sound carrier do."""
    lowest_hz: Positive
    """No fundamental is lower. It bounds the search for one that harmonics have in common."""
    tuning: list[Identifier] = []
    """The conditions that tell one tuning from another."""
    reason: Prose
