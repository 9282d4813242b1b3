"""The test cases that travel with a rule set."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field, StrictBool

from limitline.model.base import Closed, Name, Number, Positive, Prose, Setting, Status


class Expectation(Closed):
    """What the rule's result must show. Only the keys that are given are compared."""

    applies: StrictBool = True
    status: Status | None = None
    reason: Name | None = None
    margin: Number | None = None
    measured: Number | None = None
    provisional: StrictBool | None = None
    refused: Prose | None = None
    """Words that the refusal must contain."""


class Case(Closed):
    """Either `points`, each judged alone, or `measurements` with what to `expect`."""

    name: Prose
    rule: Name
    type: Name | None = None
    """Default: the rule's first type."""
    tested_on: date | None = None
    attributes: dict[Name, Setting | list[Number]] = {}
    conditions: dict[Name, Setting] = {}
    """For `points`. Default: the first values that the rule names."""
    points: Annotated[
        list[tuple[Number | None, StrictBool | Number, Number | None]], Field(max_length=500)
    ] = []
    """[frequency or angle, reading, margin]. A null margin says that no limit is there.
    An attestation is [null, true or false, null]: true must pass and false must fail."""
    measurements: list[dict[str, Any]] = []
    """As in a document. With `points`, these are posted beside each point."""
    document: dict[str, Any] = {}
    """Further keys of the document, such as `scope` (default `submitted`)."""
    expect: Expectation | None = None
    tolerance: Positive = 1e-6
