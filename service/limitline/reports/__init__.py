"""Reports of a verdict: HTML, PDF and CSV, in English and Japanese.

`outline` says what a report holds, `charts` draws the plots, and each `as_*` module writes one
format. They are imported on first use, so that importing this package costs nothing.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    from limitline.judging.submission import Judgement
    from limitline.rulebook.version import RuleVersion

Format: TypeAlias = Literal["html", "pdf", "csv"]
Lang: TypeAlias = Literal["en", "ja"]


class NoFont(RuntimeError):
    """No usable font for a PDF: a fault of the installation, not of what was posted."""


@dataclass(frozen=True)
class Report:
    body: bytes
    media_type: str
    extension: str
    """Without the dot."""


def render(
    judgement: "Judgement",
    *,
    format: Format,
    lang: Lang,
    receipt: dict[str, Any] | None = None,
    version: "RuleVersion | None" = None,
) -> Report:
    """One self-contained file. `version` names types and conditions; default: the shipped one."""
    from limitline.reports.words import Words

    words = Words.for_verdict(judgement.verdict, lang, version)
    if format == "csv":
        from limitline.reports.as_csv import as_csv

        return Report(as_csv(judgement.verdict, words, receipt), "text/csv; charset=utf-8", "csv")

    from limitline.reports.outline import outline

    content = outline(judgement, words, receipt)
    if format == "pdf":
        from limitline.reports.as_pdf import as_pdf

        return Report(as_pdf(content), "application/pdf", "pdf")

    from limitline.reports.as_html import as_html

    return Report(as_html(content), "text/html; charset=utf-8", "html")


def svg_plots(
    judgement: "Judgement", lang: Lang, *, version: "RuleVersion | None" = None
) -> list[dict[str, Any]]:
    """Each plot's `result` (an index, or None for the level diagram), `title` and `svg`."""
    from limitline.reports.charts import charts
    from limitline.reports.charts.svg import as_svg
    from limitline.reports.words import Words

    words = Words.for_verdict(judgement.verdict, lang, version)
    return [
        {"result": result, "title": drawing.title, "svg": as_svg(drawing)}
        for result, drawing in charts(judgement, words)
    ]
