"""A report as CSV for Excel: a row for each result, and the rest of the report around them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from limitline.model.verdict import Result, Verdict
from limitline.reports import findings
from limitline.reports.blocks import Block, Facts, Heading, Remark, Table, section
from limitline.reports.details import details
from limitline.reports.diagram import diagram_tables
from limitline.reports.figures import DASH
from limitline.reports.outline import equipment_facts, notices, term_facts
from limitline.reports.provenance import provenance
from limitline.reports.text import printable
from limitline.reports.words import Words

_COLUMNS = (
    "number", "item", "rule", "conditions", "status", "provisional", "measured", "limit", "bound",
    "margin", "decision_margin", "unit", "frequency_hz", "angle_deg", "clause", "method", "basis",
    "why",
)  # fmt: skip

_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?(e[-+]\d+)?")
# Where the list separator is not a comma, Excel also starts a cell after a semicolon or line end.
_FORMULA = re.compile(r"(^|[;\n])(?=[\s\"]*[-+=@－＋＝＠﹣﹢﹦﹫])")
# What Excel would turn into another number or a date: 0042, 1E5, 1-2, a long serial number.
_ALTERED = re.compile(r"0\d+|\d{12,}|\d+E[-+]?\d+|\d{1,2}[-/]\d{1,2}([-/]\d{1,4})?", re.IGNORECASE)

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


def _text(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would run it or change it."""
    text = printable(text)
    if _ALTERED.fullmatch(unicodedata.normalize("NFKC", text).strip()):
        return "'" + text
    return text if _is_negative(text) else _FORMULA.sub(r"\1'", text)


def _is_negative(text: str) -> bool:
    return text.startswith("-") and text.isascii() and bool(_NUMBER.fullmatch(text))


def _number(value: float | None) -> str:
    return "" if value is None else f"{value + 0.0:.12g}"


def _result_row(number: int, result: Result, words: Words) -> Row:
    attested = result.attested is not None
    return [
        str(number),
        _text(words.title(result.title)),
        _text(result.rule),
        _text(words.conditions(result.conditions, result.sample)),
        words.status(result.status),
        words.value(result.provisional),
        findings.reading(result, words) if attested else _number(result.measured),
        _number(result.limit),
        words(f"bound.{result.bound}") if result.bound else "",
        _number(result.margin),
        _number(result.decision_margin),
        _text(result.unit or ""),
        _number(result.frequency_hz),
        _number(result.angle_deg),
        _text(words.clause(result.clause)),
        _text(result.clause.method or ""),
        words(f"basis.{result.basis}"),
        _text(" / ".join(findings.findings(result, words))),
    ]


def _rows(blocks: list[Block]) -> Iterator[Row]:
    for block in blocks:
        match block:
            case Heading():
                yield from ([], [_text(block.text)])
            case Remark():
                yield [_text(block.text)]
            case Facts():
                yield from (
                    [_text(label), _text("" if value == DASH else value)]
                    for label, value in block.rows
                )
            case Table():
                yield from _table_rows(block)


def _table_rows(table: Table) -> Iterator[Row]:
    if table.caption:
        yield [_text(table.caption)]
    yield [_text(column.head) for column in table.columns]
    for cells in table.rows:
        texts = [" / ".join(filter(None, [cell.text, cell.aside])) for cell in cells]
        yield [
            text.removeprefix("+") if column.numeric and _NUMBER.fullmatch(text) else _text(text)
            for column, text in zip(
                table.columns, ["" if t == DASH else t for t in texts], strict=True
            )
        ]
