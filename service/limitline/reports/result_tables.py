"""The tables of results: each requirement at its worst point, and why some do not pass."""

from collections import Counter

from limitline.model.verdict import Result, Verdict
from limitline.reports import findings
from limitline.reports.blocks import Block, Cell, Column, Remark, Table
from limitline.reports.figures import DASH, as_difference, figures, margin, place
from limitline.reports.text import ems
from limitline.reports.words import Words

Numbered = list[tuple[int, Result]]


def results_explained(results: Numbered, words: Words) -> list[Block]:
    """The table, with the document that most clauses cite named once beneath it."""
    if not results:
        return []
    cited = Counter(result.clause.document for _, result in results)
    document = max(cited, key=cited.__getitem__)
    explanation = Remark(words("results.explained", document=document))
    return [results_table(results, words, document), explanation]


def results_table(results: Numbered, words: Words, usual_document: str = "") -> Table:
    columns = [
        *_leading_columns(results, words),
        Column(words("column.measured"), 9, numeric=True),
        Column(words("column.limit"), 10.5, numeric=True),
        Column(words("column.unit"), 8),
        Column(words("column.margin"), 10.5, numeric=True),
        Column(words("column.at"), 12),
        Column(words("column.clause"), 13.9),
    ]
    return Table(columns, [_row(n, result, usual_document, words) for n, result in results])


def findings_table(verdict: Verdict, words: Words) -> Table:
    results = findings.numbered(verdict)
    columns = [*_leading_columns(results, words), Column(words("column.why"), 63.9)]
    rows = [
        [
            Cell(str(number)),
            Cell(words.title(result.title)),
            findings.status_cell(result, words),
            Cell("\n".join(lines)),
        ]
        for number, result in results
        if (lines := findings.findings(result, words, verdict=verdict))
    ]
    return Table(columns, rows)


def _leading_columns(results: Numbered, words: Words) -> list[Column]:
    longest = max((ems(words.status(result.status)) for _, result in results), default=0)
    return [
        Column(words("column.number"), 4.2, numeric=True),
        Column(words("column.item"), 37 - 1.8 * longest),
        Column(words("column.status"), 4 + 1.8 * longest),
    ]


def _row(number: int, result: Result, usual_document: str, words: Words) -> list[Cell]:
    shown, method = figures(result), result.clause.method or ""
    moved = ""
    if result.decision_margin not in (None, result.margin):
        moved = words("after_decision", margin=margin(result.decision_margin))
    about = [words.taken(result), findings.house_limit(result, words)]
    clause = words.clause(result.clause, "\n")
    return [
        Cell(str(number)),
        Cell(words.title(result.title), "\n".join(filter(None, about))),
        findings.status_cell(result, words),
        Cell(
            findings.reading(result, words), words("statistics.bound") if result.statistics else ""
        ),
        Cell(shown.limit, findings.basis(result, words)),
        Cell(words.term("unit", result.unit or DASH)),
        Cell(as_difference(shown.margin, result.unit), moved),
        Cell(place(result)),
        Cell(
            clause.removeprefix(f"{usual_document} "),
            words.labelled(words("column.method"), method)
            if method and " " not in method
            else method,
        ),
    ]
