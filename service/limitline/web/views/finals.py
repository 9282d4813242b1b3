"""The final readings that a verdict asks for, as rows to type into."""

from typing import Any

from limitline.model.verdict import Final, Result, SweepOffer, Verdict
from limitline.reports.figures import figures, frequency, with_unit
from limitline.reports.words import Words
from limitline.web.views.caveats import correction_text
from limitline.web.views.sources import source_of


def finals(verdict: Verdict, words: Words) -> list[dict[str, Any]]:
    """A table for each prescan, as finals take the corrections of theirs."""
    tables: dict[int, dict[str, Any]] = {}
    for result in verdict.results:
        for final in result.remeasure:
            if final.measurement is None:
                continue
            if final.measurement not in tables:
                tables[final.measurement] = _table(verdict, result, final.measurement, words)
            tables[final.measurement]["rows"].append(_row(result, final, words))
        for offer in result.sweep_instead:
            if offer.measurement in tables:
                tables[offer.measurement]["offers"].append(_offer(offer, words))
    for table in tables.values():
        table["rows"].sort(key=lambda row: (row["conditions_text"], row["frequency_hz"]))
    return list(tables.values())


def _table(verdict: Verdict, result: Result, index: int, words: Words) -> dict[str, Any]:
    corrections = next(item.corrections for item in verdict.inputs if item.measurement == index)
    return {
        "source": source_of(verdict, index, words),
        "quantity": result.quantity,
        "title": words.named("quantities", result.quantity),
        "unit": result.unit,
        "corrections": [correction.name for correction in corrections],
        "corrections_text": [correction_text(correction, words) for correction in corrections],
        "instruments": [one.name for one in verdict.instruments if index in one.measurements],
        "rows": [],
        "offers": [],
    }


def _row(result: Result, final: Final, words: Words) -> dict[str, Any]:
    conditions = {name: value for name, value in final.conditions.items() if name != "detector"}
    shown = figures(final)
    settings = [
        words.term("detector", final.detector) if final.detector else "",
        f"{words('rbw')} {frequency(final.rbw_hz)}" if final.rbw_hz else "",
        words.method(final.method) if final.method else "",
    ]
    return {
        "frequency_hz": final.frequency_hz,
        "within": final.within_hz and f"± {frequency(final.within_hz)}",
        "conditions": conditions | ({"detector": final.detector} if final.detector else {}),
        "conditions_text": words.conditions(conditions, final.sample),
        "sample": final.sample,
        "rbw_hz": final.rbw_hz,
        "method": final.method,
        "settings": words.joined(settings),
        "prescan": with_unit(shown.measured, result.unit),
        "limit": with_unit(shown.limit, result.unit),
    }


def _offer(offer: SweepOffer, words: Words) -> str:
    settings = [
        words.term("detector", offer.detector) if offer.detector else "",
        f"{words('rbw')} {frequency(offer.rbw_hz)}" if offer.rbw_hz else "",
    ]
    span = words.bracketed(words.span(offer.from_hz, offer.to_hz), words.joined(settings))
    return words("finals.sweep_instead", span=span)
