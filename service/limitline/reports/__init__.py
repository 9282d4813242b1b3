"""Reports of a verdict: HTML, PDF and CSV, in English and Japanese.

`outline` says what a report holds, `charts` draws the plots, `forms` fills in a standard's own
forms, and each `as_*` module writes one format. They are imported on first use, so that
importing this package costs nothing.
"""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    from limitline.judging.submission import Evaluation
    from limitline.model.approvals import Standing
    from limitline.rulebook.version import RuleVersion

Format: TypeAlias = Literal["html", "pdf", "csv"]
Layout: TypeAlias = Literal["report", "forms"]
Lang: TypeAlias = Literal["en", "ja"]


class NoFont(RuntimeError):
    """No usable font for a PDF: a fault of the installation, not of what was posted."""


@dataclass(frozen=True)
class Report:
    body: bytes
    media_type: str
    extension: str
    """Without the dot."""


@dataclass(frozen=True)
class Stored:
    """What the store knows of a verdict, beside its receipt."""

    verdict_json: bytes
    """The bytes that the receipt signs."""
    standing: "Standing | None" = None


def render(
    evaluation: "Evaluation",
    *,
    format: Format,
    lang: Lang,
    layout: Layout = "report",
    receipt: dict[str, Any] | None = None,
    stored: Stored | None = None,
    version: "RuleVersion | None" = None,
) -> Report:
    """One self-contained file. `version` is the one that judged; default: the shipped one."""
    from limitline.messages import say
    from limitline.model.refusal import Refusal
    from limitline.reports.outline import full_report, set_of_forms
    from limitline.reports.words import Words, shipped_version

    version = version or shipped_version(evaluation.verdict)
    words = Words(lang, version.content if version else {}).about(evaluation)
    standing = stored.standing if stored else None
    if layout == "forms":
        if format == "csv" or version is None:
            raise Refusal(say("forms_are_pages"), field="format", choices=("html", "pdf"))
        content = set_of_forms(evaluation, words, version, standing)
    elif format == "csv":
        from limitline.reports.as_csv import as_csv

        return Report(
            as_csv(evaluation, words, receipt, standing), "text/csv; charset=utf-8", "csv"
        )
    else:
        content = full_report(evaluation, words, receipt, standing)
    if format == "pdf":
        from limitline.reports.as_pdf import as_pdf

        attached = {"receipt.json": json.dumps(receipt).encode()} if receipt else {}
        attached |= {"verdict.json": stored.verdict_json} if stored else {}
        return Report(as_pdf(content, attached), "application/pdf", "pdf")

    from limitline.reports.as_html import as_html

    return Report(as_html(content), "text/html; charset=utf-8", "html")


def svg_plots(
    evaluation: "Evaluation", lang: Lang, *, version: "RuleVersion | None" = None
) -> list[dict[str, Any]]:
    """Each plot's `result` (an index, or None for the level diagram), `title` and `svg`."""
    from limitline.reports.charts import charts
    from limitline.reports.charts.svg import as_svg
    from limitline.reports.words import Words

    words = Words.for_verdict(evaluation.verdict, lang, version)
    return [
        {"result": result, "title": drawing.title, "svg": as_svg(drawing)}
        for result, drawing in charts(evaluation, words)
    ]
