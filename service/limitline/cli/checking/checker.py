"""Judging one input, here or by a service."""

import traceback
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from limitline.cli.checking import inputs, report_files
from limitline.cli.checking.folders import SERIAL, serial_in
from limitline.cli.checking.options import Options
from limitline.cli.checking.outcome import Outcome
from limitline.judging.documents import judge_document
from limitline.messages import say
from limitline.model.refusal import Fault, Refusal
from limitline.reports import Lang, Layout
from limitline.reports.words import Words
from limitline.rulebook.catalogue import Rulebook

if TYPE_CHECKING:
    from limitline.cli.checking.posting import Poster


@dataclass(frozen=True)
class Checker:
    options: Options
    rulebook: Rulebook
    today: date
    lang: Lang
    layout: Layout
    poster: "Poster | None"
    posted_serials: dict[str, str] = field(default_factory=dict)
    """The file that each was taken from."""

    def check(self, path: str, targets: list[Path]) -> Outcome:
        outcome = Outcome(path)
        try:
            self._fill(outcome, targets)
        except Refusal as refusal:
            outcome.faults += refusal.faults
        except Exception:
            outcome.faults.append(Fault(f"A fault in Limitline itself.\n{traceback.format_exc()}"))
        return outcome

    def _job(self, outcome: Outcome) -> inputs.Job:
        data, options = inputs.read_bytes(outcome.path), self.options
        if inputs.is_document(outcome.path, data):
            return inputs.document_job(outcome.path, data, options)
        outcome.from_options = True
        if SERIAL in (pattern := options.values["serial"] or ""):
            outcome.serial = serial_in(Path(outcome.path), pattern)
            options = options.with_serial(outcome.serial)
        return inputs.file_job(outcome.path, data, options, self.rulebook, self.today)

    def _post(self, poster: "Poster", job: inputs.Job, outcome: Outcome) -> None:
        if poster.stopped:
            raise Refusal(say("post_not_tried"))
        if outcome.from_options and (serial := job.document.equipment.serial):
            first = self.posted_serials.setdefault(serial.casefold(), outcome.path)
            if first != outcome.path:
                raise Refusal(say("post_same_serial", file=first, serial=serial))
        outcome.verdict = poster.post(job)
        outcome.words = Words.for_verdict(outcome.verdict, self.lang, None)

    def _fill(self, outcome: Outcome, targets: list[Path]) -> None:
        job = self._job(outcome)
        outcome.remarks += job.remarks
        report_files.spare(targets, job.paths)
        if self.poster:
            self._post(self.poster, job, outcome)
            return
        judgement = judge_document(
            job.document, job.files, self.rulebook, today=self.today, plots=bool(targets)
        )
        outcome.verdict = verdict = judgement.verdict
        version = self.rulebook.get(verdict.ruleset.id, verdict.ruleset.version)
        outcome.words = Words(self.lang, version.content).about(judgement)
        for target in targets:
            report_files.write(target, judgement, self.lang, self.layout, version)
            outcome.written.append(target)
