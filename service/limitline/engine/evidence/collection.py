"""What has been gathered for one type, within the size that one document may have."""

from dataclasses import dataclass, field

from limitline.engine.equipment import Equipment
from limitline.engine.series import Series
from limitline.messages import say
from limitline.model.base import Title
from limitline.model.names import match, unknown
from limitline.model.refusal import MAX_POINTS, Refusal, TooLarge
from limitline.model.traces import FileContents, Floats
from limitline.model.verdict import Input

_MAX_SERIES = 5000


@dataclass(eq=False)
class PostedTrace:
    """One trace, list or figure of a measurement, and the series that were made of it."""

    key: object
    """The same for each function of the equipment."""
    pointer: str
    label: str
    values: Floats
    """As they were read."""
    input: Input | None
    """What the verdict lists. It lists no attestation."""
    informative: bool
    file: FileContents | None
    contents: FileContents | None
    """The file, for the first of a measurement's traces only. That one answers for its rows."""
    series: list[Series] = field(default_factory=list)

    @property
    def size(self) -> int:
        return self.values.size

    @property
    def name(self) -> str:
        """How a sentence names the measurement."""
        file = self.input and self.input.file
        return f"{self.pointer} ({file})" if file else self.pointer


class Gathered:
    """Everything that was posted for one type."""

    def __init__(self, equipment: Equipment, functions: list[str]) -> None:
        self.equipment = equipment
        self.traces: list[PostedTrace] = []
        self.notices: list[Title] = []
        self.functions = functions
        self._points = self._series = 0

    @property
    def series(self) -> list[Series]:
        """What the rules are given."""
        return [series for trace in self.traces for series in trace.series if not series.aside]

    @property
    def asides(self) -> list[Series]:
        return [series for trace in self.traces for series in trace.series if series.aside]

    def keep(self, trace: PostedTrace) -> None:
        self.traces.append(trace)
        self._series += len(trace.series)
        self._points += sum(series.x.size for series in trace.series)
        if self._points > MAX_POINTS or self._series > _MAX_SERIES:
            raise TooLarge(
                say("too_many_points", points=f"{MAX_POINTS:,}", traces=f"{_MAX_SERIES:,}"),
                pointer=trace.pointer,
            )

    def is_for_this_type(self, function: object, pointer: str) -> bool:
        if function is None:
            return True
        if name := match(str(function), self.functions):
            return name == self.equipment.type
        raise Refusal(
            unknown(say("word_own_function"), str(function), self.functions),
            pointer=f"{pointer}/conditions/function",
        )
