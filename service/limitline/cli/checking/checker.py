"""Judging one input, here or by a service."""

import traceback
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from limitline.cli.bench_files import LocalBench
from limitline.cli.checking import inputs, report_files
from limitline.cli.checking.folders import SERIAL, serial_in
from limitline.cli.checking.options import Options
from limitline.cli.checking.outcome import Outcome
from limitline.cli.checking.units import Gathered
from limitline.cli.local_files import read_bytes
from limitline.judging.documents import judge, judge_document
from limitline.judging.library import Library
from limitline.judging.patterns import fields_for
from limitline.judging.resolution import is_plain, names_instruments
from limitline.judging.submission import Evaluation
from limitline.judging.terms import as_partial_document
from limitline.messages import say
from limitline.model.document import Document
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
    bench: LocalBench
    posted_serials: dict[str, str] = field(default_factory=dict)
    """The file that each was taken from."""

    def check(self, path: str, gathered: Gathered | None, targets: list[Path]) -> Outcome:
        outcome = Outcome(path)
        try:
            self._fill(outcome, gathered, targets)
        except Refusal as refusal:
            outcome.faults += refusal.faults
        except Exception:
            outcome.faults.append(Fault(say("own_fault", text=traceback.format_exc())))
        return outcome

    def _job(self, outcome: Outcome) -> inputs.Job:
        data, options = read_bytes(outcome.path), self.options
        if inputs.is_document(outcome.path, data):
            job = inputs.document_job(outcome.path, data, options, [])
            if self._leaves_files_out(job, Path(outcome.path).parent):
                job.remarks.append(say("patterns_need_the_folder"))
            return job
        outcome.from_options = True
        if SERIAL in (pattern := options.values["serial"] or ""):
            outcome.serial = serial_in(Path(outcome.path), pattern)
            options = options.changed(serial=outcome.serial)
        scope = self._scope_of_files()
        return inputs.file_job(outcome.path, data, options, scope, self.rulebook, self.today)

    def _gathered_job(self, outcome: Outcome, unit: Gathered) -> inputs.Job:
        options = self.options
        if unit.document:
            data = read_bytes(unit.document)
            return inputs.document_job(str(unit.document), data, options, unit.files)
        outcome.from_options, outcome.serial = True, unit.serial
        if SERIAL in (options.values["serial"] or ""):
            outcome.serial = unit.serial or unit.folder.resolve().name
            options = options.changed(serial=outcome.serial)
        return inputs.files_job(unit.files, options, self._scope_of_files())

    def _leaves_files_out(self, job: inputs.Job, folder: Path) -> bool:
        patterns = [pattern for layer in self._layers(job.document) for pattern in layer.patterns]
        others = set(folder.iterdir()) - set(job.paths) if patterns else set()
        return any(fields_for(path.name, patterns, None) for path in others)

    def _scope_of_files(self) -> str | None:
        """None leaves it to the set-up. A step is never the whole of its campaign's scope."""
        document = as_partial_document(self.options.links())
        stated = any("scope" in layer.model_fields_set for layer in self._layers(document))
        return None if stated and not document.campaign else "submitted"

    def _layers(self, document: Document) -> list[Document]:
        return [*(self.poster or self.bench).beneath(document), document]

    def _judge(self, job: inputs.Job, *, plots: bool) -> Evaluation:
        layers = self._layers(job.document)
        parts = [m for d in layers for m in (*d.measurements, *d.defaults, *d.patterns)]
        # Whoever gives a LISN's table must not get a verdict that was reached without it.
        if "instruments" in self.options.typed and not any(map(names_instruments, parts)):
            raise Refusal(say("instruments_not_named"))
        rulebook, today = self.rulebook, self.today
        if is_plain(job.document):
            files = job.submission.files
            return judge_document(job.document, files, rulebook, today=today, plots=plots)
        library = Library(self.bench.pins)
        return judge(job.submission, rulebook, today=today, plots=plots, library=library)

    def _post(self, poster: "Poster", job: inputs.Job, outcome: Outcome) -> None:
        is_unit = outcome.from_options and not job.document.campaign
        if is_unit and (serial := job.document.equipment.serial):
            first = self.posted_serials.setdefault(serial.casefold(), outcome.path)
            if first != outcome.path:
                raise Refusal(say("post_same_serial", file=first, serial=serial))
        verdict, standing = poster.post(job.submission)
        words = Words.for_verdict(verdict, self.lang, None)
        _note(outcome, Evaluation(verdict, [], document=job.document), words)
        for banner in standing_blocks(standing, words):
            # Its verdict is shown, but must not let a unit through the line.
            outcome.faults.append(Fault("\n".join([banner.text, *banner.lines])))
            outcome.remarks.append(say("post_again"))

    def _fill(self, outcome: Outcome, gathered: Gathered | None, targets: list[Path]) -> None:
        if self.poster and self.poster.stopped:
            raise Refusal(say("post_not_tried"))
        job = self._gathered_job(outcome, gathered) if gathered else self._job(outcome)
        outcome.remarks += job.remarks
        report_files.spare(targets, [*job.paths, *self.bench.paths])
        if self.poster:
            self._post(self.poster, job, outcome)
            return
        evaluation = self._judge(job, plots=bool(targets))
        ruleset = evaluation.verdict.ruleset
        version = self.rulebook.get(ruleset.id, ruleset.version)
        _note(outcome, evaluation, Words(self.lang, version.content))
        for target in targets:
            report_files.write(target, evaluation, self.lang, self.layout, version)
            outcome.written.append(target)


def _note(outcome: Outcome, evaluation: Evaluation, words: Words) -> None:
    outcome.verdict, outcome.words = evaluation.verdict, words.about(evaluation)
    if days_of_test(evaluation):
        outcome.tested_on = date_of_test(evaluation, words)
