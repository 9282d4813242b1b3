"""One CSV for a whole lot, with a row for each input and rule."""

from collections.abc import Iterator
from pathlib import Path

from limitline.cli.checking import report_files
from limitline.cli.checking.folders import is_lot_csv
from limitline.cli.checking.outcome import Outcome
from limitline.lots.as_csv import as_csv
from limitline.lots.rows import COLUMNS, Row, rows_of
from limitline.messages import Language, say, translated
from limitline.model.refusal import Refusal


def lot_files(reports: list[Path], inputs: list[Path]) -> list[Path]:
    """Those of `--report` that are one CSV for all the inputs."""
    targets = [r for r in reports if r.suffix.lower() == ".csv" and "{name}" not in str(r)]
    # The same command may run again, but a unit's own file is never overwritten.
    report_files.spare([t for t in targets if not is_lot_csv(t)], inputs)
    return targets


def write(target: Path, outcomes: list[Outcome], lang: Language) -> None:
    rows = (row for outcome in outcomes for row in _rows(outcome, lang))
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as file:
            file.writelines(as_csv(("file", *COLUMNS, "id", "error"), rows))
    except OSError as error:
        raise Refusal(say("lot_csv_unwritten", cause=error.strerror), file=str(target)) from None


def _rows(outcome: Outcome, lang: Language) -> Iterator[Row]:
    """An input without a verdict has a row too, so that no unit goes missing from the lot."""
    own: Row = {
        "file": outcome.path,
        "error": " ".join(translated(fault.detail, lang) for fault in outcome.faults) or None,
    }
    if outcome.verdict is None:
        yield own | {"serial": outcome.serial, "verdict": "error"}
    else:
        verdict = outcome.verdict.model_dump(mode="json", by_alias=True)
        yield from (row | own | {"id": verdict["id"]} for row in rows_of(verdict, lang))
