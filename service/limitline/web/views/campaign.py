"""A campaign for the screen."""

from typing import Any

from limitline.judging.submission import Evaluation
from limitline.model.campaigns import Campaign
from limitline.model.document import Correction
from limitline.model.verdict import Verdict
from limitline.reports import Lang
from limitline.reports.findings import headline, scope, under_the_standard
from limitline.reports.front_page import banner
from limitline.rulebook.catalogue import Rulebook
from limitline.web.views.checklist import checklist, item
from limitline.web.views.verdict import summary_of, words_for


def campaign_view(
    campaign: Campaign, evaluation: Evaluation, rulebook: Rulebook, lang: Lang
) -> dict[str, Any]:
    verdict = evaluation.verdict
    words = words_for(verdict, rulebook, lang)
    quantities = rulebook.get(verdict.ruleset.id, verdict.ruleset.version).ruleset.quantities
    company_wide = [name for name, spec in quantities.items() if spec.company_wide]
    return summary_of(verdict, words) | {
        "corrected": _corrected(verdict),
        "answered": _answered(evaluation),
        "is_partial": verdict.scope == "submitted",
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


def _corrected(verdict: Verdict) -> list[dict[str, Any]]:
    """What the steps so far were corrected with, so that another day's files do not go without."""
    chains = dict.fromkeys(
        (
            "touchstone" if item.format == "touchstone" else item.quantity,
            tuple(correction.name for correction in item.corrections),
        )
        for item in verdict.inputs
        if item.corrections
    )
    return [{"quantity": quantity, "names": names} for quantity, names in chains]


def _answered(evaluation: Evaluation) -> list[dict[str, Any]]:
    """The conditions and plain inputs that the steps so far stated, to remind the next one of."""
    stated: dict[tuple[str | None, str, object], None] = {}
    for measurement in evaluation.document.measurements if evaluation.document else []:
        for name, setting in measurement.conditions.items():
            stated[measurement.quantity, f"conditions/{name}", setting] = None
        for name, given in measurement.inputs.items():
            if not isinstance(given, list):
                shown = given.name or given.file if isinstance(given, Correction) else given
                stated[measurement.quantity, f"inputs/{name}", shown] = None
    return [{"quantity": quantity, "answers": {path: value}} for quantity, path, value in stated]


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
