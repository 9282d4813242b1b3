"""Judges each input in turn. One that cannot be judged never stops the others."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from limitline.cli.bench_files import LocalBench, local_bench
from limitline.cli.checking import lot_file, report_files
from limitline.cli.checking.checker import Checker
from limitline.cli.checking.folders import SERIAL
from limitline.cli.checking.options import Options
from limitline.cli.checking.outcome import Outcome, exit_code
from limitline.cli.checking.screen import Screen
from limitline.cli.checking.tables import show_summary, show_verdict
from limitline.cli.checking.units import Finder
from limitline.cli.rule_sources import vetted_rulebook
from limitline.judging.clock import today
from limitline.messages import say, translated
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.reports import Lang, Layout
from limitline.reports.words import Words
from limitline.rulebook.catalogue import Rulebook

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
    try:
        rulebook, poster = vetted_rulebook(folders), _poster(service, options, lang)
        bench = _bench(options, rulebook, posting=bool(poster))
        if bench.setup:
            options = options.changed(setup=bench.setup)
        not_units = [*options.correction_files(), *bench.paths]
        units = Finder(options, (poster or bench).beneath, rulebook, not_units).units(arguments)
        paths, first = list(units), next(iter(units.values()))
        is_lot = len(paths) > 1 or (
            Path(arguments[0]).is_dir() and not (first or paths[0].endswith(".json"))
        )
        if is_lot and options.values["serial"] is None and not options.values.get("campaign"):
            options = options.changed(serial=SERIAL)
        gathered = [file for unit in units.values() if unit for file in unit.files]
        read = [*map(Path, paths), *gathered, *not_units]
        lot_files = lot_file.lot_files(reports, read) if is_lot or service else []
        if service and lot_files != reports:
            raise Refusal(say("post_only_lot_csv"))
        targets = report_files.report_paths([r for r in reports if r not in lot_files], paths)
        checker = Checker(options, rulebook, today(), lang, layout, poster, bench)
    except Refusal as refusal:
        for fault in refusal.faults:
            err.error(fault.in_language(lang), lang)
        return exit_code([Outcome("")])
    # The shape of the output follows what was typed, not how many files a wildcard found.
    many = paths != arguments or len(arguments) > 1
    pending = err.progress(paths, lang, posting=bool(service)) if len(paths) > 1 else paths
    outcomes = [checker.check(path, units[path], targets[path]) for path in pending]
    if poster:
        poster.connection.close()
        if count := poster.stored_before:
            err.line(translated(say("post_stored_before", count=count), lang))
        if len(outcomes) == 1 and (verdict := outcomes[0].verdict):
            outcomes[0].remarks.insert(0, say("stored_as", id=verdict.id))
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


def _bench(options: Options, rulebook: Rulebook, *, posting: bool) -> LocalBench:
    """With a service, `--setup` is a name and the instruments are those that it holds."""
    if posting:
        if "instruments" in options.typed:
            raise Refusal(say("post_takes_no_instruments"))
        return LocalBench()
    setup, instruments = options.values["setup"], options.values["instruments"] or ()
    return local_bench(Path(setup) if setup else None, list(map(Path, instruments)), rulebook)


def _poster(
    service: tuple[str, str | None] | None, options: Options, lang: Lang
) -> "Poster | None":
    if service is None:
        return None
    from limitline.cli.checking.posting import Poster
    from limitline.cli.connection import Connection

    return Poster(Connection(*service, lang), again=options.values["again"])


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
