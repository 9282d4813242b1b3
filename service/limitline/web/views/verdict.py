"""A verdict for the screen: a report's content, with the deciding plot first."""

from dataclasses import replace
from typing import Any, get_args

from limitline.judging.submission import Judgement
from limitline.model.base import Status
from limitline.reports import Lang
from limitline.reports.blocks import Block, Heading
from limitline.reports.charts import charts
from limitline.reports.charts.shapes import Drawing
from limitline.reports.outline import outline
from limitline.reports.words import Words
from limitline.rulebook.catalogue import Rulebook
from limitline.web.views.blocks import as_json

_FOLDED = ("heading.equipment", "heading.terms", "heading.inputs", "heading.record")


def verdict_view(
    judgement: Judgement, rulebook: Rulebook, lang: Lang, receipt: dict[str, Any] | None
) -> dict[str, Any]:
    verdict = judgement.verdict
    words = Words(lang, rulebook.get(verdict.ruleset.id, verdict.ruleset.version).content)
    banner, *blocks = outline(judgement, words, receipt).blocks
    paperwork = {words(key) for key in _FOLDED}
    sections = [
        {"title": title, "folded": title in paperwork, "blocks": as_json(content)}
        for title, content in _sections(blocks)
    ]
    equipment = verdict.equipment
    return {
        "subject": " / ".join(filter(None, [equipment.type, equipment.model, equipment.serial])),
        "terms": words.joined(
            [
                f"{verdict.ruleset.id} {verdict.ruleset.version}",
                words("date", day=verdict.tested_on),
            ]
        ),
        "banner": as_json([banner]),
        "lead": as_json(_deciding_plot(judgement, words)),
        "sections": sorted(sections, key=lambda section: bool(section["folded"])),
    }


def _sections(blocks: list[Block]) -> list[tuple[str, list[Block]]]:
    sections: list[tuple[str, list[Block]]] = []
    for block in blocks:
        if isinstance(block, Heading) and block.level == 2:
            sections.append((block.text, []))
        else:
            sections[-1][1].append(block)
    return sections


def _deciding_plot(judgement: Judgement, words: Words) -> list[Drawing]:
    """The level diagram, or else the plot of the result with the worst status and least room."""
    results = judgement.verdict.results

    def gravity(index: int) -> tuple[int, bool, float]:
        result = results[index]
        # Margins in decibels can be compared with one another, and go before those of a ratio.
        in_decibels = (result.unit or "").startswith("dB")
        room = float("inf") if result.margin is None else result.margin
        return get_args(Status).index(result.status), not in_decibels, room

    drawn = {plot.result for plot in judgement.plots if plot.curves}
    drawn |= {index for index, result in enumerate(results) if result.statistics}
    worst = min(sorted(drawn), key=gravity, default=None)
    alone = replace(judgement, plots=[plot for plot in judgement.plots if plot.result == worst])
    return next(([chart] for index, chart in charts(alone, words) if index in (None, worst)), [])
