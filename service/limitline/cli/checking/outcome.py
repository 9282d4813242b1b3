"""What became of one input."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from limitline.cli.checking.options import flag_for
from limitline.model.refusal import Fault
from limitline.model.verdict import Verdict
from limitline.reports.words import Words

_EXIT_CODES = {"error": 2, "fail": 1, "inconclusive": 3, "incomplete": 3, "pass": 0}
"""Worst first."""


@dataclass
class Outcome:
    path: str
    from_options: bool = False
    """The document was made from options, so a fault's cure is a flag, not a JSON pointer."""
    serial: str | None = None
    """From the file's name."""
    verdict: Verdict | None = None
    words: Words | None = None
    faults: list[Fault] = field(default_factory=list)
    """Why there is no verdict, or why its report was not written."""
    remarks: list[str] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)

    @property
    def state(self) -> str:
        return "error" if self.faults or self.verdict is None else self.verdict.verdict

    def as_json(self) -> dict[str, Any]:
        verdict = self.verdict.model_dump(mode="json") if self.verdict else {"verdict": None}
        errors = {"errors": [fault.as_json() for fault in self.faults]} if self.faults else {}
        return verdict | errors

    def complaints(self) -> list[str]:
        return [self._complaint(fault) for fault in self.faults]

    def _complaint(self, fault: Fault) -> str:
        own = fault.file is None or self.path.endswith(fault.file)
        file = self.path if own else f"{self.path}: {fault.file}"
        place = f"{file}, line {fault.line}" if fault.line else file
        if self.from_options:
            cure = flag_for(fault)
            return f"{place}: {fault.detail}" + (f"\nSettle it with: {cure}" if cure else "")
        pointer = f" at {fault.pointer}" if fault.pointer else ""
        choices = f" (one of: {', '.join(fault.choices)})" if fault.choices else ""
        cure = f"\nSettle it with `{fault.field}` in the document{choices}." if fault.field else ""
        return f"{place}{pointer}: {fault.detail}{cure}"


def exit_code(outcomes: list[Outcome]) -> int:
    states = {outcome.state for outcome in outcomes}
    return next(code for state, code in _EXIT_CODES.items() if state in states)
