"""Judges each input in turn. One that cannot be judged never stops the others."""

import json
import sys
import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from limitline.cli.checking import inputs, report_files
from limitline.cli.checking.options import Options
from limitline.cli.checking.outcome import Outcome, exit_code
from limitline.cli.checking.screen import Screen
from limitline.cli.checking.tables import show_summary, show_verdict
from limitline.judging.clock import today
from limitline.judging.documents import judge_document
from limitline.model.names import listed
from limitline.model.refusal import Fault, Refusal
from limitline.reports import Lang
from limitline.reports.words import Words
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import read_folders, shipped_rulebook


def run(
    arguments: list[str],
    options: Options,
    *,
    output: str,
    reports: list[Path],
    lang: Lang,
    folders: list[Path],
) -> int:
    """Prints the verdicts and gives the exit code."""
    out, err = Screen(sys.stdout), Screen(sys.stderr)
    paths = inputs.expand(arguments)
    try:
        targets = report_files.report_paths(reports, paths)
        bench = _Bench(options, _rulebook(folders), today(), lang)
    except Refusal as refusal:
        for fault in refusal.faults:
            err.line(f"Error: {fault}")
        return exit_code([Outcome("")])
    # The shape of the output follows what was typed, not how many files a wildcard found.
    many = paths != arguments or len(arguments) > 1
    pending: Iterable[str] = err.progress(paths) if len(paths) > 1 else paths
    outcomes = [bench.check(path, targets[path]) for path in pending]
    if output == "table":
        for outcome in outcomes:
            if len(outcomes) == 1 or outcome.state != "pass":
                show_verdict(out, outcome, whole=len(outcomes) == 1)
    else:
        _print_json(out, outcomes, output, many)
    for outcome in outcomes:
        for remark in outcome.remarks:
            err.line(f"{outcome.path}: {remark}")
        for complaint in outcome.complaints():
            err.line(f"Error: {complaint}")
    if written := [str(path) for outcome in outcomes for path in outcome.written]:
        err.line(f"Wrote {listed(written)}")
    if len(outcomes) > 1:
        show_summary(out if output == "table" else err, outcomes, Words(lang, {}))
    return exit_code(outcomes)


@dataclass(frozen=True)
class _Bench:
    options: Options
    rulebook: Rulebook
    today: date
    lang: Lang

    def check(self, path: str, targets: list[Path]) -> Outcome:
        outcome = Outcome(path)
        try:
            self._fill(outcome, targets)
        except Refusal as refusal:
            outcome.faults += refusal.faults
        except Exception:
            outcome.faults.append(Fault(f"A fault in Limitline itself.\n{traceback.format_exc()}"))
        return outcome

    def _fill(self, outcome: Outcome, targets: list[Path]) -> None:
        data = inputs.read_bytes(outcome.path)
        if inputs.is_document(outcome.path, data):
            job = inputs.document_job(outcome.path, data, self.options)
        else:
            outcome.from_options = True
            job = inputs.file_job(outcome.path, data, self.options, self.rulebook, self.today)
        outcome.remarks += job.remarks
        report_files.spare(targets, job.paths)
        judgement = judge_document(
            job.document, job.files, self.rulebook, today=self.today, plots=bool(targets)
        )
        outcome.verdict = verdict = judgement.verdict
        version = self.rulebook.get(verdict.ruleset.id, verdict.ruleset.version)
        outcome.words = Words(self.lang, version.content)
        for target in targets:
            report_files.write(target, judgement, self.lang, version)
            outcome.written.append(target)


def _rulebook(folders: list[Path]) -> Rulebook:
    """The shipped versions and the lab's own, which must pass their cases as if published."""
    rulebook = shipped_rulebook()
    for root in folders:
        from limitline.judging.vetting import faults_of

        found = read_folders(root, rulebook)
        held = {(version.id, version.version): version for version in rulebook}
        rulebook = rulebook.adding(*(folder.version for folder in found))
        for folder in found:
            same = held.get((folder.version.id, folder.version.version))
            if same and same.digest != folder.version.digest:
                raise Refusal(
                    f"{same.id} {same.version} is already held, with other content. "
                    "A version never changes: give this one a new revision or its own id.",
                    file=str(folder.path),
                )
            if not same and (
                faults := faults_of(folder.version, run_cases=True, rulebook=rulebook)
            ):
                raise Refusal.of([folder.locate(fault) for fault in faults])
    return rulebook


def _print_json(out: Screen, outcomes: list[Outcome], output: str, many: bool) -> None:
    named = [{"file": outcome.path, **outcome.as_json()} for outcome in outcomes]
    if output == "jsonl":
        for item in named:
            out.json(json.dumps(item, ensure_ascii=False))
    else:
        out.json(json.dumps(named if many else outcomes[0].as_json(), ensure_ascii=False, indent=2))
