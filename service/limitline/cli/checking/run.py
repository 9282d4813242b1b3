"""Judges each input in turn. One that cannot be judged never stops the others."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from limitline.cli.checking import inputs, lot_file, report_files
from limitline.cli.checking.checker import Checker
from limitline.cli.checking.folders import SERIAL
from limitline.cli.checking.options import Options
from limitline.cli.checking.outcome import Outcome, exit_code
from limitline.cli.checking.screen import Screen
from limitline.cli.checking.tables import show_summary, show_verdict
from limitline.cli.rule_sources import vetted_rulebook
from limitline.judging.clock import today
from limitline.messages import say, translated
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.reports import Lang, Layout
from limitline.reports.words import Words

if TYPE_CHECKING:
    from limitline.cli.checking.posting import Poster


def run(
    arguments: list[str],
    options: Options,
    *,
    output: str,
    reports: list[Path],
    lang: Lang,
    layout: Layout,
    folders: list[Path],
    service: tuple[str, str | None] | None = None,
) -> int:
    """Prints the verdicts and gives the exit code. With a `service`, that judges and stores."""
    out, err = Screen(sys.stdout), Screen(sys.stderr)
    paths = inputs.expand(arguments, options)
    is_lot = len(paths) > 1 or (Path(arguments[0]).is_dir() and not paths[0].endswith(".json"))
    if is_lot and options.values["serial"] is None:
        options = options.with_serial(SERIAL)
    try:
        lot_files = (
            lot_file.lot_files(reports, [*map(Path, paths), *options.correction_files()])
            if is_lot or service
            else []
        )
        if service and lot_files != reports:
            raise Refusal(say("post_only_lot_csv"))
        targets = report_files.report_paths([r for r in reports if r not in lot_files], paths)
        checker = Checker(
            options, vetted_rulebook(folders), today(), lang, layout, _poster(service, lang)
        )
    except Refusal as refusal:
        for fault in refusal.faults:
            err.error(fault.in_language(lang), lang)
        return exit_code([Outcome("")])
    # The shape of the output follows what was typed, not how many files a wildcard found.
    many = paths != arguments or len(arguments) > 1
    pending = err.progress(paths, lang, posting=bool(service)) if len(paths) > 1 else paths
    outcomes = [checker.check(path, targets[path]) for path in pending]
    if checker.poster:
        checker.poster.close()
        if count := checker.poster.stored_before:
            err.line(translated(say("post_stored_before", count=count), lang))
    unwritten = _write_lot(lot_files, outcomes, lang, err)
    if output == "table":
        for outcome in outcomes:
            if len(outcomes) == 1 or outcome.state != "pass":
                show_verdict(out, outcome, whole=len(outcomes) == 1)
    else:
        _print_json(out, outcomes, output, many)
    for outcome in outcomes:
        for remark in outcome.remarks:
            err.line(f"{outcome.path}: {translated(remark, lang)}")
        for complaint in outcome.complaints(lang):
            err.error(complaint, lang)
    if written := [str(path) for outcome in outcomes for path in outcome.written]:
        err.line(translated(say("wrote", path=listed(written)), lang))
    if len(outcomes) > 1:
        show_summary(out if output == "table" else err, outcomes, Words(lang, {}))
    return exit_code([*outcomes, *unwritten])


def _poster(service: tuple[str, str | None] | None, lang: Lang) -> "Poster | None":
    if service is None:
        return None
    from limitline.cli.checking.posting import Poster

    return Poster(*service, lang)


def _write_lot(
    targets: list[Path], outcomes: list[Outcome], lang: Lang, err: Screen
) -> list[Outcome]:
    """An error for each file that could not be written."""
    unwritten = []
    for target in targets:
        try:
            lot_file.write(target, outcomes, lang)
            err.line(translated(say("wrote", path=target), lang))
        except Refusal as refusal:
            err.error(refusal.faults[0].in_language(lang), lang)
            unwritten.append(Outcome(str(target)))
    return unwritten


def _print_json(out: Screen, outcomes: list[Outcome], output: str, many: bool) -> None:
    named = [{"file": outcome.path, **outcome.as_json()} for outcome in outcomes]
    if output == "jsonl":
        for item in named:
            out.json(json.dumps(item, ensure_ascii=False))
    else:
        out.json(json.dumps(named if many else outcomes[0].as_json(), ensure_ascii=False, indent=2))
