"""The conditions of test under which a rule is valid."""

from typing import Literal

from limitline.model.base import Basis, Closed, Name, Number, Positive, Prose
from limitline.rulebook.format.terms import Citation, Identifier, Value, When


class ValidRange(Closed):
    """The values of one condition under which a reading is evidence: `values`, a range, or both.

    A reading outside them proves no pass. It is set aside, unless it fails where `easier` or
    `operating` says that the limit holds all the same.
    """

    values: list[Value] = []
    min: Number | None = None
    max: Number | None = None
    easier: list[Literal["below", "above"] | Name] = []
    """The sides of the range, or the choices, under which a unit meets the limit more easily."""
    operating: tuple[Number, Number] | None = None
    """The wider range over which the unit must still meet the limit."""
    basis: Basis = "printed"
    note: Prose | None = None


class Dialled(Closed):
    """A reading that the operator sets with a control, and so may set a little short."""

    when: When
    proof: When
    """The setting whose reading shows that the unit can reach the limit."""
    tolerance: Positive
    reason: Prose


class ConditionsOfTest(Closed):
    """What one test method prescribes, for every rule of these quantities and types."""

    quantities: list[Identifier]
    types: list[Name] | None = None
    clause: Citation = Citation()
    valid: dict[Identifier, ValidRange] = {}
    dialled: Dialled | None = None
    note: Prose | None = None
