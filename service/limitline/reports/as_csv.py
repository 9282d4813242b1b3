"""A report as CSV for Excel: a row for each result, and the rest of the report around them."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from limitline.model.verdict import Result, Verdict
from limitline.reports import findings
from limitline.reports.blocks import Block, Facts, Heading, Remark, Table, section
from limitline.reports.csv_cells import NUMBER, csv_number, csv_text
from limitline.reports.details import details
from limitline.reports.diagram import diagram_tables
from limitline.reports.figures import DASH
from limitline.reports.outline import equipment_facts, notices, term_facts
from limitline.reports.provenance import provenance
from limitline.reports.words import Words

_COLUMNS = (
    "number", "item", "rule", "conditions", "status", "provisional", "measured", "limit", "bound",
    "margin", "decision_margin", "unit", "frequency_hz", "angle_deg", "clause", "method", "basis",
    "why",
)  # fmt: skip

Row = list[str]


def as_csv(verdict: Verdict, words: Words, receipt: dict[str, Any] | None) -> bytes:
    numbered = findings.numbered(verdict)
    required, optional = numbered[: len(verdict.results)], numbered[len(verdict.results) :]
    front = [equipment_facts(verdict, words), term_facts(verdict, words), *notices(verdict, words)]
    back = [
        *section(words("heading.diagram"), *diagram_tables(verdict, words)),
        *(block for number, result in numbered for block in details(number, result, [], words)),
        *provenance(verdict, words, receipt),
    ]
    rows = [[words("report")], [words("verdict"), findings.headline(verdict, words)], *_rows(front)]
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
        csv_text(words.conditions(result.conditions, result.sample)),
        words.status(result.status),
        words.value(result.provisional),
        findings.reading(result, words) if attested else csv_number(result.measured),
        csv_number(result.limit),
        words(f"bound.{result.bound}") if result.bound else "",
        csv_number(result.margin),
        csv_number(result.decision_margin),
        csv_text(result.unit or ""),
        csv_number(result.frequency_hz),
        csv_number(result.angle_deg),
        csv_text(words.clause(result.clause)),
        csv_text(result.clause.method or ""),
        words(f"basis.{result.basis}"),
        csv_text(" / ".join(findings.findings(result, words))),
    ]


def _rows(blocks: list[Block]) -> Iterator[Row]:
    for block in blocks:
        match block:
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
