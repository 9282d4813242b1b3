"""A verdict, and a summary of many, as tables for the terminal."""

from collections import Counter

from rich.table import Table

from limitline.cli.checking.outcome import Outcome
from limitline.cli.checking.screen import Screen
from limitline.model.verdict import Result, Verdict
from limitline.reports import findings, front_page, particulars
from limitline.reports.annex import input_notes
from limitline.reports.figures import DASH, as_difference, figures, margin, place, with_unit
from limitline.reports.result_tables import Numbered
from limitline.reports.words import Words

_STYLES = {
    "error": "bold magenta",
    "fail": "bold red",
    "inconclusive": "bold yellow",
    "incomplete": "bold cyan",
    "pass": "green",
}
_MISSING_SHOWN = 8
_CAVEATS_SHOWN = 30
_ROOM_FOR_A_TABLE = 110


def show_verdict(screen: Screen, outcome: Outcome, *, whole: bool, terms: bool = False) -> None:
    """All of the verdict, or only the results that do not pass.

    `terms` adds to those the scope, and what is taken on the lab's word.
    """
    verdict, words = outcome.verdict, outcome.words
    if verdict is None or words is None:
        return
    equipment = verdict.equipment
    names = " ".join(filter(None, [equipment.type, equipment.model, equipment.serial]))
    ruleset = f"{verdict.ruleset.id} {verdict.ruleset.version}"
    about = words.joined([names, ruleset, outcome.tested_on])
    screen.line(words.labelled(outcome.path, about), "bold")
    if whole:
        _show_inputs(screen, verdict, words)
    numbered = findings.numbered(verdict)
    required, optional = numbered[: len(verdict.results)], numbered[len(verdict.results) :]
    shown = [item for item in required if whole or item[1].status != "pass"]
    if shown:
        _show_results(screen, shown, verdict, words)
    if whole and optional:
        screen.line(words("heading.optional"))
        _show_results(screen, optional, verdict, words)
    if whole or terms:
        _show_terms(screen, verdict, words)
    headline = words.labelled(words("verdict"), findings.headline(verdict, words))
    if standard := findings.under_the_standard(verdict, words):
        screen.line(standard)
    screen.line(words.bracketed(headline, findings.tally(verdict, words)), _style(outcome))
    if not (whole or terms):
        screen.line()


def show_summary(screen: Screen, outcomes: list[Outcome], words: Words) -> None:
    table = _table(screen, words, "status", "file", "equipment", "results")
    for outcome in outcomes:
        verdict = outcome.verdict
        state = words(f"status.{outcome.state}")
        if verdict and not outcome.faults:
            state = findings.headline(verdict, words)
        names = [verdict.equipment.type, verdict.equipment.serial] if verdict else []
        table.add_row(
            screen.text(state, _style(outcome)),
            screen.text(outcome.path),
            screen.text(" ".join(filter(None, names)) or DASH),
            screen.text(findings.tally(verdict, words) if verdict else DASH),
        )
    screen.show(table)
    _show_caveats(screen, outcomes, words)
    counts = Counter(outcome.state for outcome in outcomes)
    tally = words.joined(
        words("tally", count=counts[state], status=words(f"status.{state}").lower())
        for state in _STYLES
        if counts[state]
    )
    screen.line(words.labelled(words("checked", count=len(outcomes)), tally), "bold")


def _style(outcome: Outcome) -> str:
    house_only = outcome.verdict and findings.passes_house_only(outcome.verdict)
    return _STYLES["inconclusive" if house_only else outcome.state]


def _show_caveats(screen: Screen, outcomes: list[Outcome], words: Words) -> None:
    """What the verdicts of a lot rest on, each thing once, with the inputs that it concerns."""
    paths: dict[str, list[str]] = {}
    for outcome in outcomes:
        if outcome.verdict and outcome.words:
            lines = front_page.taken_on_trust(outcome.verdict, outcome.words, places=False)
            for result in outcome.verdict.results:
                if result.provisional and result.status == "pass":
                    title = outcome.words.title(result.title)
                    reasons = findings.findings(result, outcome.words)
                    lines += [words.labelled(title, reason) for reason in reasons]
            for line in dict.fromkeys(lines):
                paths.setdefault(line, []).append(outcome.path)
    for line, own in list(paths.items())[:_CAVEATS_SHOWN]:
        screen.line(words.labelled(findings.first_few(own, 2, words), line))
    if len(paths) > _CAVEATS_SHOWN:
        screen.line(words("cli.more_caveats", count=len(paths) - _CAVEATS_SHOWN))


def _table(screen: Screen, words: Words, *columns: str) -> Table:
    table = Table(box=None, pad_edge=False)
    for column in columns:
        numeric = column in ("number", "measured", "limit", "margin")
        table.add_column(
            screen.text(words(f"column.{column}")),
            justify="right" if numeric else "left",
            no_wrap=numeric or column in ("status", "unit", "at"),
            overflow="fold",
        )
    return table


def _show_results(screen: Screen, results: Numbered, verdict: Verdict, words: Words) -> None:
    screen.line()
    if screen.width < _ROOM_FOR_A_TABLE:
        for number, result in results:
            _show_narrow(screen, number, result, verdict, words)
    else:
        columns = ["status", "item", "measured", "limit", "unit", "margin", "at", "clause"]
        table = _table(screen, words, "number", *columns)
        for number, result in results:
            status = screen.text(words.status(result.status), _STYLES[result.status])
            table.add_row(str(number), status, *map(screen.text, _cells(result, words)))
        screen.show(table)
        notes = [
            f"  [{n}] {line}" for n, result in results for line in _notes(result, verdict, words)
        ]
        for line in ["", *notes] if notes else []:
            screen.line(line)
    screen.line()


def _show_narrow(
    screen: Screen, number: int, result: Result, verdict: Verdict, words: Words
) -> None:
    item, measured, limit, _, room, where, clause = _cells(result, words)
    screen.line(f"{number:>3} {words.status(result.status)}  {item}", _STYLES[result.status])
    labelled = {
        "measured": with_unit(measured, result.unit),
        "limit": with_unit(limit, result.unit),
        "margin": room,
    }
    parts = [f"{words(f'column.{key}')} {text}" for key, text in labelled.items() if text != DASH]
    reading = words.bracketed(words.joined(parts), "" if where == DASH else where)
    for line in filter(None, [reading, clause, *_notes(result, verdict, words)]):
        screen.line(f"      {line}")


def _cells(result: Result, words: Words) -> list[str]:
    shown = figures(result)
    conditions = words.taken(result)
    return [
        words.bracketed(words.title(result.title), conditions),
        findings.reading(result, words),
        shown.limit,
        words.term("unit", result.unit or DASH),
        as_difference(shown.margin, result.unit),
        place(result),
        words.clause(result.clause),
    ]


def _notes(result: Result, verdict: Verdict, words: Words) -> list[str]:
    lines = findings.findings(result, words, _MISSING_SHOWN, verdict=verdict)
    if result.house_limit:
        lines.append(findings.house_limit(result, words))
    if sample := result.statistics:
        lines.append(f"{words('statistics.bound')}: n = {sample.n}, k = {sample.k:.4g}")
    if result.decision_margin not in (None, result.margin):
        moved = as_difference(margin(result.decision_margin), result.unit)
        lines.append(words.labelled(words("column.decision_margin"), moved))
    return lines


def _show_inputs(screen: Screen, verdict: Verdict, words: Words) -> None:
    """What was read from each file, once, though a Touchstone file gives many quantities."""
    lines: dict[str, dict[str, None]] = {}
    for item in verdict.inputs:
        if item.file or item.corrections or item.remarks:
            read = [words("points.read", count=item.points), words.span(item.from_hz, item.to_hz)]
            source = item.file or words.named("quantities", item.quantity or DASH)
            line = words.labelled(source, words.joined(read))
            lines.setdefault(line, {}).update(dict.fromkeys(input_notes(item, words)))
    for line, notes in lines.items():
        for indent, text in [("  ", line), *(("    ", note) for note in notes)]:
            screen.line(indent + text, "dim")


def _show_terms(screen: Screen, verdict: Verdict, words: Words) -> None:
    set_aside = {aside.detail for read in verdict.inputs for aside in read.set_aside}
    for item in (item for item in verdict.recorded if item.detail not in set_aside):
        title = words.bracketed(words.title(item.title), words.conditions(item.conditions))
        why = findings.why_recorded(item, words)
        screen.line(words.labelled(words("heading.recorded"), words.labelled(title, why)))
    for line in front_page.taken_on_trust(verdict, words):
        screen.line(words.labelled(words("note"), line))
    for line in particulars.uncertainties(verdict, words):
        screen.line(words.labelled(words("uncertainty"), line))
    screen.line(words.labelled(words("scope"), findings.scope(verdict, words)))
    if verdict.decision_rule != "simple":
        rule = words(f"decision_rule.{verdict.decision_rule}")
        screen.line(words.labelled(words("decision_rule"), rule))
