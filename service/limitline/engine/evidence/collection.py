"""What has been gathered for one type, within the size that one document may have."""

from limitline.engine.series import Series
from limitline.engine.subject import Subject
from limitline.model.base import Title
from limitline.model.names import match, unknown
from limitline.model.refusal import MAX_POINTS, Refusal, TooLarge
from limitline.model.verdict import Input

_MAX_SERIES = 5000


class Evidence:
    """Everything that was posted for one type."""

    def __init__(self, subject: Subject, functions: list[str]) -> None:
        self.subject = subject
        self.series: list[Series] = []
        self.inputs: list[Input] = []
        self.notices: list[Title] = []
        self.functions = functions
        self._points = 0

    def keep(self, series: Series) -> None:
        self.series.append(series)
        self._points += series.x.size
        if self._points > MAX_POINTS or len(self.series) > _MAX_SERIES:
            raise TooLarge(
                f"The document gives over {MAX_POINTS:,} points or {_MAX_SERIES:,} traces.",
                pointer=series.pointer,
            )

    def is_for_this_type(self, function: object, pointer: str) -> bool:
        if function is None:
            return True
        if name := match(str(function), self.functions):
            return name == self.subject.type
        raise Refusal(
            unknown("function of this equipment:", str(function), self.functions),
            pointer=f"{pointer}/conditions/function",
        )
