"""What a lab states for its report and for the standard's forms. No verdict depends on it."""

from typing import Annotated

from pydantic import Field, StrictBool

from limitline.model.base import Closed, Name, Positive, Prose
from limitline.model.dates import Day


class Figure(Closed):
    """A drawing or a photograph."""

    file: Name
    """A PNG or JPEG file, posted like a measurement's."""
    caption: Prose | None = None


class ReportDetails(Closed):
    """What ISO/IEC 17025, 7.8.2 asks of a test report beside its results."""

    laboratory: Prose | None = None
    """Name and address."""
    customer: Prose | None = None
    """Name and contact."""
    number: Name | None = None
    """The lab's own number for the report."""
    received_on: Day | None = None
    """When the equipment reached the lab."""
    operator: Name | None = None
    approved_by: Name | None = None
    environment: Prose | None = None
    """Temperature, humidity and site."""
    setup: Prose | None = None
    """How the equipment was connected and run."""
    deviations: Prose | None = None
    """Where the test departed from the method."""
    figures: Annotated[list[Figure], Field(max_length=20)] = []


class FormEntries(Closed):
    """What a standard's form asks about a measurement, beside its readings and conditions."""

    antenna_height_m: Positive | None = None
    """Of the measuring antenna, where the field was strongest."""
    tones_mhz: Annotated[list[Positive], Field(min_length=2, max_length=3)] | None = None
    """The signal generators' frequencies, in an intermodulation test."""
    fuse_blown: StrictBool | None = None
    """Whether a surge blew a fuse."""
