"""The format of `forms/`: a standard's report forms, as data."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from limitline.model.base import Closed, Title

Text: TypeAlias = Title | str
"""A plain string is the same in both languages."""
Range: TypeAlias = tuple[float, float]
Wanted: TypeAlias = str | Range | None
"""A condition's value, a range of its values, or null for "not stated"."""


class Selection(Closed):
    """Which readings belong somewhere. A cell takes those that all selections over it admit."""

    types: list[str] | None = None
    """The types or families that it is for. Default: all."""
    quantities: list[str] = []
    where: dict[str, list[Wanted]] = {}
    band_mhz: Range | None = None
    at_mhz: list[float] = []
    """A frequency, and any that may stand in its place."""


class Scale(Closed):
    """An axis as the form prints it. It grows to hold whatever was judged."""

    title: Text
    from_: float = Field(alias="from")
    to: float
    step: float | None = None
    ticks: list[float] = []
    log: bool = False
    unit: Literal["Hz", "MHz", "GHz", "deg"] = "MHz"
    condition: str | None = None
    """The axis is this condition, not frequency."""
    local_oscillator_mhz: float = 0
    """Taken from each frequency, to give the IF."""
    crops: bool = False
    """The plot is an enlargement, and does not grow sideways."""


class Labelled(Selection):
    label: Text | None = None


class Part(Labelled):
    """A band, polarisation or frequency that has a sheet or a block to itself."""

    x: Scale | None = None
    reference_mhz: list[float] = []


class _Block(Selection):
    caption: Text | None = None
    part: str | None = None


class PlotBlock(_Block):
    kind: Literal["plot"]
    x: Scale | None = None
    """Default: the part's."""
    y: Scale
    curves: list[Labelled] = [Labelled()]
    """Curves with no label are named by their conditions."""
    marks_mhz: list[float] = []
    limit: bool = True
    """Whether to draw the quantity's own limit."""
    tilt_line: bool = False
    """Draws the line about which a rule takes the deviation."""
    by_band: bool = False
    """Adds a table of the worst reading in each band of the limit."""
    only_if_limited: bool = False
    """Leaves the plot out for a type that has no limit on it."""


class FormColumn(Selection):
    head: Text
    shows: Literal[
        "label", "model", "frequency", "antenna_height", "value", "tick", "limit", "remark"
    ]
    unit: Literal["MHz", "GHz"] = "MHz"
    with_unit: bool = False


class FormRow(Selection):
    labels: list[Text] = []
    """One for each column that shows a label."""
    prefix: Text | None = None
    """Stands before the frequency."""
    tones_mhz: list[float] = []
    answer: Literal["fuse_blown"] | None = None
    """The tick is this entry of the measurement, not its reading."""
    ticks: tuple[Text, Text] | None = None


class TableBlock(_Block):
    """A table of values, or of ticks."""

    kind: Literal["table"]
    columns: list[FormColumn]
    rows: list[FormRow]
    across: bool = False
    """The rows run across the page."""
    ticks: tuple[Text, Text] = ("○", "×")
    """For good and for not good."""
    note: Text | None = None


class Statement(Closed):
    """A cell under the form's head: a condition's value, or else the range of the readings."""

    head: Text
    condition: str | None = None


class Form(Closed):
    number: Title
    title: Title
    subtitle: Title | None = None
    types: list[str]
    sheets: list[list[str]] = []
    """Lists of parts. There is a sheet for each choice of one from every list."""
    states_kind: bool = False
    states: list[Statement] = []
    blocks: list[Annotated[PlotBlock | TableBlock, Field(discriminator="kind")]]
    judged_by: list[str] = []
    """Further quantities whose results are printed at the foot."""
    note: str | None = None


class FormSet(Closed):
    title: Title
    document: str
    notes: list[str] = []
    heads: dict[Literal["type", "company", "month", "model", "kind"], Title]
    frequency_tolerance: float
    """The share of a row's frequency by which a reading may miss it and still fill the row."""
    families: dict[str, list[str]] = {}
    parts: dict[str, Part] = {}
    forms: list[Form] = []
