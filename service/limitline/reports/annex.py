"""A report's annex: rule ids, what was read and what was not judged, the record and receipt."""

import json
from itertools import zip_longest
from typing import Any

from limitline.model.dates import JAPAN
from limitline.model.verdict import Input, Recorded, Verdict
from limitline.reports.blocks import Block, Cell, Column, Remark, Table, facts, section
from limitline.reports.details import derivation_rows
from limitline.reports.figures import DASH, frequency, number, with_unit
from limitline.reports.findings import numbered, why_recorded
from limitline.reports.words import Words

_RECEIPT_KEYS = ("seq", "org", "document_digest", "verdict_digest", "hash", "key_id", "signature")


def annex(verdict: Verdict, words: Words, receipt: dict[str, Any] | None) -> list[Block]:
    moment = verdict.created_at
    if moment and moment.tzinfo:
        moment = moment.astimezone(JAPAN)
    record = facts(
        (words("id"), verdict.id),
        (words("created_at"), moment.isoformat(timespec="seconds") if moment else None),
        (words("engine"), f"Limitline {verdict.engine_version}"),
        (words("digest"), verdict.ruleset.digest),
        *(_receipt_rows(receipt, words) if receipt else []),
    )
    notes = [Remark(words.sentence(note)) for note in words.rules.get("notes", [])]
    return [
        *section(words("heading.rules"), _rule_ids(verdict, words), *notes),
        *section(words("heading.pointers"), _pointers(verdict, words)),
        *section(words("heading.recorded"), _recorded(verdict.recorded, words)),
        *section(words("heading.inputs"), _inputs(verdict.inputs, words)),
        *section(
            words("heading.record"),
            record,
            *([] if verdict.id or receipt else [Remark(words("unstored"))]),
            Remark(words("disclaimer")),
        ),
    ]


def _rule_ids(verdict: Verdict, words: Words) -> Table:
    """Two to a line, as a whole approval has a hundred."""
    cells = [[Cell(str(number)), Cell(result.rule)] for number, result in numbered(verdict)]
    half = (len(cells) + 1) // 2
    pairs = zip_longest(cells[:half], cells[half:], fillvalue=[Cell(""), Cell("")])
    columns = [Column(words("column.number"), 1, numeric=True), Column(words("column.rule"), 9)]
    return Table(columns * 2, [left + right for left, right in pairs])


def _pointers(verdict: Verdict, words: Words) -> Table:
    """Where in the document each assumption and each hold lies."""
    pointers: dict[str, dict[str, None]] = {}
    for item in verdict.assumptions:
        pointers.setdefault(item.code, {})[item.pointer or "/"] = None
    for hold in (hold for result in verdict.results for hold in result.holds):
        pointers.setdefault(hold.code, {})[hold.pointer] = None
    columns = [Column(words("column.code"), 1), Column(words("column.pointer"), 3)]
    return Table(columns, [[Cell(code), Cell(", ".join(own))] for code, own in pointers.items()])


def _receipt_rows(receipt: dict[str, Any], words: Words) -> list[tuple[str, str]]:
    fields = receipt.get("data", {}) | receipt
    return [
        *((words(f"receipt.{key}"), str(fields[key])) for key in _RECEIPT_KEYS if key in fields),
        (words("receipt.json"), json.dumps(receipt, separators=(",", ":"))),
    ]


def _extent(low: float | None, high: float | None, unit: str | None, words: Words) -> str:
    text = number(low) if low == high else words("span", low=number(low), high=number(high))
    return with_unit(text, unit)


def _recorded(items: list[Recorded], words: Words) -> Table:
    columns = [
        Column(words("column.item"), 28),
        Column(words("column.points"), 8, numeric=True),
        Column(words("column.values"), 20),
        Column(words("column.reason"), 44),
    ]
    rows = []
    for item in items:
        working = derivation_rows(item.derivation, item.unit, words) if item.derivation else []
        rows.append(
            [
                Cell(words.title(item.title), words.conditions(item.conditions)),
                Cell(str(item.points)),
                Cell(_extent(item.lowest, item.highest, item.unit, words)),
                Cell(
                    why_recorded(item, words),
                    "\n".join(words.labelled(label, text) for label, text in working if text),
                ),
            ]
        )
    return Table(columns, rows)


def _inputs(items: list[Input], words: Words) -> Table:
    columns = [
        Column(words("column.item"), 20),
        Column(words("column.source"), 24),
        Column(words("column.points"), 8, numeric=True),
        Column(words("column.range"), 18),
        Column(words("column.settings"), 32),
    ]
    # One file often gives many quantities and traces, all read alike.
    alike: dict[tuple[str, ...], list[Input]] = {}
    for item in items:
        # A single figure typed into the document is already shown as its result.
        if item.file or item.points > 1 or item.note or item.corrections or item.remarks:
            source = item.file or f"/measurements/{item.measurement}"
            span = words.span(item.from_hz, item.to_hz) or DASH
            notes = "\n".join(input_notes(item, words)) or DASH
            alike.setdefault((source, str(item.points), span, notes), []).append(item)
    rows = []
    for (source, *rest), group in alike.items():
        quantities = dict.fromkeys(words.named("quantities", i.quantity or DASH) for i in group)
        samples = dict.fromkeys(words.conditions({}, item.sample) for item in group)
        traces = dict.fromkeys([group[0].format or "", *(item.trace or "" for item in group)])
        first = Cell(words.joined(quantities), words.joined(samples))
        rows.append([first, Cell(source, words.joined(traces)), *map(Cell, rest)])
    return Table(columns, rows)


def input_notes(item: Input, words: Words) -> list[str]:
    """The settings that a measurement was read with, and all that was done to it."""
    settings = [
        words.labelled(words("column.unit"), item.unit) if item.unit and item.unit != "1" else "",
        words.conditions({"detector": item.detector}) if item.detector else "",
        words.labelled(words("rbw"), frequency(item.rbw_hz)) if item.rbw_hz else "",
    ]
    lines = [
        words.joined(settings),
        *(
            words("correction", name=c.name, amount=_extent(c.lowest, c.highest, c.unit, words))
            for c in item.corrections
        ),
        words("skipped", count=item.skipped_rows) if item.skipped_rows else "",
        *map(words.sentence, item.remarks),
        _accounting(item, words),
        words.labelled(words("note"), item.note) if item.note else "",
    ]
    return [line for line in lines if line]


def _accounting(item: Input, words: Words) -> str:
    """Nothing where every reading was judged."""
    if item.accounting is None or item.accounting.judged == item.readings:
        return ""
    counts = item.accounting.model_dump().items()
    return words.joined(words(f"accounting.{fate}", count=n) for fate, n in counts if n)
