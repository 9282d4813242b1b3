"""What the service answers, with attributes for the fields that benches use."""

import json
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Literal, NoReturn, TypeAlias, get_args, get_origin, get_type_hints

Status: TypeAlias = Literal["fail", "inconclusive", "incomplete", "pass"]


class Reply:
    """A JSON object. Indexing reaches every field, those added after this release too."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._fields = fields
        for name, convert in _converters(type(self)).items():  # type: ignore[arg-type]
            setattr(self, name, convert(fields.get(name)))

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __contains__(self, name: str) -> bool:
        return name in self._fields

    def json(self) -> dict[str, Any]:
        return dict(self._fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reply) and self._fields == other._fields

    def __repr__(self) -> str:
        plain = {k: v for k, v in self._fields.items() if isinstance(v, str | int | float)}
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in plain.items())})"


@cache
def _converters(model: type[Reply]) -> dict[str, Callable[[Any], Any]]:
    return {name: _converter(kind) for name, kind in get_type_hints(model).items()}


def _converter(kind: Any) -> Callable[[Any], Any]:
    if get_origin(kind) is list:
        convert = _converter(get_args(kind)[0])
        return lambda items: [convert(item) for item in items or ()]
    if isinstance(kind, type) and issubclass(kind, Reply):
        return lambda fields: kind(fields or {})
    return lambda value: value


class Judged(Reply):
    def __bool__(self) -> NoReturn:
        # Any other object is true, and `assert verdict` would pass a failing unit.
        raise TypeError(f"A {type(self).__name__} is neither true nor false. Use its `passed`.")


class Ruleset(Reply):
    """The version of the rules that gave a verdict."""

    id: str
    version: str
    digest: str


class Clause(Reply):
    document: str
    section: str | None
    table: str | None
    method: str | None

    def __str__(self) -> str:
        table = self.table and f"table {self.table}"
        return ", ".join(filter(None, [self.document, self.section, table]))


class Point(Reply):
    """A reading beside its limit. `margin` is positive when there is room."""

    margin: float | None
    measured: float | None
    limit: float | None
    bound: Literal["min", "max"] | None
    frequency_hz: float | None
    angle_deg: float | None
    conditions: dict[str, str | float]
    sample: str | None


class Missing(Reply):
    """Something that a rule needs and the document lacks."""

    kind: str
    detail: str
    conditions: dict[str, str | float]
    sample: str | None
    from_hz: float | None
    to_hz: float | None


class Hold(Reply):
    """Something other than a limit or a missing reading that stops a pass."""

    code: str
    detail: str
    pointer: str
    acceptable: bool


class Assumption(Reply):
    """Something that was taken on the lab's word, or by default."""

    code: str
    detail: str
    pointer: str


class Result(Point, Judged):
    """One rule, at its worst point."""

    rule: str
    quantity: str
    status: Status
    reason: str | None
    unit: str | None
    attested: bool | None
    decision_margin: float | None
    clause: Clause
    basis: str
    provisional: bool
    bands: list[Point]
    missing: list[Missing]
    remeasure: list[Point]
    holds: list[Hold]
    notes: list[str]

    @property
    def passed(self) -> bool:
        return self.status == "pass"


class Summary(Judged):
    """One evaluation in a list."""

    id: str | None
    created_at: str | None
    verdict: Status
    provisional: bool
    tested_on: str
    ruleset: Ruleset
    equipment: dict[str, Any]

    @property
    def passed(self) -> bool:
        """True for `pass` alone: `incomplete` and `inconclusive` have not passed.

        Nor has an item of a list that is void, superseded or in need of amendment.
        """
        is_valid = self._fields.get("standing", "valid") == "valid"
        return self.verdict == "pass" and is_valid and not self._fields.get("needs_amendment")


class Verdict(Summary):
    """The judgement of one document. `id` is None if it was not stored."""

    scope: str | list[str]
    results: list[Result]
    assumptions: list[Assumption]

    def __init__(self, content: bytes | Mapping[str, Any]) -> None:
        if isinstance(content, Mapping):  # That of a campaign, which no receipt covers.
            content = json.dumps(content).encode()
        super().__init__(json.loads(content))
        self.content = content
        """The bytes as the service sent them, which are what a receipt covers."""


class Replay(Verdict):
    """A stored evaluation, judged again."""

    replay_of: str
    reproduced: bool
    differences: list[dict[str, Any]]


class Instrument(Reply):
    """One revision, with the calibration that it holds."""

    name: str
    revision: int
    calibrated_on: str
    calibration_due: str
    correction: dict[str, Any] | None
    warnings: list[str]


class Setup(Reply):
    """One revision."""

    name: str
    revision: int
    document: dict[str, Any]


class Standing(Reply):
    """Whether a stored evaluation still holds."""

    id: str
    standing: Literal["valid", "void", "superseded"]
    reason: str | None
    at: str | None
    by: str | None
    superseded_by: str | None
    needs_amendment: bool
    voided_evidence: list[str]

    def __bool__(self) -> NoReturn:
        raise TypeError("A Standing is neither true nor false. Use its `standing`.")


class Remaining(Reply):
    """A rule of a campaign that does not pass yet, and what it needs."""

    rule: str
    quantity: str
    status: Status
    reason: str | None
    missing: list[Missing]
    remeasure: list[Point]
    holds: list[Hold]


class Step(Reply):
    """One evaluation in a campaign, with its own verdict."""

    id: str
    tested_on: str
    verdict: Status
    standing: Literal["valid", "void", "superseded"]
    reason: str | None
    files: list[str]


class CampaignSummary(Reply):
    """One campaign in a list. `issued` and `verdict` are those of its latest issued record."""

    id: str
    state: Literal["open", "issued"]
    equipment: dict[str, Any]
    issued: str | None
    verdict: Status | None
    needs_amendment: bool


class Campaign(Judged):
    """`verdict` is that of all valid steps together. It is not stored until it is issued."""

    id: str
    state: Literal["open", "issued"]
    revision: int
    verdict: Verdict
    problem: str | None
    remaining: list[Remaining]
    evaluations: list[Step]
    issued: list[str]
    needs_amendment: bool

    @property
    def passed(self) -> bool:
        return self.verdict.passed


class Trace(Reply):
    """One trace of an instrument's file. What the file does not state is None."""

    name: str
    unit: str | None
    detector: str | None
    frequencies_hz: list[float] | None
    angles_deg: list[float] | None
    values: list[float | None]


class Fault(Reply):
    """One thing wrong with a request, and where."""

    detail: str
    code: str | None
    pointer: str | None
    parameter: str | None
    file: str | None
    line: int | None
    field: str | None
    choices: list[str]
