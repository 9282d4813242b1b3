"""A verdict for the screen: a report's content, with the deciding plot first."""

from dataclasses import replace
from typing import Any

from limitline.judging.submission import Evaluation
from limitline.model.verdict import Result, Verdict
from limitline.reports import Lang
from limitline.reports.blocks import Block, Heading
from limitline.reports.charts import charts
from limitline.reports.charts.shapes import Drawing
from limitline.reports.figures import DASH, as_difference, figures, place
from limitline.reports.forms.files import with_forms
from limitline.reports.front_page import gravest_first, is_rated
from limitline.reports.outline import outline
from limitline.reports.words import Words
from limitline.rulebook.catalogue import Rulebook
from limitline.web.views.blocks import as_json
from limitline.web.views.caveats import caveats, holds
from limitline.web.views.finals import finals

_UNFOLDED = ("results", "optional", "findings", "diagram", "details")


def verdict_view(
    evaluation: Evaluation, rulebook: Rulebook, lang: Lang, receipt: dict[str, Any] | None
) -> dict[str, Any]:
    verdict = evaluation.verdict
    words = words_for(verdict, rulebook, lang).about(evaluation)
    banner, *blocks = outline(evaluation, words, receipt).blocks
    unfolded = {words(f"heading.{name}") for name in _UNFOLDED}
    sections = [
        {"title": title, "folded": title not in unfolded, "blocks": as_json(content)}
        for title, content in _sections(blocks)
        if title != words("heading.assumptions")  # They stand beside the verdict, as `caveats`.
    ]
    order = gravest_first(verdict.results)
    if verdict.verdict == "pass":
        order.sort(key=lambda index: is_rated(verdict.results[index], words))
    return summary_of(verdict, words) | {
        "has_forms": (verdict.base or verdict.ruleset).id in with_forms(),
        "banner": as_json([banner]),
        "highlight": _highlight(verdict.results[order[0]], words) if order else None,
        "lead": as_json(_first_plot(evaluation, order, words)),
        "plotted": _first_sweep(evaluation, order),
        "sections": sorted(sections, key=lambda section: bool(section["folded"])),
    }


def words_for(verdict: Verdict, rulebook: Rulebook, lang: Lang) -> Words:
    return Words(lang, rulebook.get(verdict.ruleset.id, verdict.ruleset.version).content)


def summary_of(verdict: Verdict, words: Words) -> dict[str, Any]:
    """What stands beside a verdict wherever it is shown."""
    equipment, ruleset = verdict.equipment, verdict.ruleset
    day = words("date", day=verdict.tested_on)
    return {
        "subject": " / ".join(filter(None, [equipment.type, equipment.model, equipment.serial])),
        "terms": words.joined([f"{ruleset.id} {ruleset.version}", day]),
        "status": verdict.verdict,
        "ruleset": ruleset.id,
        "version": ruleset.version,
        "equipment": equipment.model_dump(mode="json"),
        "tested_on": verdict.tested_on.isoformat(),
        "decision_rule": verdict.decision_rule,
        "statistics": verdict.statistics,
        "issued": verdict.steps is not None,
        "needs_serial": not (equipment.serial or verdict.campaign or verdict.statistics),
        "holds": holds(verdict, words),
        "finals": finals(verdict, words),
        "caveats": caveats(verdict, words),
    }


def _sections(blocks: list[Block]) -> list[tuple[str, list[Block]]]:
    sections: list[tuple[str, list[Block]]] = []
    for block in blocks:
        if isinstance(block, Heading) and block.level == 2:
            sections.append((block.text, []))
        else:
            sections[-1][1].append(block)
    return sections


def _highlight(result: Result, words: Words) -> dict[str, str]:
    margin = as_difference(figures(result).margin, result.unit)
    # Room to spare would mislead beside a gap in the sweep, or a fail by the decision rule.
    telling = result.margin is not None and (result.status == "pass" or result.margin < 0)
    at = "" if place(result) == DASH else place(result)
    return {
        "item": words.title(result.title),
        "figure": f"{words('column.margin')} {margin}" if telling else words.status(result.status),
        "where": words.joined([at, words.taken(result)]),
        "clause": words.clause(result.clause),
    }


def _first_sweep(evaluation: Evaluation, order: list[int]) -> int | None:
    """The result that a plot to explore begins with. None where a level diagram leads."""
    plotted = {plot.result for plot in evaluation.plots if plot.curves}
    return (
        None if evaluation.verdict.level_diagram else next((i for i in order if i in plotted), None)
    )


def _first_plot(evaluation: Evaluation, order: list[int], words: Words) -> list[Drawing]:
    """The level diagram, or else the plot of the first result in `order` that has one."""
    results = evaluation.verdict.results
    plotted = {plot.result for plot in evaluation.plots if plot.curves}
    first = next((i for i in order if i in plotted or results[i].statistics), None)
    alone = replace(evaluation, plots=[plot for plot in evaluation.plots if plot.result == first])
    return next(([chart] for index, chart in charts(alone, words) if index in (None, first)), [])
