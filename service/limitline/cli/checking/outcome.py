"""What became of one input."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from limitline.cli.checking.options import flag_for
from limitline.messages import Language, say, translated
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
    tested_on: str = ""
    """The date of test in the reader's language. Empty if the document states none."""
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

    def complaints(self, lang: Language) -> list[str]:
        return [self._complaint(fault, lang) for fault in self.faults]

    def _complaint(self, fault: Fault, lang: Language) -> str:
        own = fault.file is None or self.path.endswith(fault.file)
        file = self.path if own else f"{self.path}: {fault.file}"
        place = Words(lang, {})("cli.at_line", file=file, line=fault.line) if fault.line else file
        if fault.pointer and not self.from_options:
            place = Words(lang, {})("cli.at_pointer", place=place, pointer=fault.pointer)
        lines = [translated(text, lang) for text in (fault.detail, self._cure(fault)) if text]
        return f"{place}: " + "\n".join(lines)

    def _cure(self, fault: Fault) -> str | None:
        if self.from_options:
            flag = flag_for(fault)
            return flag and say("settle_with_flag", text=flag)
        if fault.field and fault.choices:
            return say("settle_with_choice", name=fault.field, text=", ".join(fault.choices))
        return fault.field and say("settle_with_field", name=fault.field)


def exit_code(outcomes: list[Outcome]) -> int:
    states = {outcome.state for outcome in outcomes}
    return next(code for state, code in _EXIT_CODES.items() if state in states)
