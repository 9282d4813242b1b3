"""The order of a test report, and of a set of forms."""

from collections import defaultdict
from typing import Any

from limitline.judging.submission import Evaluation
from limitline.model.approvals import Standing
from limitline.reports import findings, front_page, particulars
from limitline.reports.annex import annex
from limitline.reports.blocks import Block, NewPage, Outline, Remark, section
from limitline.reports.charts import charts
from limitline.reports.charts.shapes import Drawing
from limitline.reports.details import details
from limitline.reports.diagram import diagram_tables
from limitline.reports.pictures import pictures
from limitline.reports.result_tables import findings_table, results_explained
from limitline.reports.words import Words
from limitline.rulebook.version import RuleVersion


def outline(evaluation: Evaluation, words: Words, receipt: dict[str, Any] | None) -> Outline:
    """For the screen: no blank rows, pictures or page furniture."""
    verdict, words = evaluation.verdict, words.about(evaluation)
    blocks = [
        front_page.banner(verdict, words),
        *front_page.assumptions(verdict, words),
        *_subject_and_terms(evaluation, words, blank=""),
        *particulars.conditions_of_test(verdict, words),
        *_results(evaluation, words),
        *annex(verdict, words, receipt),
    ]
    return _outline(evaluation, words("report"), blocks, None, words)


def full_report(
    evaluation: Evaluation, words: Words, receipt: dict[str, Any] | None, standing: Standing | None
) -> Outline:
    verdict = evaluation.verdict
    blocks = [
        *_first_page(evaluation, standing, words),
        *particulars.conditions_of_test(verdict, words, words("report.blank")),
        *_results(evaluation, words),
        *pictures(evaluation, words),
        NewPage(words("heading.annex")),
        *annex(verdict, words, receipt),
        Remark(words("report.end"), strong=True),
    ]
    return _outline(evaluation, words("report"), blocks, standing, words)


def set_of_forms(
    evaluation: Evaluation, words: Words, version: RuleVersion, standing: Standing | None
) -> Outline:
    """A cover with the verdict and what it rests on, a page for each sheet, then the pictures."""
    from limitline.reports.forms.files import forms_for
    from limitline.reports.forms.sheets import sheets
    from limitline.reports.forms.source import Source

    forms = forms_for(evaluation.verdict)
    blocks = [
        *_first_page(evaluation, standing, words),
        *particulars.conditions_of_test(evaluation.verdict, words),
        Remark(words("form.cover", document=forms.document)),
        Remark(words("disclaimer")),
        *sheets(Source(evaluation, version, forms, words)),
    ]
    if shown := pictures(evaluation, words):
        blocks += [NewPage(), *shown]
    return _outline(evaluation, words.title(forms.title), blocks, standing, words)


def _first_page(evaluation: Evaluation, standing: Standing | None, words: Words) -> list[Block]:
    verdict, blank = evaluation.verdict, words("report.blank")
    return [
        *front_page.standing_blocks(standing, words),
        front_page.banner(verdict, words),
        *front_page.deciding(verdict, words),
        *front_page.assumptions(verdict, words),
        *_subject_and_terms(evaluation, words, blank),
    ]


def _subject_and_terms(evaluation: Evaluation, words: Words, blank: str) -> list[Block]:
    verdict = evaluation.verdict
    return [
        *section(words("heading.report"), particulars.report_facts(verdict, words, blank)),
        *section(words("heading.equipment"), particulars.equipment_facts(evaluation, words)),
        *section(words("heading.terms"), particulars.term_facts(verdict, words)),
    ]


def _results(evaluation: Evaluation, words: Words) -> list[Block]:
    verdict = evaluation.verdict
    drawings: dict[int | None, list[Drawing]] = defaultdict(list)
    for index, drawing in charts(evaluation, words, shared_once=True):
        drawings[index].append(drawing)
    emissions = {plot.result: plot.emissions for plot in evaluation.plots}
    numbered = findings.numbered(verdict)
    required, optional = numbered[: len(verdict.results)], numbered[len(verdict.results) :]
    detailed = [
        block
        for number, result in numbered
        for block in details(number, result, drawings[number - 1], emissions.get(number - 1), words)
    ]
    return [
        *section(words("heading.results"), *results_explained(required, words)),
        *section(words("heading.optional"), *results_explained(optional, words)),
        *section(words("heading.findings"), findings_table(verdict, words)),
        *section(words("heading.diagram"), *drawings[None], *diagram_tables(verdict, words)),
        *section(words("heading.details"), *detailed),
    ]


def _outline(
    evaluation: Evaluation, title: str, blocks: list[Block], standing: Standing | None, words: Words
) -> Outline:
    verdict = evaluation.verdict
    equipment, number = verdict.equipment, verdict.report and verdict.report.number
    names = [number, equipment.type, equipment.model, equipment.serial, verdict.id]
    return Outline(
        lang=words.lang,
        title=title,
        subject=" / ".join(name for name in names if name),
        verdict=words.labelled(words("verdict"), findings.headline(verdict, words)),
        stamp=front_page.stamp(standing, words),
        page=words("page", page="{page}"),
        blocks=blocks,
    )
