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
from limitline.judging.submission import Judgement
from limitline.messages import say
from limitline.model.refusal import Fault, Refusal
from limitline.reports import Lang, Layout
from limitline.reports.front_page import standing_blocks
from limitline.reports.particulars import date_of_test, days_of_test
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
            outcome.faults.append(Fault(say("own_fault", text=traceback.format_exc())))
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
        verdict, standing = poster.post(job)
        words = Words.for_verdict(verdict, self.lang, None)
        _note(outcome, Judgement(verdict, [], document=job.document), words)
        for banner in standing_blocks(standing, words):
            # Its verdict is shown, but must not let a unit through the line.
            outcome.faults.append(Fault("\n".join([banner.text, *banner.lines])))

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
        ruleset = judgement.verdict.ruleset
        version = self.rulebook.get(ruleset.id, ruleset.version)
        _note(outcome, judgement, Words(self.lang, version.content))
        for target in targets:
            report_files.write(target, judgement, self.lang, self.layout, version)
            outcome.written.append(target)


def _note(outcome: Outcome, judgement: Judgement, words: Words) -> None:
    outcome.verdict, outcome.words = judgement.verdict, words.about(judgement)
    if days_of_test(judgement):
        outcome.tested_on = date_of_test(judgement, words)
