"""The order of a report, and its first pages: equipment, terms and results."""

from collections import Counter, defaultdict
from typing import Any

from limitline.judging.submission import Judgement
from limitline.model.verdict import Result, Verdict
from limitline.reports import findings
from limitline.reports.blocks import (
    MARKS,
    Banner,
    Block,
    Cell,
    Column,
    Facts,
    Outline,
    Remark,
    Table,
    facts,
    section,
)
from limitline.reports.charts import charts
from limitline.reports.charts.shapes import Drawing
from limitline.reports.details import details
from limitline.reports.diagram import diagram_tables
from limitline.reports.figures import DASH, figures, margin, place
from limitline.reports.provenance import provenance
from limitline.reports.text import ems
from limitline.reports.words import Words


def outline(judgement: Judgement, words: Words, receipt: dict[str, Any] | None) -> Outline:
    verdict = judgement.verdict
    drawings: dict[int | None, list[Drawing]] = defaultdict(list)
    for index, drawing in charts(judgement, words):
        drawings[index].append(drawing)
    numbered = findings.numbered(verdict)
    required, optional = numbered[: len(verdict.results)], numbered[len(verdict.results) :]
    detailed = [block for n, r in numbered for block in details(n, r, drawings[n - 1], words)]
    blocks = [
        _banner(verdict, words),
        *section(words("heading.equipment"), equipment_facts(verdict, words)),
        *section(words("heading.terms"), term_facts(verdict, words)),
        *notices(verdict, words),
        *section(words("heading.results"), *_results(required, words)),
        *section(words("heading.optional"), *_results(optional, words)),
        *section(words("heading.findings"), _findings(numbered, words)),
        *section(words("heading.diagram"), *drawings[None], *diagram_tables(verdict, words)),
        *section(words("heading.details"), *detailed),
        *provenance(verdict, words, receipt),
    ]
    equipment = verdict.equipment
    names = [equipment.type, equipment.model, equipment.serial, verdict.id]
    return Outline(
        lang=words.lang,
        title=words("report"),
        subject=" / ".join(name for name in names if name),
        page=words("page", page="{page}"),
        blocks=blocks,
    )


def equipment_facts(verdict: Verdict, words: Words) -> Facts:
    equipment = verdict.equipment

    def described(type_name: str) -> str:
        title = words.named("types", type_name)
        return words.bracketed(type_name, "" if title == type_name else title)

    return facts(
        (words.term("type", verdict.ruleset.id, words("type")), described(equipment.type)),
        (words("functions"), words.joined(map(described, equipment.functions))),
        (words("company"), equipment.company or DASH),
        (words("model"), equipment.model or DASH),
        (words("serial"), equipment.serial or DASH),
        (words("tested_on"), words("date", day=verdict.tested_on)),
        *((words.named("attributes", k), words.value(v)) for k, v in equipment.attributes.items()),
        (words("note"), equipment.note),
    )


def term_facts(verdict: Verdict, words: Words) -> Facts:
    return facts(
        (words("standard"), words.standard),
        (words("ruleset"), f"{verdict.ruleset.id} {verdict.ruleset.version}"),
        (words("digest"), verdict.ruleset.digest),
        (words("scope"), findings.scope(verdict, words)),
        (words("decision_rule"), words(f"decision_rule.{verdict.decision_rule}")),
        (words("statistics"), verdict.statistics and words("heading.statistics")),
        (words("small_sample_reason"), verdict.small_sample_reason),
        (words("first_sample"), verdict.first_sample),
        (words("note"), verdict.note),
    )


def notices(verdict: Verdict, words: Words) -> list[Block]:
    return section(words("heading.notices"), *(Remark(words.title(n)) for n in verdict.notices))


def _banner(verdict: Verdict, words: Words) -> Banner:
    text = f"{MARKS[verdict.verdict]} {findings.headline(verdict, words)}"
    lines = [
        words(f"meaning.{verdict.verdict}"),
        words.labelled(words("heading.results"), findings.tally(verdict, words)),
        words.labelled(words("scope"), findings.scope(verdict, words)),
        *([words("provisional.verdict")] if verdict.provisional else []),
    ]
    return Banner(verdict.verdict, words.labelled(words("verdict"), text), lines)


def _status(result: Result, words: Words) -> Cell:
    text = f"{MARKS[result.status]}\u00a0{words.status(result.status)}"
    return Cell(text, words("provisional") if result.provisional else "", result.status)


def _leading_columns(results: list[tuple[int, Result]], words: Words) -> list[Column]:
    longest = max((ems(words.status(result.status)) for _, result in results), default=0)
    return [
        Column(words("column.number"), 4.2, numeric=True),
        Column(words("column.item"), 39 - 1.8 * longest),
        Column(words("column.status"), 4 + 1.8 * longest),
    ]


def _results(results: list[tuple[int, Result]], words: Words) -> list[Block]:
    if not results:
        return []
    cited = Counter(result.clause.document for _, result in results)
    document = max(cited, key=cited.__getitem__)
    columns = [
        *_leading_columns(results, words),
        Column(words("column.measured"), 9.3, numeric=True),
        Column(words("column.limit"), 9.3, numeric=True),
        Column(words("column.margin"), 8, numeric=True),
        Column(words("column.unit"), 8.2),
        Column(words("column.at"), 13.6),
        Column(words("column.clause"), 13.9),
    ]
    rows = [_result_row(number, result, document, words) for number, result in results]
    return [Table(columns, rows), Remark(words("results.explained", document=document))]


def _result_row(number: int, result: Result, usual_document: str, words: Words) -> list[Cell]:
    shown = figures(result)
    moved = result.decision_margin not in (None, result.margin)
    method = result.clause.method or ""
    about = [words.conditions(result.conditions, result.sample), result.rule]
    return [
        Cell(str(number)),
        Cell(words.title(result.title), "\n".join(filter(None, about))),
        _status(result, words),
        Cell(
            findings.reading(result, words), words("statistics.bound") if result.statistics else ""
        ),
        Cell(shown.limit, "" if result.basis == "printed" else words(f"basis.{result.basis}")),
        Cell(
            shown.margin,
            words("after_decision", margin=margin(result.decision_margin)) if moved else "",
        ),
        Cell(words.term("unit", result.unit or DASH)),
        Cell(place(result)),
        Cell(
            words.clause(result.clause, "\n").removeprefix(f"{usual_document} "),
            words.labelled(words("column.method"), method)
            if method and " " not in method
            else method,
        ),
    ]


def _findings(results: list[tuple[int, Result]], words: Words) -> Table:
    columns = [*_leading_columns(results, words), Column(words("column.why"), 62.3)]
    rows = [
        [
            Cell(str(number)),
            Cell(words.title(result.title), result.rule),
            _status(result, words),
            Cell("\n".join(lines)),
        ]
        for number, result in results
        if (lines := findings.findings(result, words))
    ]
    return Table(columns, rows)
