"""A report as CSV for Excel: a row for each result, and the rest of the report around them."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from limitline.judging.submission import Evaluation
from limitline.model.approvals import Standing
from limitline.model.verdict import Result
from limitline.reports import findings, front_page, particulars
from limitline.reports.annex import annex
from limitline.reports.blocks import Banner, Block, Facts, Heading, Remark, Table, facts, section
from limitline.reports.csv_cells import NUMBER, csv_number, csv_text
from limitline.reports.details import details
from limitline.reports.diagram import diagram_tables
from limitline.reports.figures import DASH, difference_unit
from limitline.reports.words import Words

_COLUMNS = (
    "number", "item", "rule", "conditions", "status", "provisional", "measured", "limit", "bound",
    "margin", "decision_margin", "unit", "frequency_hz", "angle_deg", "clause", "method", "basis",
    "why", "margin_unit", "other_limit", "reading_detector", "house_limit",
)  # fmt: skip

Row = list[str]


def as_csv(
    evaluation: Evaluation, words: Words, receipt: dict[str, Any] | None, standing: Standing | None
) -> bytes:
    verdict = evaluation.verdict
    numbered = findings.numbered(verdict)
    required, optional = numbered[: len(verdict.results)], numbered[len(verdict.results) :]
    front = [
        *front_page.standing_blocks(standing, words),
        facts((words("house.base"), findings.under_the_standard(verdict, words))),
        particulars.report_facts(verdict, words),
        particulars.equipment_facts(evaluation, words),
        particulars.term_facts(verdict, words),
        *front_page.assumptions(verdict, words),
        *particulars.conditions_of_test(verdict, words),
    ]
    emissions = {plot.result: plot.emissions for plot in evaluation.plots}
    back = [
        *section(words("heading.diagram"), *diagram_tables(verdict, words)),
        *(b for n, result in numbered for b in details(n, result, [], emissions.get(n - 1), words)),
        *annex(verdict, words, receipt),
    ]
    headline = [words("verdict"), findings.headline(verdict, words)]
    stamp = front_page.stamp(standing, words)
    rows = [[words("report")], [*headline, stamp] if stamp else headline, *_rows(front)]
    for heading, results in (("heading.results", required), ("heading.optional", optional)):
        if results:
            rows += [[], [words(heading)], [words(f"column.{key}") for key in _COLUMNS]]
            rows += [_result_row(number, result, words) for number, result in results]
    out = io.StringIO()
    csv.writer(out).writerows([*rows, *_rows(back)])
    # Without the byte-order mark, Japanese Excel reads the file as Shift_JIS.
    return out.getvalue().encode("utf-8-sig")


def _result_row(number: int, result: Result, words: Words) -> Row:
    attested = result.attested is not None
    return [
        str(number),
        csv_text(words.title(result.title)),
        csv_text(result.rule),
        csv_text(words.taken(result)),
        words.status(result.status),
        words.value(result.provisional),
        findings.reading(result, words) if attested else csv_number(result.measured),
        csv_number(result.limit),
        words(f"bound.{'strict_' * result.strict}{result.bound}") if result.bound else "",
        csv_number(result.margin),
        csv_number(result.decision_margin),
        csv_text(result.unit or ""),
        csv_number(result.frequency_hz),
        csv_number(result.angle_deg),
        csv_text(words.clause(result.clause)),
        csv_text(result.clause.method or ""),
        words(f"basis.{result.basis}"),
        csv_text(" / ".join(findings.findings(result, words))),
        csv_text(difference_unit(result.unit) or ""),
        csv_number(result.other_limit),
        words.term("detector", result.reading_detector or ""),
        csv_text(findings.house_limit(result, words)),
    ]


def _rows(blocks: list[Block]) -> Iterator[Row]:
    for block in blocks:
        match block:
            case Banner():
                yield from ([csv_text(line)] for line in (block.text, *block.lines))
            case Heading():
                yield from ([], [csv_text(block.text)])
            case Remark():
                yield [csv_text(block.text)]
            case Facts():
                yield from (
                    [csv_text(label), csv_text("" if value == DASH else value)]
                    for label, value in block.rows
                )
            case Table():
                yield from _table_rows(block)


def _table_rows(table: Table) -> Iterator[Row]:
    if table.caption:
        yield [csv_text(table.caption)]
    yield [csv_text(column.head) for column in table.columns]
    for cells in table.rows:
        texts = [" / ".join(filter(None, [cell.text, cell.aside])) for cell in cells]
        yield [
            text.removeprefix("+") if column.numeric and NUMBER.fullmatch(text) else csv_text(text)
            for column, text in zip(
                table.columns, ["" if t == DASH else t for t in texts], strict=True
            )
        ]
