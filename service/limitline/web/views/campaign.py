"""A campaign for the screen."""

from typing import Any

from limitline.judging.submission import Judgement
from limitline.model.campaigns import Campaign
from limitline.model.verdict import Verdict
from limitline.reports import Lang
from limitline.reports.findings import headline, scope, under_the_standard
from limitline.reports.front_page import banner
from limitline.rulebook.catalogue import Rulebook
from limitline.web.views.checklist import checklist, item
from limitline.web.views.verdict import summary_of, words_for


def campaign_view(
    campaign: Campaign, judgement: Judgement, rulebook: Rulebook, lang: Lang
) -> dict[str, Any]:
    verdict = judgement.verdict
    words = words_for(verdict, rulebook, lang)
    quantities = rulebook.get(verdict.ruleset.id, verdict.ruleset.version).ruleset.quantities
    company_wide = [name for name, spec in quantities.items() if spec.company_wide]
    return summary_of(verdict, words) | {
        "company_wide": company_wide,
        "company_answers": _answers(verdict, company_wide),
        "campaign": campaign.model_dump(mode="json", exclude={"verdict", "remaining"}),
        "problem": campaign.problem and words.sentence(campaign.problem),
        "headline": headline(verdict, words),
        "colour": banner(verdict, words).status,
        "under_the_standard": under_the_standard(verdict, words),
        "scope": scope(verdict, words),
        "checklist": checklist(verdict, words),
        "optional": [item(result, verdict, words) for result in verdict.optional_results],
    }


def _answers(verdict: Verdict, quantities: list[str]) -> list[dict[str, Any]]:
    """As a set-up holds them."""
    answers: list[dict[str, Any]] = []
    for result in [*verdict.results, *verdict.optional_results]:
        if result.quantity not in quantities:
            continue
        if result.attested is not None:
            answers.append({"quantity": result.quantity, "value": result.attested})
        elif result.measured is not None:
            reading = {"value": result.measured, "unit": result.unit}
            answers.append({"quantity": result.quantity, **reading})
    return answers
