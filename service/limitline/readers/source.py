"""The text of one file, and what a reader has to say about it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from limitline.messages import say
from limitline.model.refusal import MAX_POINTS, Refusal, TooLarge, clip
from limitline.model.traces import Hints, SkippedRow
from limitline.readers.tidying import tidy, without_blank_runs

if TYPE_CHECKING:
    from limitline.readers.rows import Block

HEAD_CHARACTERS = 65_536
MAX_OTHER_ROWS = 10_000
_MAX_TRACES = 1000
_MAX_REMARKS = 20
_LONGEST_LINE = 1_000_000
_LINE = re.compile(r"^[ \t,;]*+[^\n]+", re.MULTILINE)


@dataclass
class Source:
    """Positions are offsets into `text`; they become line numbers only in a message."""

    name: str
    text: str
    hints: Hints
    blank_runs: list[tuple[int, int]] = field(default_factory=list)
    """After which line of `text` how many empty rows were taken out."""
    blocks: list["Block"] = field(default_factory=list)
    """The rows that were read. Whatever lies between them is searched for stray readings."""
    understood: list[tuple[int, int]] = field(default_factory=list)
    """Stretches outside the blocks whose numbers the reader knows the meaning of."""
    skipped: dict[int, str] = field(default_factory=dict)
    """Why each row among the data gave no point, by position."""
    unread: dict[int, str] = field(default_factory=dict)
    """Why each row that may hold a reading was not read, by position."""
    summaries: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    frequency_units: set[str] = field(default_factory=set)
    measured_on: date | None = None
    instrument: str | None = None
    has_last_line_end: bool = field(init=False)
    _points: int = 0
    _traces: int = 0

    def __post_init__(self) -> None:
        self.has_last_line_end = self.text.endswith("\n")
        if not self.has_last_line_end:
            self.text += "\n"

    @classmethod
    def of(cls, name: str, text: str, hints: Hints) -> "Source":
        """The source for text as it was saved."""
        text, blank_runs = without_blank_runs(text)
        return cls(name, tidy(text), hints, blank_runs)

    @property
    def head(self) -> str:
        """Enough of the start to tell the format by."""
        return self.text[:HEAD_CHARACTERS]

    def lines(self, start: int = 0, end: int | None = None) -> Iterator[tuple[int, str]]:
        """Each line that holds more than blanks and separators, with its position."""
        for line in _LINE.finditer(self.text, start, len(self.text) if end is None else end):
            if line.end() - line.start() > _LONGEST_LINE:
                raise self.refusal(say("line_too_long"), line.start())
            if not line[0].isspace():
                yield line.start(), line[0]

    def line_at(self, position: int) -> str:
        """The text from `position` to the end of its line."""
        return self.text[position : self.next_line(position) - 1]

    def next_line(self, position: int) -> int:
        """Where the line after the one at `position` starts."""
        return self.text.find("\n", position) + 1 or len(self.text)

    def line_number(self, position: int) -> int:
        line = self.text.count("\n", 0, min(position, len(self.text) - 1)) + 1
        return line + sum(count for after, count in self.blank_runs if after < line)

    def outside(self, spans: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """The stretches of the text that none of `spans` covers."""
        position = 0
        for start, end in sorted([*spans, (len(self.text), len(self.text))]):
            if start > position:
                yield position, start
            position = max(position, end)

    def refusal(
        self,
        detail: str,
        position: int = 0,
        field: str | None = None,
        choices: Iterable[str] | None = None,
    ) -> Refusal:
        line = self.line_number(position)
        return Refusal(detail, file=self.name, line=line, field=field, choices=choices)

    def skip(self, position: int, reason: str) -> None:
        """Report a row that gave no point."""
        self._report(self.skipped, position, reason)

    def leave_unread(self, position: int, reason: str) -> None:
        """Report a row that may hold a reading, and was not read. It stops a pass."""
        self._report(self.unread, position, reason)

    def _report(self, rows: dict[int, str], position: int, reason: str) -> None:
        rows[position] = reason
        if len(rows) > MAX_OTHER_ROWS:
            raise self.refusal(say("too_many_other_rows"), position)

    def first_few(self, rows: dict[int, str]) -> tuple[SkippedRow, ...]:
        return tuple(
            SkippedRow(self.line_number(position), rows[position])
            for position in sorted(rows)[:_MAX_REMARKS]
        )

    def note(self, text: str) -> None:
        text = clip(text, 300)
        if len(self.notes) < _MAX_REMARKS and text not in self.notes:
            self.notes.append(text)

    def reserve(self, points: int, traces: int = 0) -> None:
        """Count what is about to be built against the caps on the whole file."""
        self._points += points
        self._traces += traces
        if self._points > MAX_POINTS or self._traces > _MAX_TRACES:
            raise TooLarge(say("file_too_many_points", points=MAX_POINTS), file=self.name)
