"""Other ways to show compliance that a standard allows: another distance, or another method."""

from typing import Annotated

from pydantic import Field, StrictBool

from limitline.model.base import Basis, Closed, Name, Positive, Prose
from limitline.rulebook.format.terms import Citation

DISTANCE = "distance_m"
"""The condition that states a measuring distance."""


class Distance(Closed):
    """Readings state `distance_m`, and are extrapolated to the distance of the limits."""

    reference_m: Positive
    """The distance at which the limits hold. A reading that states none is taken to be at it."""
    reference_for: dict[Name, Positive] = {}
    """Another one for some types or families."""
    db_per_decade: Positive
    min_m: Positive | None = None
    max_m: Positive | None = None
    """From outside these distances, a test is invalid."""
    far_field: StrictBool = False
    """So is one from nearer than a wavelength over 2π, unless that is the reference distance."""
    unless_justified: StrictBool = False
    """The standard allows those distances too if the lab shows cause, which it does by `accept`."""
    clause: Citation = Citation()
    basis: Basis = "printed"
    note: Prose | None = None


class OneOf(Closed):
    """Routes of which one suffices. Each is a list of rules, all of which must be met."""

    routes: Annotated[
        list[Annotated[list[Name], Field(min_length=1, max_length=20)]],
        Field(min_length=2, max_length=8),
    ]
    band_by_band: StrictBool = False
    """Each band may be met by another route. The rules must then have the same band edges."""
    clause: Citation = Citation()
    note: Prose | None = None
