"""The sheets of a workbook as tab-separated text, a line for each row."""

import io
import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from limitline.messages import say
from limitline.model.names import match, unknown
from limitline.model.refusal import MAX_BYTES, Refusal
from limitline.model.traces import Hints
from limitline.readers.workbook.formulas import with_uncalculated_marked
from limitline.readers.workbook.size import MAX_SHEETS, check_size, too_large

Rows = Sequence[Sequence[object]]
Book = tuple[dict[str, bool], Callable[[str], Rows]]
"""Whether each sheet is visible, and a function that gives a sheet's rows."""

_WORKER_BYTES = 400 << 20
_WORKER_SECONDS = 20


def sheet_texts(data: bytes, filename: str, hints: Hints) -> dict[str, str]:
    """The text of the sheet that `hints` names, or else of each visible sheet."""
    try:
        measured = data.startswith(b"PK") and check_size(data, filename)
        visible, rows_of = (
            _opened(with_uncalculated_marked(data)) if measured else _opened_apart(data)
        )
        names = [name for name in visible if visible[name]]
        if hints.sheet is not None:
            chosen = hints.sheet if hints.sheet in visible else match(hints.sheet, visible)
            if chosen is None:
                detail = unknown("sheet", hints.sheet, visible)
                raise Refusal(detail, file=filename, field="sheet", choices=visible)
            names = [chosen]
        texts: dict[str, str] = {}
        for name in names[: MAX_SHEETS + 1]:
            texts[name] = _text(rows_of(name), hints.decimal or ".")
            if len(texts) > MAX_SHEETS or sum(map(len, texts.values())) > MAX_BYTES:
                raise too_large(filename)
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust parser is not an `Exception`.
        raise Refusal(say("workbook_damaged"), file=filename) from error
    return texts


def _opened(data: bytes) -> Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    visible = {
        sheet.name: sheet.visible == SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    return visible, lambda name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def _opened_apart(data: bytes) -> Book:
    """The parser aborts its process when memory runs out, and these formats are not measured."""
    worker = Path(__file__).with_name("worker.py")
    printed = subprocess.run(
        [sys.executable, "-P", str(worker), str(_WORKER_BYTES), str(MAX_BYTES // 4)],
        input=data,
        capture_output=True,
        timeout=_WORKER_SECONDS,
        check=True,
    )
    sheets = json.loads(printed.stdout)
    return {name: shown for name, (shown, _) in sheets.items()}, lambda name: sheets[name][1]


def _text(rows: Rows, decimal: str) -> str:
    def text_of(cell: object) -> str:
        if isinstance(cell, float):
            return f"{cell:.15g}".replace(".", decimal)
        return " ".join(str(cell).replace('"', "'").split())

    return "".join("\t".join(map(text_of, row)) + "\n" for row in rows)
